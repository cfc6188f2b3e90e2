package org.h2prob.compiler.internal.sums;

import java.util.function.IntToLongFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;

/**
 * Exponential tilting: weighs each world by e^(θ·S), where S is the sum of the exponents of its terms, and divides by
 * the total. That keeps products independent, so one pass over a {@link SumCircuit} gives its new probabilities, and
 * with them the mean and variance of any sum of values. With θ = 0 they are the plain moments.
 *
 * <p>900 heads in 1,000 fair tosses are far in the tail. With e^θ = 9 each coin gets probability 0.9, and 900 is the
 * mean. Its probability there, times E[e^(θ·(S − 900))], is its true probability.
 */
final class Tilt {
    /** A product of doubles that is this small moves into the exponent of the mass, before it can underflow. */
    private static final double RESCALE_BELOW = 1e-100;

    /** A lower power of e is as negligible, and its mantissa could not be computed. */
    private static final double LEAST_POWER = -1e12;

    private final SumCircuit circuit;
    private final IntToLongFunction exponents;
    private final double[] values;
    private final Convolution.Probabilities tilted;

    /**
     * The total weight of a node is its mass times e^(θ·offset). The offset is kept as an integer, since a certain term
     * of 10^12 would otherwise round away the digits of the terms of 1 beside it.
     */
    private final Extended[] masses;

    private final long[] offsets;
    private final double[] means;
    private final double[] variances;
    private double theta;

    /** Takes the exponent and the value of each term. */
    Tilt(SumCircuit circuit, IntToLongFunction exponents, double[] values, Budget budget) {
        this.circuit = circuit;
        this.exponents = exponents;
        this.values = values;
        tilted = new Convolution.Probabilities(
                budget.doubles(circuit.childEnd(circuit.root())),
                budget.doubles(circuit.leafCount()),
                budget.doubles(circuit.leafCount()));
        budget.reserve(4L * Double.BYTES * circuit.size());
        masses = new Extended[circuit.size()];
        offsets = budget.longs(circuit.size());
        means = budget.doubles(circuit.size());
        variances = budget.doubles(circuit.size());
    }

    /** Returns e^(θ·sum). */
    private Extended factor(long sum) {
        double x = Math.max(LEAST_POWER, theta * (double) sum);
        double twos = Math.rint(x / Math.log(2));
        return new Extended(Math.exp(x - twos * Math.log(2)), (long) twos);
    }

    void apply(double newTheta) {
        theta = newTheta;
        for (int node = 0; node < circuit.size(); node++) {
            if (circuit.isMixture(node)) {
                mix(node);
                continue;
            }
            multiplyLeaves(node);
            for (int at = circuit.childStart(node); at < circuit.childEnd(node); at++) {
                masses[node] = masses[node].times(masses[circuit.child(at)]);
                offsets[node] += offsets[circuit.child(at)];
                means[node] += means[circuit.child(at)];
                variances[node] += variances[circuit.child(at)];
            }
        }
    }

    /** The greater of a leaf's two factors is taken out, so that what is left cannot overflow. */
    private void multiplyLeaves(int node) {
        Extended mass = Extended.ONE;
        double product = 1;
        long takenOut = 0;
        double mean = 0;
        double variance = 0;
        long latest = 0;
        double shrink = 1;
        for (int leaf = circuit.leafStart(node), end = circuit.leafEnd(node); leaf < end; leaf++) {
            int term = circuit.term(leaf);
            long exponent = exponents.applyAsLong(term);
            if (exponent != latest) {
                latest = exponent;
                shrink = Math.exp(-Math.abs(theta * (double) exponent));
            }
            boolean favoursPresent = theta * (double) exponent > 0 || circuit.absent[leaf] == 0;
            double present = circuit.present[leaf] * (favoursPresent ? 1 : shrink);
            double absent = circuit.absent[leaf] * (favoursPresent ? shrink : 1);
            double total = present + absent;
            takenOut += favoursPresent ? exponent : 0;
            if (product * total < RESCALE_BELOW) {
                mass = mass.times(Extended.of(product));
                product = 1;
            }
            product *= total;
            present /= total;
            absent /= total;
            tilted.present()[leaf] = present;
            tilted.absent()[leaf] = absent;
            mean += present * values[term];
            variance += present * absent * values[term] * values[term];
        }
        masses[node] = mass.times(Extended.of(product));
        offsets[node] = takenOut;
        means[node] = mean;
        variances[node] = variance;
    }

    /** The law of total variance. Equal means are kept as they are, so that rounding makes no variance. */
    private void mix(int node) {
        int start = circuit.childStart(node);
        int end = circuit.childEnd(node);
        long offset = offsets[circuit.child(start)];
        for (int at = start + 1; at < end; at++) {
            long own = offsets[circuit.child(at)];
            offset = theta > 0 ? Math.max(offset, own) : Math.min(offset, own);
        }
        offsets[node] = offset;
        Extended total = Extended.ZERO;
        for (int at = start; at < end; at++) {
            total = total.plus(share(at, offset));
        }
        double mean = 0;
        boolean areEqual = true;
        for (int at = start; at < end; at++) {
            tilted.weights()[at] = share(at, offset).dividedBy(total).doubleValue();
            mean += tilted.weights()[at] * means[circuit.child(at)];
            areEqual &= means[circuit.child(at)] == means[circuit.child(start)];
        }
        masses[node] = total;
        means[node] = areEqual ? means[circuit.child(start)] : mean;
        variances[node] = 0;
        for (int at = start; at < end; at++) {
            double distance = means[circuit.child(at)] - means[node];
            variances[node] += tilted.weights()[at] * (variances[circuit.child(at)] + distance * distance);
        }
    }

    private Extended share(int position, long offset) {
        int child = circuit.child(position);
        Extended share = masses[child].times(Extended.of(circuit.weights[position]));
        return offsets[child] == offset ? share : share.times(factor(offsets[child] - offset));
    }

    /** Returns E[e^(θ·(S − origin))]. */
    Extended mass(long origin) {
        return masses[circuit.root()].times(factor(offsets[circuit.root()] - origin));
    }

    double mean() {
        return means[circuit.root()];
    }

    double variance() {
        return variances[circuit.root()];
    }

    Convolution.Probabilities probabilities() {
        return tilted;
    }
}
