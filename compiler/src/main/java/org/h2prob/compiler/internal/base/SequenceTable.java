package org.h2prob.compiler.internal.base;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;

/**
 * Numbers sequences of ints from 0 in the order in which they are first seen, and keeps them in one flat array. A
 * sequence is {@link #add added} a value at a time and then {@link #finish}ed, or {@link #intern}ed at once.
 */
public final class SequenceTable {
    public static final int ABSENT = -1;

    private static final int FIRST_SLOTS = 32;

    /** A budget does not count smaller arrays, so their memory must not be given back to it. */
    private static final int LEAST_RESERVED_BYTES = 512;

    private final Budget budget;
    private int[] values = new int[32];
    private int[] starts = new int[16];

    /** An open-addressing set, in pairs: a number plus one, and its sequence's hash. */
    private int[] slots = new int[FIRST_SLOTS];

    private int size;
    private int end;
    private int hash;
    private long work;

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
        return values[starts[sequence] + index];
    }

    public int[] get(int sequence) {
        return Arrays.copyOfRange(values, starts[sequence], starts[sequence + 1]);
    }

    public void add(int value) {
        if (end == values.length) {
            values = budget.grow(values, end + 1L);
        }
        values[end++] = value;
        hash = 0x9E3779B1 * (hash ^ hash >>> 15) + value + 1;
    }

    /** Returns the number of the sequence that was added, which is the old {@link #size} if it is new. */
    public int finish() {
        return lookUp(true);
    }

    /** Returns the number of the sequence that was added, or {@link #ABSENT}, and does not keep it. */
    public int find() {
        return lookUp(false);
    }

    public int intern(IntVector sequence) {
        for (int i = 0; i < sequence.size(); i++) {
            add(sequence.get(i));
        }
        return finish();
    }

    public int intern(int first, int second) {
        add(first);
        add(second);
        return finish();
    }

    private int lookUp(boolean keep) {
        work += 1 + ((end - starts[size]) >> 4);
        if (work > 4096) {
            work = 0;
            budget.check();
        }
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
        if (!keep) {
            end = starts[size];
            return ABSENT;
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

    /** Forgets all sequences, in a time proportional to their number. */
    public void clear() {
        if (slots.length > Math.max(FIRST_SLOTS, 16 * size)) {
            replaceSlots(FIRST_SLOTS);
        } else {
            Arrays.fill(slots, 0);
        }
        size = 0;
        end = 0;
    }

    private void rehash() {
        int[] old = slots;
        replaceSlots(2L * old.length);
        for (int from = 0; from < old.length; from += 2) {
            if (old[from] != 0) {
                int slot = (2 * old[from + 1]) & (slots.length - 1);
                while (slots[slot] != 0) {
                    slot = (slot + 2) & (slots.length - 1);
                }
                slots[slot] = old[from];
                slots[slot + 1] = old[from + 1];
            }
        }
    }

    private void replaceSlots(long length) {
        long oldBytes = (long) Integer.BYTES * slots.length;
        slots = budget.ints(length);
        budget.release(oldBytes >= LEAST_RESERVED_BYTES ? oldBytes : 0);
    }
}
