package org.h2prob.compiler.internal.sums;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * The probability that a sum lies in a range, and that it does not, each to all its digits.
 *
 * <p>A far tail is lost in trimming. So the probabilities are first {@linkplain Tilt tilted} until the nearest end of
 * the range is the mean, and the coefficients there are then tilted back.
 */
public final class SumRange {
    /** Up to so many leaves, little or nothing is trimmed, and one plain convolution gives both sides. */
    private static final int FEW_LEAVES = 256;

    /** The floor that is tried first. After tilting, what matters is near the mean, far above it. */
    private static final double TILTED_FLOOR = 1e-22;

    /** A probability is exact if what may be missing from it is below this share. */
    private static final double TOLERANCE = 1e-11;

    /** Steps in the search for the tilt. Each may double it, from the scale of a weight of 2^60 to that of 1. */
    private static final int MAX_STEPS = 80;

    private final SumCircuit circuit;
    private final long[] weights;
    private final Budget budget;
    private final Tilt tilt;

    /** The least and the greatest sum of one or more terms. */
    private final long least;

    private final long most;

    /** A probability that may be too small by some error. */
    private record Mass(Extended value, Extended error) {
        static final Mass ZERO = new Mass(Extended.ZERO, Extended.ZERO);

        Mass plus(Mass other) {
            return new Mass(value.plus(other.value), error.plus(other.error));
        }

        boolean isExact() {
            return error.compareTo(value.times(Extended.of(TOLERANCE))) <= 0;
        }
    }

    private SumRange(SumCircuit circuit, long[] weights, int termCount, Budget budget) {
        this.circuit = circuit;
        this.weights = weights;
        this.budget = budget;
        double[] values = budget.doubles(termCount);
        Arrays.setAll(values, term -> (double) weights[term]);
        tilt = new Tilt(circuit, term -> weights[term], values, budget);
        least = -greatest(-1);
        most = greatest(1);
    }

    /**
     * Returns the probability that the sum is from {@code low} to {@code high}, or null if it cannot be had exactly.
     *
     * @param holdsOfNothing whether a world in which no term is present counts as inside
     * @throws TooManyValuesException if the distribution is too large
     */
    public static @Nullable Bounds probability(
            SumCircuit circuit,
            long[] weights,
            int termCount,
            long low,
            long high,
            boolean holdsOfNothing,
            Budget budget) {
        if (circuit.leafCount() <= FEW_LEAVES) {
            Convolution.Result plain =
                    Convolution.of(circuit, weights, Convolution.LOWEST_FLOOR, Tuning.MAX_SUM_VALUES, budget);
            Polynomial sums = plain.distribution();
            double inside = holdsOfNothing ? sums.none() : 0;
            double outside = holdsOfNothing ? 0 : sums.none();
            for (int i = 0; i < sums.size(); i++) {
                if (low <= sums.exponent(i) && sums.exponent(i) <= high) {
                    inside += sums.coefficient(i);
                } else {
                    outside += sums.coefficient(i);
                }
            }
            if (plain.lost() <= TOLERANCE * Math.min(inside, outside)) {
                return Bounds.exact(inside, outside);
            }
        }
        try (Budget scope = budget.scope()) {
            return new SumRange(circuit, weights, termCount, scope).probability(low, high, holdsOfNothing);
        }
    }

    /** The side without the mean is nearly always the smaller, and the other is then one minus it. */
    private @Nullable Bounds probability(long low, long high, boolean holdsOfNothing) {
        tilt.apply(0);
        boolean insideFirst = tilt.mean() < low || tilt.mean() > high;
        Mass none = new Mass(circuit.any().fails(), Extended.ZERO);
        for (boolean inside : new boolean[] {insideFirst, !insideFirst}) {
            for (double floor : new double[] {TILTED_FLOOR, Convolution.LOWEST_FLOOR}) {
                Mass side = inside
                        ? between(low, high, floor)
                        : between(least, low - 1, floor).plus(between(high + 1, most, floor));
                side = inside == holdsOfNothing ? side.plus(none) : side;
                if (side.value.doubleValue() > Tuning.NEARLY_SURE) {
                    break;
                }
                if (side.isExact()) {
                    Bounds bounds = new Bounds(side.value, Extended.of(1 - side.value.doubleValue()), Extended.ZERO);
                    return inside ? bounds : bounds.negate();
                }
            }
        }
        return null;
    }

