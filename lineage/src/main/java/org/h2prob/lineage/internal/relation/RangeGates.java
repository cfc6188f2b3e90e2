package org.h2prob.lineage.internal.relation;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/** Disjunctions of ranges of a sequence, each over O(log n) shared gates of a segment tree that is built on demand. */
final class RangeGates {
    /** A range up to this long reads its labels directly, since that keeps the circuit's graph simplest. */
    private static final int SHORT = 16;

    private final int[] labels;
    private final RowLabels gates;

    /** The gate of each aligned block, at the position before its middle, or false if it is not made yet. */
    private final int[] blocks;

    private final int[] inputs = new int[2 * Integer.SIZE];

    RangeGates(int[] labels, RowLabels gates, Budget budget) {
        this.labels = labels;
        this.gates = gates;
        this.blocks = budget.ints(labels.length);
    }

    int or(int from, int to) {
        int count = 0;
        int position = from;
        while (position < to) {
            int length = to - from <= SHORT ? 1 : Integer.lowestOneBit(position | Integer.highestOneBit(to - position));
            inputs[count++] = block(position, length);
            position += length;
        }
        return gates.or(inputs, 0, count);
    }

    private int block(int from, int length) {
        if (length == 1) {
            return labels[from];
        }
        int half = length / 2;
        if (blocks[from + half - 1] == Circuit.FALSE) {
            blocks[from + half - 1] = gates.or(block(from, half), block(from + half, half));
        }
        return blocks[from + half - 1];
    }
}
