package org.h2prob.compiler.internal.solve;

import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.jspecify.annotations.Nullable;

/**
 * Runs a method that leaves out what is lighter than a threshold, and lowers that until the gap is small enough.
 *
 * <p>The gap and the work are each taken to be a power of the threshold, as measured by the last two rounds. That
 * gives the threshold for a round of a few times the work, or for the last one. It is kept from one attempt to the next.
 */
public final class Thresholds {
    private final double maxWork;
    private double threshold;
    private boolean isClosed;

    /** The last round that was finished. */
    private double lastThreshold = 1;

    private double lastGap = 1;
    private double lastWork;

    /** What the next round is expected to take, and the round that will close the gap. */
    private double nextWork;

    private double finalWork;

    /** One run of the method, which keeps what it finds. */
    public interface Pass {
        /** Returns null, or throws, if the allowance has run out. */
        @Nullable
        Gap run(double threshold);
    }

    /**
     * What a round has left out, and how much it may.
     *
     * @param isClosed whether the results so far will do
     */
    public record Gap(double width, double allowed, boolean isClosed) {}

    /** Takes the first threshold, and the most work that reaching the end is worth. That is infinite if every round is of use. */
    public Thresholds(double first, double maxWork) {
        threshold = first;
        this.maxWork = maxWork;
    }

    public boolean isClosed() {
        return isClosed;
    }

    /** Returns whether another round is likely to end within the allowance, and to be of use. */
    public boolean isWorthTrying(Allowance allowance) {
        // A forecast from a short round is far too high, so it must pass the limit by far.
        double margin = Math.pow(maxWork / lastWork, Tuning.FORECAST_DOUBT);
        boolean isHopeless =
                !allowance.hasDeadline() && lastWork > Tuning.WORK_BEFORE_HOPELESS && finalWork > margin * maxWork;
        return !isClosed && nextWork <= allowance.left() && !isHopeless;
    }

    public void run(Pass round, Allowance allowance) {
        while (isWorthTrying(allowance)) {
            double before = allowance.spent();
            Gap found = attempt(round, allowance);
            double work = allowance.spent() - before + 1;
            if (found == null) {
                threshold = work > Tuning.ROUND_GROWTH * lastWork
                        ? Math.sqrt(threshold) * Math.sqrt(lastThreshold)
                        : threshold;
                return;
            }
            isClosed = found.isClosed;
            plan(found.width, found.allowed, work);
        }
    }

    /** The rounds before one that meets a limit still count. */
    private @Nullable Gap attempt(Pass round, Allowance allowance) {
        try {
            return round.run(threshold);
        } catch (LimitExceededException limit) {
            allowance.budget().check();
            nextWork = limit instanceof Allowance.Exhausted ? nextWork : Double.POSITIVE_INFINITY;
            return null;
        }
    }

    /** Chooses the next threshold, from the gap and the work of the round that has just ended. */
    private void plan(double gap, double allowed, double work) {
        double step = Math.log(lastThreshold / threshold);
        double gapPower = clamp(Math.log(lastGap / gap) / step);
        double workPower = lastWork == 0 ? 0.5 : clamp(Math.log(work / lastWork) / step);
        // The factor that would close the gap, with some room to spare, and what that would multiply the work by.
        double wanted = Math.min(0.5, Math.pow(0.7 * allowed / gap, 1 / gapPower));
        double growth = Math.pow(wanted, -workPower);
        double factor = growth <= 2 * Tuning.ROUND_GROWTH ? wanted : Math.pow(Tuning.ROUND_GROWTH, -1 / workPower);
        factor = Math.max(Tuning.MIN_THRESHOLD_FACTOR, factor);
        // A round that stops just short of the end would be followed by one that is hardly larger.
        factor = wanted < factor ? Math.max(factor, Math.sqrt(wanted)) : factor;
        // What is left when nothing is dropped is rounding or underflow, which no round mends.
        boolean isStuck =
                threshold < LeafWeights.TINY || (gap >= lastGap && work <= lastWork && threshold < 1e-20 * gap);
        nextWork = isStuck ? Double.POSITIVE_INFINITY : work * Math.pow(factor, -workPower) / 2;
        finalWork = work * growth;
        lastThreshold = threshold;
        lastGap = gap;
        lastWork = work;
        threshold = factor * Math.min(threshold, gap);
    }

    private static double clamp(double power) {
        return power > 0.1 ? Math.min(1, power) : 0.1;
    }
}
