package org.h2prob.compiler.internal.sums;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;

/** The mean and the variance of something random. */
public record Moments(double mean, double variance) {
    /** The distance between two points of the trapezoid rule, whose error is then some 1e-13. */
    private static final double STEP = 0.28;

    /** Where the rule starts. The substitution makes all below this negligible. */
    private static final double FIRST_POINT = -3.6;

    /** e^−s is negligible from here on. */
    private static final double LAST_RATE = 45;

    /** The share of the worlds below which the rest of the integral is dropped. */
    private static final double NEGLIGIBLE = 1e-18;

    /** Returns those of the sum of the values of the terms that are present. */
    public static Moments ofSum(SumCircuit circuit, double[] values, Budget budget) {
        try (Budget scope = budget.scope()) {
            Tilt plain = new Tilt(circuit, term -> 0, values, scope);
            plain.apply(0);
            return new Moments(plain.mean(), plain.variance());
        }
    }

    /**
     * Returns those of the average S/N of the N values that are present, over the worlds that have one. They are NaN if
     * there is none.
     *
     * <p>1/N is the integral of e^(−sN) over s from 0 to ∞, and 1/N² that of s·e^(−sN). So both moments are integrals
     * over the moments of S under a {@link Tilt} of the count, which some thirty points give to all digits.
     *
     * @param needsVariance if not, the variance is NaN
     */
    public static Moments ofAverage(
            SumCircuit circuit, double[] values, int termCount, boolean needsVariance, Budget budget) {
        try (Budget scope = budget.scope()) {
            Extended any = circuit.any().holds();
            if (any.isZero()) {
                return new Moments(Double.NaN, Double.NaN);
            }
            double first = values[circuit.term(0)];
            double[] centred = scope.doubles(termCount);
            boolean areEqual =
                    IntStream.range(0, circuit.leafCount()).allMatch(leaf -> values[circuit.term(leaf)] == first);
            if (areEqual) {
                return new Moments(first, 0);
            }
            System.arraycopy(values, 0, centred, 0, termCount);
            Tilt tilt = new Tilt(circuit, term -> 1, centred, scope);
            double mean = integrate(tilt, any, termCount, rate -> tilt.mean(), scope);
            if (!needsVariance) {
                return new Moments(mean, Double.NaN);
            }
            Arrays.setAll(centred, term -> values[term] - mean);
            return new Moments(
                    mean,
                    integrate(
                            tilt, any, termCount, rate -> rate * (tilt.variance() + tilt.mean() * tilt.mean()), scope));
        }
    }

    /** Substituting s = exp(u − e^−u) / n makes the integrand vanish doubly exponentially at both ends. */
    private static double integrate(Tilt tilt, Extended any, int termCount, DoubleUnaryOperator moment, Budget budget) {
        double sum = 0;
        double rate = 0;
        double share = 1;
        for (int point = 0; rate < LAST_RATE && share * termCount > NEGLIGIBLE; point++) {
            double u = FIRST_POINT + point * STEP;
            rate = Math.exp(u - Math.exp(-u)) / termCount;
            tilt.apply(-rate);
            share = tilt.mass(0).dividedBy(any).doubleValue();
            sum += share * moment.applyAsDouble(rate) * rate * (1 + Math.exp(-u));
            budget.check();
        }
        return STEP * sum;
    }
}
