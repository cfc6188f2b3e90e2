package org.h2prob.compiler.internal.search;

import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.tables.LeafWeights;

/**
 * The bounds of an event inside a search: as {@link Bounds}, in plain doubles. Only sums and products are taken.
 *
 * @param tolerance the gap below which the search that found them has skipped a branch
 */
record Masses(double holds, double fails, double gap, double tolerance) {
    static final Masses NEVER = new Masses(0, 1, 0, 0);
    static final Masses ALWAYS = new Masses(1, 0, 0, 0);

    /** The start of a sum over branches. */
    static final Masses NOTHING = new Masses(0, 0, 0, 0);

    Masses negate() {
        return new Masses(/* holds= */ fails, /* fails= */ holds, gap, tolerance);
    }

    /** Returns the most that the event's failing can weigh. */
    double mayFail() {
        return fails + gap;
    }

    /** Returns the disjunction with an independent event. */
    Masses or(Masses other) {
        return new Masses(
                holds + times(mayFail(), other.holds),
                times(fails, other.fails),
                times(gap, other.mayFail()) + times(fails, other.gap),
                tolerance);
    }

    /** Adds a branch of some probability. */
    Masses plus(double weight, Masses branch) {
        return new Masses(
                holds + times(weight, branch.holds),
                fails + times(weight, branch.fails),
                gap + times(weight, branch.gap),
                tolerance);
    }

    Masses foundWith(double used) {
        return new Masses(holds, fails, gap, used);
    }

    /** A mass near the end of a double's range may have lost digits, so it counts as unknown. */
    Bounds toBounds() {
        boolean isDoubtful = isDoubtful(holds) || isDoubtful(fails) || isDoubtful(gap);
        return Bounds.of(
                isDoubtful(holds) ? 0 : holds,
                isDoubtful(fails) ? 0 : fails,
                isDoubtful ? gap + 2 * LeafWeights.TINY : gap);
    }

    /** Multiplies so that only what is impossible becomes 0. */
    static double times(double a, double b) {
        double product = a * b;
        return product >= Double.MIN_NORMAL || a == 0 || b == 0 ? product : Double.MIN_NORMAL;
    }

    private static boolean isDoubtful(double mass) {
        return mass > 0 && mass < LeafWeights.TINY;
    }
}
