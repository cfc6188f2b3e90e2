package org.h2prob.compiler.internal.questions;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.nnf.NnfCircuits;

/**
 * Copies what a monotone circuit's output reads, with each conjunction as a balanced tree of pairs, so that a search
 * joins two lists at a time and copies a set only log times.
 *
 * <p>A self-join makes gates such as (a ∧ g) ∧ (b ∧ g), whose sides overlap and so have no good bound. Where a few nested
 * conjunctions repeat an input, they become one that does not.
 */
final class BinaryConjunctions {
    private static final int MAX_NESTED_INPUTS = 16;

    private BinaryConjunctions() {}

    static Circuit of(Circuit circuit, Budget budget) {
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(circuit.variableCount());
        int output = Circuit.node(circuit.output());
        if (output == Circuit.node(Circuit.FALSE)) {
            return builder.build(circuit.output());
        }
        BitSet read = NnfCircuits.reachable(circuit);
        int[] copies = budget.ints(output + 1L);
        IntArrayList inputs = new IntArrayList();
        for (int literal = read.nextSetBit(0); literal >= 0; literal = read.nextSetBit(literal + 1)) {
            if (Circuit.isNegated(literal)) {
                throw new IllegalArgumentException("A circuit with negation has no witnesses");
            }
            int node = Circuit.node(literal);
            if (!circuit.isGate(node)) {
                copies[node] = builder.variable(circuit.variable(node));
                continue;
            }
            boolean isConjunction = circuit.kind(node) == Circuit.Kind.AND;
            if (!isConjunction || !flatten(circuit, node, inputs)) {
                inputs.clear();
                addInputs(circuit, node, inputs);
            }
            inputs.replaceAll(input -> copies[input]);
            copies[node] = isConjunction
                    ? conjunction(builder, inputs, 0, inputs.size())
                    : builder.orRange(inputs.elements(), 0, inputs.size());
        }
        return builder.build(copies[output]);
    }

    /** Lists the different inputs of a few nested conjunctions, and returns whether any was repeated. */
    private static boolean flatten(Circuit circuit, int gate, IntArrayList inputs) {
        inputs.clear();
        inputs.add(gate);
        int room = MAX_NESTED_INPUTS;
        int kept = 0;
        boolean repeats = false;
        for (int i = 0; i < inputs.size(); i++) {
            int node = inputs.getInt(i);
            if (circuit.kind(node) == Circuit.Kind.AND && circuit.inputCount(node) <= room) {
                room -= circuit.inputCount(node);
                addInputs(circuit, node, inputs);
            } else if (inputs.indexOf(node) < kept) {
                repeats = true;
            } else {
                inputs.set(kept++, node);
            }
        }
        inputs.size(kept);
        return repeats;
    }

    private static void addInputs(Circuit circuit, int gate, IntArrayList inputs) {
        for (int i = 0; i < circuit.inputCount(gate); i++) {
            inputs.add(Circuit.node(circuit.input(gate, i)));
        }
    }

    private static int conjunction(Circuit.Builder builder, IntArrayList inputs, int from, int to) {
        int middle = (from + to) >>> 1;
        return to - from == 1
                ? inputs.getInt(from)
                : builder.and(conjunction(builder, inputs, from, middle), conjunction(builder, inputs, middle, to));
    }
}
