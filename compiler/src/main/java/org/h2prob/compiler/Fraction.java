package org.h2prob.compiler;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** An exact rational number, kept in lowest terms with a positive denominator. */
public record Fraction(BigInteger numerator, BigInteger denominator) {
    /** The number 0. */
    public static final Fraction ZERO = of(0, 1);

    /** The number 1. */
    public static final Fraction ONE = of(1, 1);

    /** Reduces the fraction, and throws {@link ArithmeticException} if the denominator is 0. */
    public Fraction {
        if (denominator.signum() == 0) {
            throw new ArithmeticException("A fraction cannot have the denominator 0");
        }
        if (!denominator.equals(BigInteger.ONE)) {
            BigInteger divisor = numerator.gcd(denominator).multiply(BigInteger.valueOf(denominator.signum()));
            numerator = numerator.divide(divisor);
            denominator = denominator.divide(divisor);
        }
    }

    /** Returns the quotient of two integers. */
    public static Fraction of(long numerator, long denominator) {
        return new Fraction(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
    }

    /** Returns whether this is 0. */
    public boolean isZero() {
        return numerator.signum() == 0;
    }

    /** Returns the sum. */
    public Fraction plus(Fraction other) {
        return new Fraction(
                numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    /** Returns the product. */
    public Fraction times(Fraction other) {
        return other.equals(ONE)
                ? this
                : new Fraction(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
    }

    /** Returns the quotient. */
    public Fraction over(Fraction other) {
        return new Fraction(numerator.multiply(other.denominator), denominator.multiply(other.numerator));
    }

    /** Returns the value as a decimal of the given precision. */
    public BigDecimal toBigDecimal(MathContext precision) {
        return new BigDecimal(numerator).divide(new BigDecimal(denominator), precision);
    }

    @Override
    public String toString() {
        return denominator.equals(BigInteger.ONE) ? numerator.toString() : numerator + "/" + denominator;
    }
}
