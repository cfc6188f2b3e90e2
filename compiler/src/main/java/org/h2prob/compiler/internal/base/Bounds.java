package org.h2prob.compiler.internal.base;

/**
 * What is known of an event: the mass of the worlds known to hold, that of those known to fail, and a bound on the rest.
 * Neither mass is got by subtracting the other, so each keeps its digits however small it is.
 *
 * @param gap is 0 for a result that is exact but for rounding
 */
public record Bounds(Extended holds, Extended fails, Extended gap) {
    public static final Bounds NEVER = exact(0, 1);
    public static final Bounds ALWAYS = exact(1, 0);
    public static final Bounds UNKNOWN = new Bounds(Extended.ZERO, Extended.ZERO, Extended.ONE);

    /** Above this, a gap can be got by subtraction. */
    private static final double WIDE = 1e-4;

    public static Bounds exact(double holds, double fails) {
        return of(holds, fails, 0);
    }

    public static Bounds of(double holds, double fails, double gap) {
        return new Bounds(Extended.of(holds), Extended.of(fails), gap == 0 ? Extended.ZERO : Extended.of(gap));
    }

    /** Returns the bounds of an exact probability whose complement is not needed to all its digits. */
    public static Bounds ofValue(Extended holds) {
        return new Bounds(holds, Extended.of(Math.max(0, 1 - holds.doubleValue())), Extended.ZERO);
    }

    public Bounds negate() {
        return new Bounds(/* holds= */ fails, /* fails= */ holds, gap);
    }

    /** Returns what both say together. */
    public Bounds and(Bounds other) {
        Bounds closer = gap.compareTo(other.gap) <= 0 ? this : other;
        double low = Math.max(holds.doubleValue(), other.holds.doubleValue());
        double out = Math.max(fails.doubleValue(), other.fails.doubleValue());
        double between = 1 - low - out;
        return between > WIDE && between < 0.99 * closer.gap.doubleValue() ? of(low, out, between) : closer;
    }

    public double low() {
        return Math.min(1, holds.doubleValue());
    }

    public double high() {
        return Math.min(1, holds.plus(gap).doubleValue());
    }

    /** Returns the probability. Dividing by the sum of both masses removes the rounding that they share. */
    public Extended value() {
        return holds.isZero() ? holds : holds.dividedBy(holds.plus(fails));
    }

    /** Returns the natural logarithm of the probability, right even where that underflows or rounds to 1. */
    public double log() {
        double complement = negate().value().doubleValue();
        return complement < 0.5 && !holds.isZero() ? Math.log1p(0 - complement) : value().log();
    }
}
