package org.h2prob.compiler.internal.sums;

import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a {@link SumCircuit} on polynomials, which gives the distribution of the sum.
 *
 * <p>The sum of n independent terms lies within some √n of its mean, but for coefficients below a floor. Those are
 * trimmed as they arise, and the factors of a product are multiplied in a balanced tree, so it takes O(n log n).
 */
public final class Convolution {
    /** Products of two coefficients above this floor do not underflow. */
    public static final double LOWEST_FLOOR = 1e-150;

    /** Up to so many factors are always multiplied one after another. */
    private static final int FEW = 32;

    /** About how many standard deviations are left after trimming. */
    private static final int DEVIATIONS = 30;

    /** Coefficients, or nodes: after so many, the budget is looked at. */
    private static final int LARGE = 1 << 12;

    private final SumCircuit circuit;
    private final Probabilities probabilities;
    private final long[] weights;
    private final double floor;
    private final int maxValues;
    private final Budget budget;
    private final @Nullable Polynomial[] values;
    private long liveBytes;
    private double work;
    private double lost;

    /** The probabilities in a circuit, by the position of each child and leaf. */
    record Probabilities(double[] weights, double[] present, double[] absent) {}

    /**
     * A distribution that may lack its least likely sums.
     *
     * @param lost a bound on what all its coefficients together are too small by
     */
    public record Result(Polynomial distribution, double lost) {}

    private Convolution(
            SumCircuit circuit,
            Probabilities probabilities,
            long[] weights,
            double floor,
            int maxValues,
            Budget budget) {
        this.circuit = circuit;
        this.probabilities = probabilities;
        this.weights = weights;
        this.floor = floor;
        this.maxValues = maxValues;
        this.budget = budget;
        values = new Polynomial[circuit.size()];
    }

    /**
     * Returns the distribution for a weight of each term. Their absolute values must add up to less than 2^61.
     *
     * @throws TooManyValuesException if it would have more values than so many, or take too long
     */
    public static Result of(SumCircuit circuit, long[] weights, double floor, int maxValues, Budget budget) {
        Probabilities own = new Probabilities(circuit.weights, circuit.present, circuit.absent);
        return new Convolution(circuit, own, weights, floor, maxValues, budget).run();
    }

    static Result tilted(SumCircuit circuit, Tilt tilt, long[] weights, double floor, Budget budget) {
        return new Convolution(circuit, tilt.probabilities(), weights, floor, Tuning.MAX_SUM_VALUES, budget).run();
    }

    private Result run() {
        int[] readers = new int[circuit.size()];
        readers[circuit.root()] = 1;
        for (int node = circuit.root(); node > 0; node--) {
            for (int at = circuit.childStart(node); readers[node] > 0 && at < circuit.childEnd(node); at++) {
                readers[circuit.child(at)]++;
            }
        }
        for (int node = 0; node < circuit.size(); node++) {
            if (readers[node] == 0) {
                continue;
            }
            int start = circuit.childStart(node);
            int end = circuit.childEnd(node);
            Polynomial value = circuit.isMixture(node) ? settle(mixture(start, end)) : new Product(node).multiply();
            values[node] = value;
            liveBytes += value.bytes();
            for (int at = start; at < end; at++) {
                if (--readers[circuit.child(at)] == 0) {
                    liveBytes -= child(at).bytes();
                    values[circuit.child(at)] = null;
                }
            }
            if ((node & (LARGE - 1)) == LARGE - 1) {
                checkRoom(0);
            }
        }
        return new Result(Objects.requireNonNull(values[circuit.root()]), lost);
    }

    private Polynomial child(int position) {
        return Objects.requireNonNull(values[circuit.child(position)]);
    }

    private Polynomial mixture(int start, int end) {
        double[] shares = probabilities.weights;
        if (end - start > 2) {
            int middle = (start + end) >>> 1;
            return mixture(start, middle).mix(1, mixture(middle, end), 1);
        }
        lost += underflow(Math.min(shares[start], shares[end - 1]));
        return child(start).mix(shares[start], child(end - 1), end - start == 2 ? shares[end - 1] : 0);
    }

