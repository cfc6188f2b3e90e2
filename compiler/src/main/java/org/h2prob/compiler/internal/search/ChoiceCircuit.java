package org.h2prob.compiler.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.SourceLineage;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.cone.Flattening;
import org.h2prob.compiler.internal.solve.Task;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.jspecify.annotations.Nullable;

/**
 * A cone whose leaves are outcomes of independent <em>choices</em>. A leaf on its own is a choice between true and
 * false. The rows of a block are one choice, of one of them or of none. Immutable.
 */
final class ChoiceCircuit {
    /** The most nodes that are read to see whether the inputs of a gate are independent. */
    private static final int INDEPENDENCE_STEPS = 64;

    final Cone cone;

    /** For each literal of a leaf, its probability. */
    final double[] weights;

    /** For each leaf, the first leaf of its choice, and the next in a ring of them all. */
    final int[] choices;

    final int[] siblings;

    /** For the first leaf of each choice, the probability that none of its leaves is true. */
    final double[] nones;

    /** The gates whose inputs are known to share no choice. */
    final BitSet independent = new BitSet();

    /** Whether each leaf can only ever help the output, or only ever harm it, and none excludes another. */
    final boolean isUnate;

    /** For each literal, 1 if the output grows with it. */
    private final byte[] read;

    private ChoiceCircuit(Cone cone, Weights variables, @Nullable RowWeights rows, Budget budget) {
        this.cone = cone;
        weights = budget.doubles(2L * cone.size);
        choices = budget.ints(cone.size);
        siblings = budget.ints(cone.size);
        nones = budget.doubles(cone.size);
        read = budget.bytes(2L * cone.size);
        LeafWeights leaves = new LeafWeights(cone.binding.leaves(), variables, budget);
        for (int node = 0; node < cone.size; node++) {
            choices[node] = node;
            siblings[node] = node;
            if (cone.isLeaf(node)) {
                // A formula's weight of 0 may be one that has underflowed.
                double least = cone.literals[node] < 2 * cone.binding.leaves().variableCount() ? 0 : Double.MIN_NORMAL;
                weights[2 * node] = Math.max(least, leaves.of(cone.literals[node]));
                weights[2 * node + 1] = Math.max(least, leaves.of(cone.literals[node] ^ 1));
                nones[node] = weights[2 * node + 1];
            }
        }
        isUnate = (rows == null || !groupBlocks(rows, budget)) && hasOnePolarity();
        findIndependentGates(budget);
    }

    /** Returns the output of a task, multiplied out where that is possible, and with its blocks as they were given. */
    static ChoiceCircuit of(Task<?> task, Budget budget) {
        SourceLineage source = task.circuit().source();
        OneHot own = source == null ? null : source.oneHot(task.output(), budget);
        if (own == null || own.rows().isUnconstrained()) {
            return of(task.cone(), task.circuit().weights(), budget);
        }
        RowWeights rows = own.rows();
        Cone cone = new ConeExtractor(own.lineage(), budget)
                .keeping(row -> rows.nones()[row] != RowWeights.ALONE)
                .extract(own.lineage().output(), budget);
        return new ChoiceCircuit(cone, rows.weights(), rows, budget);
    }

    /** Returns a cone over independent variables, multiplied out where that is possible. */
    static ChoiceCircuit of(Cone cone, Weights weights, Budget budget) {
        Cone flat = Flattening.of(cone, budget);
        return new ChoiceCircuit(flat == null ? cone : flat, weights, null, budget);
    }

    /** Returns whether there is a block. */
    private boolean groupBlocks(RowWeights rows, Budget budget) {
        int[] firsts = budget.ints(rows.weights().present().length);
        Arrays.fill(firsts, -1);
        for (int leaf = 0; leaf < cone.size; leaf++) {
            int row = cone.literals[leaf] >> 1;
            if (cone.isLeaf(leaf) && row < rows.count() && rows.nones()[row] != RowWeights.ALONE) {
                int none = rows.nones()[row];
                int first = firsts[none] < 0 ? leaf : firsts[none];
                firsts[none] = first;
                choices[leaf] = first;
                siblings[leaf] = siblings[first];
                siblings[first] = leaf;
                nones[first] = rows.weights().present()[none];
            }
        }
        Arrays.stream(firsts).filter(first -> first >= 0).forEach(this::weighAbsence);
        return !rows.isUnconstrained();
    }

    /** A row is absent if none or another is chosen. Only for the likeliest could a subtraction lose digits. */
    private void weighAbsence(int first) {
        double largest = 0;
        double others = nones[first];
        int leaf = first;
        do {
            others += Math.min(largest, weights[2 * leaf]);
            largest = Math.max(largest, weights[2 * leaf]);
            leaf = siblings[leaf];
        } while (leaf != first);
        do {
            weights[2 * leaf + 1] = others + (largest - weights[2 * leaf]);
            leaf = siblings[leaf];
        } while (leaf != first);
    }

    /** Returns the literal of a node that can only help the output, if the circuit is unate. */
    int helpingLiteral(int node) {
        return 2 * node + read[2 * node + 1];
    }

    private boolean hasOnePolarity() {
        read[2 * cone.output()] = 1;
        for (int node = cone.output(); node >= 0; node--) {
            if (read[2 * node] != 0 && read[2 * node + 1] != 0) {
                return false;
            }
            for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                read[cone.inputs[wire] ^ read[2 * node + 1]] = 1;
            }
        }
        return true;
    }

    private void findIndependentGates(Budget budget) {
        int[] seenBy = budget.ints(cone.size);
        IntVector stack = new IntVector(budget);
        for (int gate = 1; gate < cone.size; gate++) {
            stack.clear();
            stack.add(gate);
            int steps = INDEPENDENCE_STEPS + cone.inputCount(gate);
            while (steps >= 0 && !stack.isEmpty()) {
                int node = stack.pop();
                steps = seenBy[choices[node]] == gate ? -1 : steps - cone.inputCount(node);
                seenBy[choices[node]] = gate;
                for (int wire = cone.starts[node]; steps >= 0 && wire < cone.starts[node + 1]; wire++) {
                    stack.add(cone.inputs[wire] >> 1);
                }
            }
            independent.set(gate, steps >= 0);
            budget.tick(gate);
        }
    }
}
