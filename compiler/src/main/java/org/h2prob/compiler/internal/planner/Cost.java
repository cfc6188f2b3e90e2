package org.h2prob.compiler.internal.planner;

/**
 * What a candidate is expected to take.
 *
 * @param work what it takes to finish, or a bound on that. It is infinite if nobody can tell
 * @param trial the least work that is worth a try in the hope that it finishes far sooner, or infinity
 * @param isEager whether that try comes before all else
 * @param width that of the decomposition that it follows, or {@link #NO_WIDTH}
 * @param bytes the memory of its largest table if that fills, or 0
 */
public record Cost(double work, double trial, boolean isEager, int width, double bytes) {
    public static final int NO_WIDTH = Integer.MAX_VALUE;

    public static Cost of(double work) {
        return new Cost(work, Double.POSITIVE_INFINITY, false, NO_WIDTH, 0);
    }

    /** Returns the cost of a method that can only be tried. */
    public static Cost unknown(double firstTrial) {
        return of(Double.POSITIVE_INFINITY).withTrial(firstTrial, false);
    }

    public Cost withTrial(double first, boolean eager) {
        return new Cost(work, first, eager, width, bytes);
    }

    public Cost atWidth(int decompositionWidth, double tableBytes) {
        return new Cost(work, trial, isEager, decompositionWidth, tableBytes);
    }
}
