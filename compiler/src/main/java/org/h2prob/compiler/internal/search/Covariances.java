package org.h2prob.compiler.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.cone.Cone;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how far the terms of a unate DNF are from being independent. The probability that none holds exceeds the product
 * of their single ones by at most the sum of their covariances (Boutsikas and Koutras, "A Bound for the Distribution of
 * the Sum of Discrete Associated or Negatively Associated Random Variables"). That is tight where terms are rare.
 *
 * <p>The covariance of two terms is the product of their probabilities, times the sum, over each set of leaves that they
 * share, of the product of those leaves' odds against. So one sum for each set gives all pairs in linear time.
 */
final class Covariances {
    /** A term has two to the power of this many sets. */
    private static final int MAX_SHARED = 5;

    private final ChoiceCircuit circuit;
    private final PartialWorld world;

    /** Sets of leaves, and those that each leaf and each conjunction of leaves has. */
    private final SequenceTable sets;

    private final int[] starts;
    private final IntVector members;

    /** The nodes that have no such list. */
    private final BitSet unsuitable = new BitSet();

    /** For each set, as of the sum that last met it: its odds against, and the probabilities of its terms so far. */
    private final double[] odds;

    private final double[] totals;
    private final long[] met;
    private long turn;

    Covariances(ChoiceCircuit circuit, PartialWorld world, Budget budget) {
        this.circuit = circuit;
        this.world = world;
        Cone cone = circuit.cone;
        sets = new SequenceTable(budget);
        starts = budget.ints(cone.size + 1L);
        members = new IntVector(budget);
        for (int node = 0; node < cone.size; node++) {
            int[] shared = circuit.isUnate ? sharedLeaves(node) : null;
            unsuitable.set(node, shared == null);
            for (int subset = 1; shared != null && subset < 1 << shared.length; subset++) {
                for (int rest = subset; rest != 0; rest &= rest - 1) {
                    sets.add(shared[Integer.numberOfTrailingZeros(rest)]);
                }
                members.add(sets.finish());
            }
            starts[node + 1] = members.size();
        }
        odds = budget.doubles(sets.size());
        totals = budget.doubles(sets.size());
        met = budget.longs(sets.size());
        keepSetsOfSeveral(budget);
    }

    /** Returns null unless the node is a leaf, or a gate over leaves of which few have another reader. */
    private int @Nullable [] sharedLeaves(int node) {
        Cone cone = circuit.cone;
        if (cone.isLeaf(node)) {
            return cone.fanouts[node] > 1 ? new int[] {node} : new int[0];
        }
        int[] inputs = Arrays.stream(cone.inputs, cone.starts[node], cone.starts[node + 1])
                .map(Circuit::node)
                .sorted()
                .toArray();
        int[] shared =
                Arrays.stream(inputs).filter(input -> cone.fanouts[input] > 1).toArray();
        return shared.length <= MAX_SHARED && Arrays.stream(inputs).allMatch(cone::isLeaf) && cone.fanouts[node] == 1
                ? shared
                : null;
    }

    private void keepSetsOfSeveral(Budget budget) {
        int[] counts = budget.ints(sets.size());
        IntStream.range(0, members.size()).forEach(at -> counts[members.get(at)]++);
        int kept = 0;
        for (int node = 0, at = 0; node < circuit.cone.size; node++) {
            for (; at < starts[node + 1]; at++) {
                members.set(kept, members.get(at));
                kept += counts[members.get(kept)] > 1 ? 1 : 0;
            }
            starts[node + 1] = kept;
        }
    }

    /** Returns the sum for some open literals, given their probabilities, or infinity if they are no such terms. */
    double sum(int[] literals, int count, double[] probabilities) {
        turn++;
        double sum = 0;
        for (int i = 0; i < count; i++) {
            int node = literals[i] >> 1;
            if (unsuitable.get(node)) {
                return Double.POSITIVE_INFINITY;
            }
            for (int at = starts[node]; at < starts[node + 1]; at++) {
                int set = members.get(at);
                if (met[set] != turn) {
                    met[set] = turn;
                    odds[set] = oddsAgainst(set);
                    totals[set] = 0;
                }
                sum += Masses.times(probabilities[literals[i]], Masses.times(totals[set], odds[set]));
                totals[set] += probabilities[literals[i]];
            }
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
    }

    /** A leaf of an open term that is not open itself is certain to help. */
    private double oddsAgainst(int set) {
        double product = 1;
        for (int i = 0; i < sets.length(set); i++) {
            int helps = circuit.helpingLiteral(sets.get(set, i));
            product *= world.isTrue(helps) ? 0 : circuit.weights[helps ^ 1] / circuit.weights[helps];
        }
        return product;
    }
}
