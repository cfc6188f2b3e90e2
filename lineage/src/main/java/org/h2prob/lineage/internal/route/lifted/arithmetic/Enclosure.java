package org.h2prob.lineage.internal.route.lifted.arithmetic;

import org.h2prob.compiler.internal.base.Extended;

/** A computed number, and a bound on its distance from the true one. */
record Enclosure(boolean isNegative, Extended magnitude, Extended radius) {
    static final Enclosure ZERO = new Enclosure(false, Extended.ZERO, Extended.ZERO);

    /** Leaves room below the promised 1e-9 for a quotient of two results, and for the rounding of the radius itself. */
    private static final Extended RELATIVE_ERROR = Extended.of(1e-10);

    /** A double this small has no nine digits to get right. */
    private static final Extended NEGLIGIBLE = Extended.of(1e-317);

    boolean isExact() {
        return radius.compareTo(magnitude.times(RELATIVE_ERROR)) <= 0;
    }

    boolean isExactAsDouble() {
        return isExact() || radius.compareTo(NEGLIGIBLE) < 0;
    }

    boolean mayBeZero() {
        return radius.plus(radius).compareTo(magnitude) >= 0;
    }

    /** Returns the number, for one that is known not to be negative. */
    Extended probability() {
        return isNegative ? Extended.ZERO : magnitude;
    }

    double doubleValue() {
        return isNegative ? 0.0 - magnitude.doubleValue() : magnitude.doubleValue();
    }
}
