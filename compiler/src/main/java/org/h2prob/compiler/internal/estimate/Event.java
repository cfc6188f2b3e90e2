package org.h2prob.compiler.internal.estimate;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * A circuit over random variables that are numbered without gaps, none of which is impossible.
 *
 * @param groups for each variable, the first of the run of variables that it excludes and is excluded by; groups are
 *     independent
 */
record Event(Circuit circuit, double[] probabilities, int[] groups) {
    private static final int BYTES_PER_NODE = 48;

    /** Copies what the output reads, in time that does not depend on the rest of the circuit. */
    static Event of(Circuit circuit, double[] probabilities, int @Nullable [] blocks, Budget budget) {
        try (Budget scope = budget.scope()) {
            Int2IntOpenHashMap copies = new Int2IntOpenHashMap();
            int[] nodes = cone(circuit, copies, scope);
            long[] keys = scope.longs(nodes.length);
            int count = 0;
            for (int node : nodes) {
                if (circuit.kind(node) == Circuit.Kind.VARIABLE && probabilities[circuit.variable(node)] > 0) {
                    int variable = circuit.variable(node);
                    // Blocks come last, and other variables keep their order, which tends to keep tables apart.
                    long group = blocks == null || blocks[variable] < 0
                            ? -1L - Integer.MAX_VALUE + variable
                            : blocks[variable];
                    keys[count++] = group << 32 | node;
                }
            }
            Arrays.sort(keys, 0, count);
            Circuit.Builder copy = Circuit.builder(budget);
            double[] kept = budget.doubles(count);
            int[] groups = budget.ints(count);
            for (int i = 0; i < count; i++) {
                kept[i] = probabilities[circuit.variable((int) keys[i])];
                groups[i] = i > 0 && keys[i] >> 32 == keys[i - 1] >> 32 ? groups[i - 1] : i;
                copies.put((int) keys[i], kept[i] == 1 && keys[i] < 0 ? Circuit.TRUE : copy.variable(i));
            }
            int[] inputs = new int[16];
            for (int node : nodes) {
                if (circuit.isGate(node)) {
                    inputs = scope.grow(inputs, circuit.inputCount(node));
                    for (int i = 0; i < circuit.inputCount(node); i++) {
                        inputs[i] = copyOf(circuit.input(node, i), copies);
                    }
                    copies.put(node, gateLike(circuit, node, inputs, copy));
                }
            }
            return new Event(copy.build(copyOf(circuit.output(), copies)), kept, groups);
        }
    }

    /** Adds a gate of the same kind and as many inputs as a gate of another circuit. */
    static int gateLike(Circuit circuit, int gate, int[] inputs, Circuit.Builder builder) {
        int count = circuit.inputCount(gate);
        return circuit.kind(gate) == Circuit.Kind.AND
                ? builder.andRange(inputs, 0, count)
                : builder.orRange(inputs, 0, count);
    }

    boolean isConstant() {
        return Circuit.node(circuit.output()) == 0;
    }

    boolean isMonotone() {
        for (int node = 1; node < circuit.size(); node++) {
            for (int i = 0; i < circuit.inputCount(node); i++) {
                if (Circuit.isNegated(circuit.input(node, i))) {
                    return false;
                }
            }
        }
        return !Circuit.isNegated(circuit.output());
    }

    /** Returns the nodes that the output reads, in ascending order, and maps each to false. */
    private static int[] cone(Circuit circuit, Int2IntOpenHashMap seen, Budget budget) {
        int[] nodes = {Circuit.node(circuit.output())};
        int count = 1;
        for (int next = 0; next < count; next++) {
            for (int i = 0; i < circuit.inputCount(nodes[next]); i++) {
                int input = Circuit.node(circuit.input(nodes[next], i));
                if (!seen.containsKey(input)) {
                    if (count % 1024 == 0) {
                        budget.reserve(1024 * BYTES_PER_NODE);
                        budget.check();
                    }
                    seen.put(input, Circuit.FALSE);
                    nodes = budget.grow(nodes, count + 1L);
                    nodes[count++] = input;
                }
            }
        }
        IntArrays.radixSort(nodes, 0, count);
        return Arrays.copyOf(nodes, count);
    }

    private static int copyOf(int literal, Int2IntOpenHashMap copies) {
        return copies.get(Circuit.node(literal)) ^ (literal & 1);
    }
}