    /** A factor below the lowest floor can make a coefficient vanish before it is trimmed. */
    private static double underflow(double factor) {
        return factor > 0 && factor < LOWEST_FLOOR ? Double.MIN_NORMAL : 0;
    }

    private Polynomial settle(Polynomial polynomial) {
        lost += polynomial.trim(floor);
        work += polynomial.size();
        if (polynomial.size() >= LARGE) {
            if (polynomial.size() > maxValues) {
                throw new TooManyValuesException();
            }
            checkRoom(polynomial.size());
        }
        return polynomial;
    }

    /** An operation needs room for a few polynomials of the size of its result. */
    private void checkRoom(double size) {
        budget.check();
        if (work > Tuning.MAX_CONVOLUTION_WORK || !budget.allows(liveBytes + (long) (size * 8 * Double.BYTES))) {
            throw new TooManyValuesException();
        }
    }

    private void foresee(double more) {
        if (work + more > Tuning.MAX_CONVOLUTION_WORK) {
            throw new TooManyValuesException();
        }
    }

    private Polynomial times(Polynomial a, Polynomial b) {
        double products = (double) a.size() * b.size();
        work += products;
        if (products > LARGE) {
            checkRoom(Math.min(Tuning.MAX_SUM_VALUES, Math.min(products, (double) a.span() + b.span())));
        }
        return settle(a.times(b));
    }

    /** The factors of one product: its children, and then its leaves. */
    private final class Product {
        private final int firstChild;
        private final int childCount;
        private final int firstLeaf;
        private final int count;

        Product(int node) {
            firstChild = circuit.childStart(node);
            childCount = circuit.childEnd(node) - firstChild;
            firstLeaf = circuit.leafStart(node) - childCount;
            count = circuit.leafEnd(node) - firstLeaf;
        }

        Polynomial multiply() {
            return multiply(0, count);
        }

        private Polynomial multiply(int start, int end) {
            if (end - start > FEW && isWorthHalving(start, end)) {
                int middle = (start + end) >>> 1;
                return times(multiply(start, middle), multiply(middle, end));
            }
            Polynomial product = Polynomial.ofNothing();
            for (int factor = start; factor < end; factor++) {
                if (factor < childCount) {
                    // A child is shared, so a leaf may change only a product of it.
                    boolean mayShare = factor == start && Math.min(end, childCount) > start + 1;
                    product = mayShare ? child(firstChild + factor) : times(product, child(firstChild + factor));
                } else {
                    int leaf = firstLeaf + factor;
                    double present = probabilities.present[leaf];
                    double absent = probabilities.absent[leaf];
                    lost += underflow(Math.min(present, absent));
                    product.addTerm(weights[circuit.term(leaf)], present, absent);
                    settle(product);
                }
                foresee((double) product.size() * (end - 1 - factor));
            }
            return product;
        }

        /** A product of many factors is cheaper to multiply by than they are, if it has fewer coefficients. */
        private boolean isWorthHalving(int start, int end) {
            double coefficients = 0;
            double span = 0;
            double variance = 0;
            for (int factor = start; factor < end; factor++) {
                if (factor < childCount) {
                    Polynomial child = child(firstChild + factor);
                    double deviation = child.span() / Math.min(DEVIATIONS, 1 + Math.sqrt(child.size() + 1.0));
                    coefficients += child.size() + 1;
                    span += child.span();
                    variance += deviation * deviation;
                } else {
                    int leaf = firstLeaf + factor;
                    double weight = Math.abs(weights[circuit.term(leaf)]);
                    coefficients += 2;
                    span += weight;
                    variance += weight * weight * probabilities.present[leaf] * probabilities.absent[leaf];
                }
            }
            return Math.min(span, DEVIATIONS * (Math.sqrt(variance) + span / (end - start))) < coefficients;
        }
    }
}
