package org.h2prob.compiler.internal.estimate;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Finds the AND gates whose inputs may not be independent, because two of them read the same group of variables.
 *
 * <p>Most gates are cleared by the range of groups below each input. The others are decided for 64 groups a pass, among
 * the groups that the output reaches in two ways. If that would take too long, they all stay suspects.
 */
final class Overlaps {
    private static final long MAX_WORK = 300_000_000;

    private Overlaps() {}

    /** Returns a set of AND gates outside which every AND gate that the output reads is decomposable. */
    static BitSet of(SampledCircuit event, Budget budget) {
        try (Budget scope = budget.scope()) {
            Circuit circuit = event.circuit();
            BitSet suspects = withOverlappingRanges(event, scope);
            if (suspects.isEmpty()) {
                return suspects;
            }
            int[] numbers = scope.ints(event.groups().length);
            int shared = numberSharedGroups(event, numbers, scope);
            int passes = (shared + Long.SIZE - 1) / Long.SIZE;
            if (3L * passes * circuit.size() > MAX_WORK) {
                return suspects;
            }
            BitSet overlapping = new BitSet();
            long[] reads = scope.longs(circuit.size());
            for (int pass = 0; pass < passes; pass++) {
                for (int node = 1; node < circuit.size(); node++) {
                    long read = 0;
                    long twice = 0;
                    if (!circuit.isGate(node)) {
                        int number = numbers[event.groups()[circuit.variable(node)]];
                        read = number >> 6 == pass ? 1L << number : 0;
                    }
                    for (int i = 0; i < circuit.inputCount(node); i++) {
                        long below = reads[Circuit.node(circuit.input(node, i))];
                        twice |= read & below;
                        read |= below;
                    }
                    reads[node] = read;
                    if (twice != 0 && suspects.get(node)) {
                        overlapping.set(node);
                    }
                }
                budget.check();
            }
            return overlapping;
        }
    }

    private static BitSet withOverlappingRanges(SampledCircuit event, Budget budget) {
        Circuit circuit = event.circuit();
        BitSet suspects = new BitSet();
        int[] lows = budget.ints(circuit.size());
        int[] highs = budget.ints(circuit.size());
        for (int node = 1; node < circuit.size(); node++) {
            lows[node] = circuit.isGate(node) ? Integer.MAX_VALUE : event.groups()[circuit.variable(node)];
            highs[node] = circuit.isGate(node) ? -1 : lows[node];
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int input = Circuit.node(circuit.input(node, i));
                if (circuit.kind(node) == Circuit.Kind.AND
                        && lows[input] <= highs[node]
                        && lows[node] <= highs[input]) {
                    suspects.set(node);
                }
                lows[node] = Math.min(lows[node], lows[input]);
                highs[node] = Math.max(highs[node], highs[input]);
            }
            budget.tick(node);
        }
        return suspects;
    }

    /** Numbers the groups with two or more paths from the output, gives the others -1, and returns how many there are. */
    private static int numberSharedGroups(SampledCircuit event, int[] numbers, Budget budget) {
        Circuit circuit = event.circuit();
        byte[] paths = budget.bytes(circuit.size());
        paths[Circuit.node(circuit.output())] = 1;
        for (int node = circuit.size() - 1; node > 0; node--) {
            if (!circuit.isGate(node)) {
                numbers[event.groups()[circuit.variable(node)]] += paths[node];
            }
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int input = Circuit.node(circuit.input(node, i));
                paths[input] = (byte) Math.min(2, paths[input] + paths[node]);
            }
        }
        int count = 0;
        for (int group = 0; group < numbers.length; group++) {
            numbers[group] = numbers[group] > 1 ? count++ : -1;
        }
        return count;
    }
}
