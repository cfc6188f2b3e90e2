package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Numbers sequences of ints from 0, equal ones alike. A sequence is {@link #add added} and then {@link #finish}ed. */
final class Interner {
    private static final int FIRST_SLOTS = 128;

    private final Budget budget;
    private int[] values = new int[64];
    private int[] starts = new int[32];

    /** An open-addressing set, in pairs: a number plus one, and its sequence's hash. */
    private int[] slots = new int[FIRST_SLOTS];

    private int size;
    private int end;
    private int hash;

    Interner(Budget budget) {
        this.budget = budget;
    }

    int size() {
        return size;
    }

    void add(int value) {
        if (end == values.length) {
            values = budget.grow(values, end + 1L);
        }
        values[end++] = value;
        hash = 0x9E3779B1 * hash + value + 1;
    }

    /** Returns the number of the sequence, which is the old {@link #size} if it is new. */
    int finish() {
        int own = HashCommon.mix(hash);
        hash = 0;
        int slot = (2 * own) & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 2) & (slots.length - 1)) {
            int other = slots[slot] - 1;
            if (slots[slot + 1] == own
                    && Arrays.equals(values, starts[other], starts[other + 1], values, starts[size], end)) {
                end = starts[size];
                return other;
            }
        }
        starts = budget.grow(starts, size + 2L);
        starts[++size] = end;
        slots[slot] = size;
        slots[slot + 1] = own;
        if (4 * size > slots.length) {
            rehash();
        }
        return size - 1;
    }

    int[] get(int number) {
        return Arrays.copyOfRange(values, starts[number], starts[number + 1]);
    }

    void clear() {
        if (slots.length > FIRST_SLOTS) {
            budget.release((long) Integer.BYTES * slots.length);
            slots = budget.ints(FIRST_SLOTS);
        }
        Arrays.fill(slots, 0);
        size = 0;
        end = 0;
    }

    private void rehash() {
        int[] old = slots;
        slots = budget.ints(2L * old.length);
        for (int from = 0; from < old.length; from += 2) {
            int slot = (2 * old[from + 1]) & (slots.length - 1);
            while (old[from] != 0 && slots[slot] != 0) {
                slot = (slot + 2) & (slots.length - 1);
            }
            if (old[from] != 0) {
                slots[slot] = old[from];
                slots[slot + 1] = old[from + 1];
            }
        }
        budget.release((long) Integer.BYTES * old.length);
    }
}