    /** Returns the probability that some term is present and the sum is in a range. */
    private Mass between(long from, long to, double floor) {
        long low = Math.max(from, least);
        long high = Math.min(to, most);
        if (low > high) {
            return Mass.ZERO;
        }
        tilt.apply(0);
        long edge = tilt.mean() < low ? low : high;
        double theta = tilt.mean() < low || tilt.mean() > high ? tiltTo(edge) : 0;
        Convolution.Result tilted = Convolution.tilted(circuit, tilt, weights, floor, budget);
        Polynomial sums = tilted.distribution();
        double total = 0;
        double underflow = 0;
        for (int i = 0; i < sums.size(); i++) {
            if (low <= sums.exponent(i) && sums.exponent(i) <= high && sums.coefficient(i) > 0) {
                total += sums.coefficient(i) * Math.exp(theta * (edge - sums.exponent(i)));
                underflow = Double.MIN_NORMAL;
            }
        }
        Extended back = tilt.mass(edge);
        double error = tilted.lost() + (theta == 0 ? underflow : Double.MIN_NORMAL);
        return new Mass(back.times(Extended.of(total)), back.times(Extended.of(error)));
    }

    /** Newton's method within a bracket. It leaves the tilt applied, and need only come within the spread. */
    private double tiltTo(long target) {
        double largestWeight = 1;
        for (int leaf = 0; leaf < circuit.leafCount(); leaf++) {
            largestWeight = Math.max(largestWeight, (double) Math.abs(weights[circuit.term(leaf)]));
        }
        double theta = 0;
        double below = Double.NEGATIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS; step++) {
            double missing = target - tilt.mean();
            if (Math.abs(missing) <= (1 + Math.sqrt(tilt.variance())) / 2) {
                break;
            }
            below = missing > 0 ? theta : below;
            above = missing > 0 ? above : theta;
            double longest = Math.abs(theta) + 2 / largestWeight;
            double next = theta + Math.copySign(Math.min(longest, Math.abs(missing) / tilt.variance()), missing);
            theta = below < next && next < above ? next : (below + above) / 2;
            tilt.apply(theta);
            budget.check();
        }
        return theta;
    }

    /** Returns the greatest sum of the weights times a sign, over the worlds in which some term is present. */
    private long greatest(int sign) {
        long never = Long.MIN_VALUE / 2;
        long[] withSome = new long[circuit.size()];
        long[] withAny = new long[circuit.size()];
        for (int node = 0; node < circuit.size(); node++) {
            long some = never;
            long any = circuit.isMixture(node) ? never : 0;
            for (int leaf = circuit.leafStart(node); leaf < circuit.leafEnd(node); leaf++) {
                long weight = sign * weights[circuit.term(leaf)];
                long best = circuit.absent[leaf] > 0 ? Math.max(0, weight) : weight;
                some = Math.max(some == never ? never : some + best, any + weight);
                any += best;
            }
            for (int at = circuit.childStart(node); at < circuit.childEnd(node); at++) {
                int child = circuit.child(at);
                if (circuit.isMixture(node)) {
                    some = Math.max(some, withSome[child]);
                    any = Math.max(any, withAny[child]);
                } else {
                    some = Math.max(
                            some == never ? never : some + withAny[child],
                            withSome[child] == never ? never : any + withSome[child]);
                    any += withAny[child];
                }
            }
            withSome[node] = some;
            withAny[node] = any;
        }
        return withSome[circuit.root()];
    }
}
