package org.h2prob.compiler.internal.solve;

import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/** Narrows the bounds of one probability, by runs of a method under ever lower {@link Thresholds}. */
public final class Rounds {
    private final Precision precision;
    private final Thresholds thresholds;
    private Bounds best = Bounds.UNKNOWN;

    /** One run of the method. */
    public interface Round {
        /** Returns null, or throws, if the allowance has run out. */
        @Nullable
        Bounds run(double threshold);
    }

    /**
     * Starts with nothing known.
     *
     * @param isBounded whether the method ends within the limit of work even if it leaves nothing out
     */
    public Rounds(Precision precision, boolean isBounded) {
        this.precision = precision;
        // Where only an exact result counts, bounds are good for no more than a line in the refusal.
        boolean mayGiveUp = precision.gap() == 0 && !isBounded;
        thresholds =
                new Thresholds(Tuning.FIRST_THRESHOLD, mayGiveUp ? Tuning.MAX_TRIAL_WORK : Double.POSITIVE_INFINITY);
    }

    public Bounds best() {
        return best;
    }

    /** Returns whether another round is likely to end within the allowance, and to be of use. */
    public boolean isWorthTrying(Allowance allowance) {
        return !precision.isMet(best) && thresholds.isWorthTrying(allowance);
    }

    public void run(Round round, Allowance allowance) {
        thresholds.run(threshold -> note(round.run(threshold)), allowance);
    }

    private Thresholds.@Nullable Gap note(@Nullable Bounds found) {
        if (found == null) {
            return null;
        }
        best = best.and(found);
        return new Thresholds.Gap(found.gap().doubleValue(), precision.gapAllowed(best), precision.isMet(best));
    }
}
