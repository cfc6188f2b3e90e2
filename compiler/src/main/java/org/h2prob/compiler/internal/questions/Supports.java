package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Proves, where it cheaply can, that the two inputs of a conjunction read no common variable.
 *
 * <p>The variables below each node are covered by a few intervals in some order of the variables; past that many, the
 * closest two merge. Two orders are tried: the variables' own, and that of a depth-first walk.
 */
final class Supports {
    private static final int INTERVALS = 3;

    private final Circuit circuit;

    /** For each node, ascending intervals packed as {@code from << 32 | to}, then zeros. */
    private final long[] covers;

    private final long[] merged = new long[2 * INTERVALS];

    private Supports(Circuit circuit, Budget budget) {
        this.circuit = circuit;
        this.covers = budget.longs((long) INTERVALS * circuit.size());
    }

    /** Returns gates whose inputs are sure to share no variable. */
    static BitSet disjointGates(Circuit circuit, Budget budget) {
        BitSet disjoint = new BitSet();
        try (Budget scope = budget.scope()) {
            Supports supports = new Supports(circuit, scope);
            int[] visits = visitingOrder(circuit, scope);
            supports.mark(disjoint, circuit::variable, scope);
            supports.mark(disjoint, node -> visits[node], scope);
        }
        return disjoint;
    }

    private static int[] visitingOrder(Circuit circuit, Budget budget) {
        int[] visits = budget.ints(circuit.size());
        int[] stack = {Circuit.node(circuit.output())};
        int count = 0;
        for (int depth = 1; depth > 0; ) {
            int node = stack[--depth];
            if (visits[node] == 0) {
                visits[node] = ++count;
                stack = budget.grow(stack, (long) depth + circuit.inputCount(node));
                for (int i = circuit.inputCount(node) - 1; i >= 0; i--) {
                    stack[depth++] = Circuit.node(circuit.input(node, i));
                }
                budget.tick(count);
            }
        }
        // Ranks among the variables alone, so that neighbours form one interval.
        int[] ranks = budget.ints(count + 1L);
        for (int node = 0; node < circuit.size(); node++) {
            ranks[visits[node]] = circuit.kind(node) == Circuit.Kind.VARIABLE ? 1 : 0;
        }
        for (int visit = 1; visit <= count; visit++) {
            ranks[visit] += ranks[visit - 1];
        }
        Arrays.setAll(visits, node -> ranks[visits[node]]);
        return visits;
    }

    private void mark(BitSet disjoint, IntUnaryOperator positionOfNode, Budget budget) {
        Arrays.fill(covers, 0);
        for (int node = 1; node < circuit.size(); node++) {
            if (!circuit.isGate(node)) {
                long position = positionOfNode.applyAsInt(node);
                covers[INTERVALS * node] = (position << Integer.SIZE) | (position + 1);
            }
            boolean overlaps = false;
            for (int i = 0; i < circuit.inputCount(node); i++) {
                overlaps |= absorb(node, Circuit.node(circuit.input(node, i)));
            }
            if (!overlaps) {
                disjoint.set(node);
            }
            budget.tick(node);
        }
    }

    /** Widens a gate's cover by an input's, and returns whether they overlapped. */
    private boolean absorb(int gate, int input) {
        System.arraycopy(covers, INTERVALS * gate, merged, 0, INTERVALS);
        System.arraycopy(covers, INTERVALS * input, merged, INTERVALS, INTERVALS);
        Arrays.sort(merged);
        int size = 0;
        for (long interval : merged) {
            if (interval != 0) {
                merged[size++] = interval;
            }
        }
        boolean overlaps = false;
        while (size > 1) {
            int closest = 1;
            for (int i = 2; i < size; i++) {
                closest = gapBefore(i) < gapBefore(closest) ? i : closest;
            }
            if (gapBefore(closest) > 0 && size <= INTERVALS) {
                break;
            }
            overlaps |= gapBefore(closest) < 0;
            int to = Math.max((int) merged[closest - 1], (int) merged[closest]);
            merged[closest - 1] = (merged[closest - 1] & -(1L << Integer.SIZE)) | to;
            System.arraycopy(merged, closest + 1, merged, closest, --size - closest);
        }
        Arrays.fill(merged, size, merged.length, 0);
        System.arraycopy(merged, 0, covers, INTERVALS * gate, INTERVALS);
        return overlaps;
    }

    private int gapBefore(int index) {
        return (int) (merged[index] >>> Integer.SIZE) - (int) merged[index - 1];
    }
}
