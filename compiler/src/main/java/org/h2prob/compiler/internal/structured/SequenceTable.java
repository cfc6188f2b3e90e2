package org.h2prob.compiler.internal.structured;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Numbers sequences of ints from 0 in the order in which they are first seen, and keeps them in one flat array. */
public final class SequenceTable {
    private final Budget budget;
    private final int[] pair = new int[2];
    private int[] pool = new int[32];
    private int[] starts = new int[16];
    private int size;
    private int lookUps;

    /** Open addressing. A slot is taken only if its sequence points back to it, so clearing costs nothing. */
    private int[] table = new int[16];

    private int[] slots = new int[16];

    public SequenceTable(Budget budget) {
        this.budget = budget;
    }

    public int size() {
        return size;
    }

    public int length(int sequence) {
        return starts[sequence + 1] - starts[sequence];
    }

    public int get(int sequence, int index) {
        return pool[starts[sequence] + index];
    }

    public void clear() {
        size = 0;
    }

    /** Returns the number of a sequence, which is the old {@link #size} if it is new. */
    public int intern(IntVector sequence) {
        return intern(sequence.array(), sequence.size());
    }

    /** As {@link #intern(IntVector)}. */
    public int intern(int first, int second) {
        pair[0] = first;
        pair[1] = second;
        return intern(pair, 2);
    }

    private int intern(int[] values, int length) {
        if (length > 1024) {
            budget.check();
        }
        budget.tick(lookUps++);
        int slot = hash(values, 0, length);
        for (; isTaken(slot); slot = (slot + 1) & (table.length - 1)) {
            int other = table[slot];
            if (Arrays.equals(pool, starts[other], starts[other + 1], values, 0, length)) {
                return other;
            }
        }
        pool = budget.grow(pool, (long) starts[size] + length);
        starts = budget.grow(starts, size + 2L);
        slots = budget.grow(slots, size + 1L);
        System.arraycopy(values, 0, pool, starts[size], length);
        starts[size + 1] = starts[size] + length;
        table[slot] = size;
        slots[size++] = slot;
        if (2L * size > table.length) {
            rehash();
        }
        return size - 1;
    }

    private boolean isTaken(int slot) {
        return table[slot] < size && slots[table[slot]] == slot;
    }

    private int hash(int[] values, int from, int to) {
        int hash = to - from;
        for (int i = from; i < to; i++) {
            hash = HashCommon.mix(hash + values[i]);
        }
        return hash & (table.length - 1);
    }

    private void rehash() {
        int oldLength = table.length;
        table = budget.ints(2L * oldLength);
        budget.release((long) Integer.BYTES * oldLength);
        int count = size;
        for (size = 0; size < count; size++) {
            int slot = hash(pool, starts[size], starts[size + 1]);
            while (isTaken(slot)) {
                slot = (slot + 1) & (table.length - 1);
            }
            table[slot] = size;
            slots[size] = slot;
        }
    }
}
