package org.h2prob.compiler.internal.cnf.pswidth;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;

/** Numbers distinct bit sets of one length, in the order in which they come. */
final class SetFamily {
    private final int words;
    private final Budget budget;
    private long[] sets = new long[0];

    /** Open addressing; an entry is a set's number plus one. */
    private int[] table = new int[4];

    private int size;
    private long reserved;

    SetFamily(int words, Budget budget) {
        this.words = words;
        this.budget = budget;
    }

    int size() {
        return size;
    }

    long word(int set, int index) {
        return sets[set * words + index];
    }

    /** Returns the number of the set, which is copied if it is new. */
    int add(long[] set) {
        int slot = hash(set, 0) & (table.length - 1);
        for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
            int start = (table[slot] - 1) * words;
            if (Arrays.equals(sets, start, start + words, set, 0, words)) {
                return table[slot] - 1;
            }
        }
        if ((size + 1L) * words > sets.length) {
            grow();
        }
        System.arraycopy(set, 0, sets, size * words, words);
        table[slot] = ++size;
        if (2 * size > table.length) {
            rehash();
        }
        return size - 1;
    }

    private void rehash() {
        table = new int[2 * table.length];
        for (int set = 0; set < size; set++) {
            int slot = hash(sets, set * words) & (table.length - 1);
            while (table[slot] != 0) {
                slot = (slot + 1) & (table.length - 1);
            }
            table[slot] = set + 1;
        }
    }

    private int hash(long[] array, int start) {
        long hash = 0;
        for (int i = start; i < start + words; i++) {
            hash = HashCommon.mix(hash + array[i]);
        }
        return (int) hash;
    }

    /** Doubles the room for sets, and reserves for the table that goes with them. */
    private void grow() {
        long capacity = Math.max(2, 2L * size);
        long bytes = capacity * (Long.BYTES * (long) words + 2 * Integer.BYTES);
        if (capacity * words > 1 << 29) {
            throw new LimitExceededException("A node of the branch decomposition has over " + size + " projections");
        }
        budget.reserve(bytes);
        sets = Arrays.copyOf(sets, (int) capacity * words);
        budget.release(reserved);
        reserved = bytes;
    }

    /** Frees the sets. The family must not be used again. */
    void discard() {
        sets = new long[0];
        table = new int[0];
        budget.release(reserved);
    }
}
