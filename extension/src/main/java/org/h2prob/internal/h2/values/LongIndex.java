package org.h2prob.internal.h2.values;

import org.h2prob.compiler.Budget;

/**
 * Numbers longs from 0 up, in the order in which they first come.
 *
 * <p>Keys and row ids are mostly small and dense, so those up to a few times the count index an array, with no hashing
 * and, if they come in order, no cache misses. The others go to an open-addressed table.
 */
public final class LongIndex {
    public static final int ABSENT = -1;

    private static final int MAX_SPARSENESS = 4;
    private static final int ALWAYS_DIRECT = 64;
    private static final int[] EMPTY = {};

    private final Budget budget;
    private long[] keys = new long[8];
    private int size;
    private long expected;

    // Both tables hold a key's number plus one.
    private int[] direct = EMPTY;
    private int[] slots = EMPTY;
    private int hashed;
    private long leastHashed = Long.MAX_VALUE;

    public LongIndex(Budget budget) {
        this.budget = budget;
    }

    /** Announces about how many keys are coming, so that dense ones are seen as such in whatever order they come. */
    public void expect(long count) {
        expected = Math.max(expected, count);
    }

    public int size() {
        return size;
    }

    public long key(int number) {
        return keys[number];
    }

    /** Returns the number of a key, or {@link #ABSENT}. */
    public int find(long key) {
        if (key >= 0 && key < direct.length && direct[(int) key] != 0) {
            return direct[(int) key] - 1;
        }
        // The array may have grown past a key since it was hashed.
        return key < leastHashed ? ABSENT : hashed == 0 ? ABSENT : slots[slot(key)] - 1;
    }

    /** Returns the number of a key, giving it the next one if it is new. */
    public int number(long key) {
        int number = find(key);
        return number != ABSENT ? number : add(key);
    }

    private int add(long key) {
        if (size == keys.length) {
            keys = budget.grow(keys, size + 1L);
        }
        keys[size++] = key;
        if (key >= 0 && key < Math.max(direct.length, ALWAYS_DIRECT + MAX_SPARSENESS * (expected + size))) {
            direct = budget.grow(direct, key + 1);
            direct[(int) key] = size;
        } else {
            if (2L * ++hashed > slots.length) {
                rehash();
            }
            slots[slot(key)] = size;
            leastHashed = Math.min(leastHashed, key);
        }
        return size - 1;
    }

    private int slot(long key) {
        int mask = slots.length - 1;
        long mixed = (key ^ key >>> 32) * 0x9E3779B97F4A7C15L;
        int slot = (int) (mixed >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
            slot = slot + 1 & mask;
        }
        return slot;
    }

    private void rehash() {
        int[] old = slots;
        slots = budget.ints(Math.max(16, 2L * old.length));
        for (int entry : old) {
            if (entry != 0) {
                slots[slot(keys[entry - 1])] = entry;
            }
        }
        budget.release((long) old.length * Integer.BYTES);
    }
}
