package org.h2prob.compiler.internal.estimate;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.jspecify.annotations.Nullable;

/**
 * Makes a monotone circuit decomposable by multiplying out the AND gates whose inputs overlap. Each becomes a DNF, with
 * no variable twice in a term and no term that needs two variables of one group. All other gates stay as they are.
 */
final class Expansion {
    /** The most literals and terms to list. */
    private static final double MAX_SIZE = 8_000_000;

    private static final int BYTES_PER_UNIT = 40;

    private final SampledCircuit event;
    private final Circuit circuit;
    private final Budget scratch;

    /** The DNF of a node is the range of {@link #terms} from its start to its end: each term's length, then its variables. */
    private final int[] starts;

    private final int[] ends;
    private int[] terms = new int[64];
    private int length;

    private Expansion(SampledCircuit event, Budget scratch) {
        this.event = event;
        this.circuit = event.circuit();
        this.scratch = scratch;
        starts = scratch.ints(circuit.size());
        ends = scratch.ints(circuit.size());
    }

    /** Returns the same event with decomposable AND gates only, or null if that would be too large. */
    static @Nullable SampledCircuit of(SampledCircuit event, BitSet overlapping, Budget budget) {
        Circuit circuit = event.circuit();
        BitSet kept = new BitSet();
        BitSet listed = new BitSet();
        kept.set(Circuit.node(circuit.output()));
        for (int node = circuit.size() - 1; node > 0; node--) {
            if (kept.get(node) && overlapping.get(node)) {
                listed.set(node);
            }
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int input = Circuit.node(circuit.input(node, i));
                if (listed.get(node)) {
                    listed.set(input);
                }
                if (kept.get(node) && !overlapping.get(node)) {
                    kept.set(input);
                }
            }
        }
        double size = size(circuit, listed, budget);
        if (!(size <= MAX_SIZE) || !budget.allows((long) (size * BYTES_PER_UNIT))) {
            return null;
        }
        try (Budget scratch = budget.scope()) {
            Expansion expansion = new Expansion(event, scratch);
            listed.stream().forEach(expansion::list);
            return expansion.rebuild(kept, overlapping, Circuit.builder(budget));
        }
    }

    /** Returns a bound on the length of all DNFs together. */
    private static double size(Circuit circuit, BitSet listed, Budget budget) {
        try (Budget scope = budget.scope()) {
            double[] counts = scope.doubles(circuit.size());
            double[] literals = scope.doubles(circuit.size());
            double size = 0;
            for (int node = listed.nextSetBit(0); node >= 0; node = listed.nextSetBit(node + 1)) {
                boolean or = circuit.kind(node) == Circuit.Kind.OR;
                counts[node] = or ? 0 : 1;
                literals[node] = circuit.isGate(node) ? 0 : 1;
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    int input = Circuit.node(circuit.input(node, i));
                    literals[node] = or
                            ? literals[node] + literals[input]
                            : literals[node] * counts[input] + literals[input] * counts[node];
                    counts[node] = or ? counts[node] + counts[input] : counts[node] * counts[input];
                }
                size += counts[node] + literals[node];
            }
            return size;
        }
    }

    private void list(int node) {
        int start = length;
        if (!circuit.isGate(node)) {
            terms = scratch.grow(terms, length + 2L);
            terms[length++] = 1;
            terms[length++] = circuit.variable(node);
        }
        for (int i = 0; i < circuit.inputCount(node); i++) {
            int input = Circuit.node(circuit.input(node, i));
            if (i == 0 || circuit.kind(node) == Circuit.Kind.OR) {
                terms = scratch.grow(terms, (long) length + ends[input] - starts[input]);
                System.arraycopy(terms, starts[input], terms, length, ends[input] - starts[input]);
                length += ends[input] - starts[input];
            } else {
                multiply(start, input);
            }
        }
        starts[node] = start;
        ends[node] = length;
        scratch.tick(node);
    }

    /** Replaces the terms from {@code start} on by their products with those of a node. */
    private void multiply(int start, int node) {
        int end = length;
        for (int a = start; a < end; a += terms[a] + 1) {
            for (int b = starts[node]; b < ends[node]; b += terms[b] + 1) {
                appendUnion(a, b);
            }
        }
        System.arraycopy(terms, end, terms, start, length - end);
        length -= end - start;
    }

    private void appendUnion(int a, int b) {
        terms = scratch.grow(terms, length + 1L + terms[a] + terms[b]);
        int end = length + 1;
        int i = 1;
        int j = 1;
        while (i <= terms[a] || j <= terms[b]) {
            int left = i <= terms[a] ? terms[a + i] : Integer.MAX_VALUE;
            int right = j <= terms[b] ? terms[b + j] : Integer.MAX_VALUE;
            int variable = Math.min(left, right);
            i += left == variable ? 1 : 0;
            j += right == variable ? 1 : 0;
            if (end > length + 1 && event.groups()[terms[end - 1]] == event.groups()[variable]) {
                return;
            }
            terms[end++] = variable;
        }
        terms[length] = end - length - 1;
        length = end;
    }

    private SampledCircuit rebuild(BitSet kept, BitSet overlapping, Circuit.Builder builder) {
        int[] copies = scratch.ints(circuit.size());
        int[] inputs = new int[16];
        for (int node = kept.nextSetBit(0); node >= 0; node = kept.nextSetBit(node + 1)) {
            if (!circuit.isGate(node)) {
                copies[node] = builder.variable(circuit.variable(node));
            } else if (overlapping.get(node)) {
                int count = 0;
                for (int term = starts[node]; term < ends[node]; term += terms[term] + 1) {
                    inputs = scratch.grow(inputs, (long) count + terms[term]);
                    for (int i = 0; i < terms[term]; i++) {
                        inputs[count + i] = builder.variable(terms[term + 1 + i]);
                    }
                    inputs[count] = builder.andRange(inputs, count, count + terms[term]);
                    count++;
                }
                copies[node] = builder.orRange(inputs, 0, count);
            } else {
                inputs = scratch.grow(inputs, circuit.inputCount(node));
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    inputs[i] = copies[Circuit.node(circuit.input(node, i))];
                }
                copies[node] = CircuitCopy.gateLike(circuit, node, inputs, builder);
            }
        }
        return new SampledCircuit(
                builder.build(copies[Circuit.node(circuit.output())]), event.probabilities(), event.groups());
    }
}
