package org.h2prob.compiler.internal.planner;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;

/** Says why no candidate has succeeded: by the one with the narrowest decomposition, or else by the first. */
final class Diagnosis {
    private Diagnosis() {}

    /**
     * Returns a {@link TooWideException} if width or work was the cause.
     *
     * @param shown what is known of the result all the same
     */
    static <R> LimitExceededException of(List<Contender<R>> contenders, String shown, Limits limits) {
        Contender<R> closest = contenders.stream()
                .filter(contender ->
                        !contender.hasSucceeded && (contender.failure != null || contender.width() != Cost.NO_WIDTH))
                .min(Comparator.<Contender<R>>comparingInt(Contender::width).thenComparingDouble(Diagnosis::rank))
                .orElse(null);
        String known = shown.isEmpty() ? "" : ". " + shown;
        // Under a lower limit the caller has another plan, and nobody reads the details.
        if (closest == null
                || ((limits.work() < Tuning.MAX_WORK || limits.deadline() != Allowance.NO_DEADLINE)
                        && closest.width() != Cost.NO_WIDTH)) {
            return new TooWideException("No method is quick enough" + known);
        }
        LimitExceededException cause =
                closest.failure == null ? null : closest.failure.reason().get();
        Cost cost = closest.candidate.cost();
        if (cause != null && !(cause instanceof TooWideException || cause instanceof Allowance.Exhausted)) {
            return cause;
        }
        if (cause != null && cost.width() == Cost.NO_WIDTH) {
            return new TooWideException(cause.getMessage() + known);
        }
        String needs = cost.bytes() == 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        ", and needs up to %.0e steps and %s for a table",
                        cost.work(),
                        memory(cost.bytes()));
        String detail = cause instanceof TooWideException ? ". " + cause.getMessage() : "";
        return new TooWideException("The best decomposition found has width " + cost.width() + needs + detail + known);
    }

    private static double rank(Contender<?> contender) {
        if (contender.width() != Cost.NO_WIDTH || contender.failure == null) {
            return contender.candidate.cost().work();
        }
        return contender.failure.reason().get() instanceof Attempt.Declined ? 1 : 0;
    }

    private static String memory(double bytes) {
        double megabytes = Math.ceil(bytes / (1 << 20));
        return String.format(Locale.ROOT, megabytes < 1e7 ? "%,.0f MB" : "%.0e MB", megabytes);
    }
}
