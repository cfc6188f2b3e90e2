package org.h2prob.compiler.internal.search;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cone.Cone;

/**
 * Bounds the probability of a {@link Disjunction} in linear time, and gives it exactly if that is read-once.
 *
 * <p>From below: keep a part of the formula that reads each choice once, such as disjoint terms of a DNF; or allow for the terms' {@link Covariances}. From above:
 * events that grow with the same leaves overlap at least as much as independent ones do (Harris's inequality), and any
 * others have the sum of their probabilities. See Olteanu, Huang and Koch, "Approximate Confidence Computation in
 * Probabilistic Databases".
 */
final class QuickBounds {
    /** How many gates deep the lower bound looks. */
    private static final int MAX_DEPTH = 12;

    private final ChoiceCircuit circuit;
    private final Cone cone;
    private final PartialWorld world;
    private final Covariances covariances;

    /** For each literal, an upper bound on its probability, and one minus that. */
    private final double[] highs;

    private final double[] rests;

    /** The last lower bound that has used each choice or gate, and the choices that the present one has used. */
    private final long[] used;

    private long turn;
    private final IntVector taken;

    /** One minus the result of {@link #atLeast}. */
    private double complement;

    QuickBounds(ChoiceCircuit circuit, PartialWorld world, Budget budget) {
        this.circuit = circuit;
        this.world = world;
        cone = circuit.cone;
        highs = budget.doubles(2L * cone.size);
        rests = budget.doubles(2L * cone.size);
        used = budget.longs(cone.size);
        taken = new IntVector(budget);
        covariances = new Covariances(circuit, world, budget);
        Arrays.setAll(highs, literal -> circuit.weights[literal]);
        Arrays.setAll(rests, literal -> circuit.weights[literal ^ 1]);
    }

    /** Returns an upper bound on a literal's probability, as of the last disjunction that had it. */
    double high(int literal) {
        return highs[literal];
    }

    Masses of(Disjunction part) {
        int[] key = part.key();
        for (int i = part.count(); i < key.length; i++) {
            int node = part.node(i);
            if (!cone.isLeaf(node)) {
                boolean independent = part.isReadOnce() || circuit.independent.get(node);
                boundAny(cone.inputs, cone.starts[node], cone.starts[node + 1], independent, 2 * node);
                boundNone(node, independent);
            }
        }
        // The output is no input of anything, so its place is free.
        int whole = 2 * cone.output();
        boundAny(key, 0, part.count(), part.isReadOnce(), whole);
        if (part.isReadOnce()) {
            return new Masses(highs[whole], rests[whole], 0, 0);
        }
        turn++;
        taken.clear();
        double low = atLeastAny(key, 0, part.count(), 0);
        double larger = Math.min(highs[whole], complement);
        double gap = larger - (highs[whole] < complement ? low : rests[whole]);
        double dependence = covariances.sum(key, part.count(), highs);
        // The difference must not be all rounding.
        if (dependence < gap && dependence < highs[whole] / 2) {
            low = highs[whole] - dependence;
            gap = dependence;
        }
        return new Masses(low, rests[whole], Math.max(gap, Masses.times(larger, Math.ulp(1.0))), 0);
    }

    private void boundAny(int[] literals, int from, int to, boolean independent, int result) {
        double high = 0;
        double rest = 1;
        boolean multiplies = independent || circuit.isUnate;
        for (int i = from; i < to; i++) {
            int literal = literals[i];
            if (world.isFalse(literal)) {
                continue;
            }
            if (multiplies) {
                high += Masses.times(rest, highs[literal]);
                rest = Masses.times(rest, rests[literal]);
            } else {
                high += highs[literal];
            }
        }
        // A difference near 0 is all rounding.
        boolean isVacuous = !multiplies && high > Tuning.NEARLY_SURE;
        highs[result] = isVacuous ? 1 : high;
        rests[result] = multiplies ? rest : isVacuous ? 0 : 1 - high;
    }

    private void boundNone(int gate, boolean independent) {
        double high = 1;
        double rest = 0;
        for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1]; wire++) {
            int literal = cone.inputs[wire] ^ 1;
            if (world.isTrue(literal)) {
                continue;
            }
            if (independent) {
                rest += Masses.times(high, rests[literal]);
                high = Masses.times(high, highs[literal]);
            } else {
                rest = Math.max(rest, rests[literal]);
                high = Math.min(high, highs[literal]);
            }
        }
        highs[2 * gate + 1] = high;
        rests[2 * gate + 1] = rest;
    }

    /** Returns the probability of an event that implies an open literal, and reads only choices not used so far. */
    private double atLeast(int literal, int depth) {
        int node = literal >> 1;
        int choice = circuit.choices[node];
        if (used[choice] == turn || depth > MAX_DEPTH) {
            complement = 1;
            return 0;
        }
        used[choice] = turn;
        if (cone.isLeaf(node)) {
            taken.add(choice);
            complement = circuit.weights[literal ^ 1];
            return circuit.weights[literal];
        }
        return Circuit.isNegated(literal)
                ? atLeastNone(node, depth + 1)
                : atLeastAny(cone.inputs, cone.starts[node], cone.starts[node + 1], depth + 1);
    }

    private double atLeastAny(int[] literals, int from, int to, int depth) {
        double low = 0;
        double rest = 1;
        for (int i = from; i < to; i++) {
            if (!world.isFalse(literals[i])) {
                low += Masses.times(rest, atLeast(literals[i], depth));
                rest = Masses.times(rest, complement);
            }
        }
        complement = rest;
        return low;
    }

    /** A conjunction that comes to nothing gives its choices back. */
    private double atLeastNone(int gate, int depth) {
        int before = taken.size();
        double low = 1;
        double rest = 0;
        for (int wire = cone.starts[gate]; wire < cone.starts[gate + 1] && low > 0; wire++) {
            if (!world.isFalse(cone.inputs[wire])) {
                double factor = atLeast(cone.inputs[wire] ^ 1, depth);
                rest += Masses.times(low, complement);
                low = Masses.times(low, factor);
            }
        }
        while (low == 0 && taken.size() > before) {
            used[taken.pop()] = 0;
        }
        complement = low == 0 ? 1 : rest;
        return low;
    }
}
