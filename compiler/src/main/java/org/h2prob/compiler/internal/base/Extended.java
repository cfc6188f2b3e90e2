package org.h2prob.compiler.internal.base;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A non-negative number with the precision of a double and no practical limit on its range: mantissa × 2^exponent.
 *
 * <p>The constructor brings the mantissa into [1, 2), or makes both parts 0, so equal numbers are equal records.
 */
public record Extended(double mantissa, long exponent) implements Comparable<Extended> {
    public static final Extended ZERO = of(0);
    public static final Extended ONE = of(1);

    private static final double LN_2 = Math.log(2);

    public Extended {
        if (!(mantissa >= 0 && mantissa < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("Not a finite, non-negative number: " + mantissa);
        }
        if (mantissa == 0) {
            mantissa = 0;
            exponent = 0;
        } else {
            if (mantissa < Double.MIN_NORMAL) {
                mantissa *= 0x1p64;
                exponent -= 64;
            }
            int shift = Math.getExponent(mantissa);
            mantissa = scale(mantissa, -shift);
            exponent += shift;
        }
    }

    public static Extended of(double value) {
        return new Extended(value, 0);
    }

    public boolean isZero() {
        return mantissa == 0;
    }

    public Extended plus(Extended other) {
        if (isZero() || other.isZero()) {
            return isZero() ? other : this;
        }
        long common = Math.max(exponent, other.exponent);
        return new Extended(
                scale(mantissa, exponent - common) + scale(other.mantissa, other.exponent - common), common);
    }

    public Extended times(Extended other) {
        return new Extended(mantissa * other.mantissa, exponent + other.exponent);
    }

    public Extended dividedBy(Extended other) {
        if (other.isZero()) {
            throw new ArithmeticException("Division by zero");
        }
        return new Extended(mantissa / other.mantissa, exponent - other.exponent);
    }

    /** Returns the natural logarithm, which is negative infinity for zero. */
    public double log() {
        // Just below 1, the two terms would cancel.
        return Math.abs(exponent) < 1000 ? Math.log(doubleValue()) : Math.log(mantissa) + exponent * LN_2;
    }

    /** Returns the nearest double, which may be 0 or infinite. */
    public double doubleValue() {
        return scale(mantissa, exponent);
    }

    /** Returns the value to 16 significant digits. */
    public BigDecimal toBigDecimal() {
        BigDecimal power = BigDecimal.valueOf(2).pow(Math.toIntExact(exponent), MathContext.DECIMAL128);
        return new BigDecimal(mantissa).multiply(power, MathContext.DECIMAL64).stripTrailingZeros();
    }

    @Override
    public int compareTo(Extended other) {
        return isZero() || other.isZero() || exponent == other.exponent
                ? Double.compare(mantissa, other.mantissa)
                : Long.compare(exponent, other.exponent);
    }

    private static double scale(double value, long exponent) {
        if (Math.abs(exponent) < Double.MAX_EXPONENT) {
            // Several times as fast as scalb, and the same.
            return value * Double.longBitsToDouble((exponent + Double.MAX_EXPONENT) << 52);
        }
        return Math.scalb(value, (int) Math.max(-4096, Math.min(4096, exponent)));
    }
}
