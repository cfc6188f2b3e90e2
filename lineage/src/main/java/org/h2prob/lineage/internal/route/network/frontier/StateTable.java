package org.h2prob.lineage.internal.route.network.frontier;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** A weight for each of some states of one length, which are numbered in the order in which they came. */
final class StateTable {
    private static final int MIN_SLOTS = 16;
    private static final int MAX_CACHED_SLOT_BITS = 15;
    private static final int QUEUE_LENGTH = 64;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final int words;
    private final Budget budget;

    /** Each state followed by the bits of its weight, so that both are in one cache line. */
    private long[] entries = {};

    /** An open-addressing set of numbers plus one. Only the first {@code 2^slotBits} slots are in use. */
    private int[] slots = {};

    private int slotBits;
    private int size;

    /** The entries that wait to go into a large table, with what {@link #flush} works in. */
    private long[] queue = {};

    private int queued;
    private int[] places = {};
    private long[] current = {};

    /** Keeps the compiler from dropping reads whose only purpose is to fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private long touched;

    StateTable(int words, Budget budget) {
        this.words = words;
        this.budget = budget;
    }

    /** Empties the table, with room for about this many states. */
    StateTable reset(int expected) {
        size = 0;
        queued = 0;
        clearSlots(Math.max(MIN_SLOTS, 3L * expected));
        return this;
    }

    StateTable copy(Budget scope) {
        StateTable copy = new StateTable(words, scope);
        copy.entries = scope.longs((long) size * (words + 1));
        System.arraycopy(entries, 0, copy.entries, 0, copy.entries.length);
        copy.slots = scope.ints(1L << slotBits);
        System.arraycopy(slots, 0, copy.slots, 0, copy.slots.length);
        copy.slotBits = slotBits;
        copy.size = size;
        return copy;
    }

    int size() {
        return size;
    }

    /** Returns the memory of a copy. */
    long bytes() {
        return (long) Long.BYTES * size * (words + 1) + ((long) Integer.BYTES << slotBits) + 128;
    }

    double weight(int number) {
        return Double.longBitsToDouble(entries[number * (words + 1) + words]);
    }

    void load(int number, long[] state) {
        int start = number * (words + 1);
        for (int word = 0; word < words; word++) {
            state[word] = entries[start + word];
        }
    }

    /** Returns the number of a state that is in the table. */
    int numberOf(long[] state) {
        return slots[slotOf(state)] - 1;
    }

    /** Adds to the weight of a state. In a large table that shows only after {@link #flush}. */
    void add(long[] state, double weight) {
        if (slotBits <= MAX_CACHED_SLOT_BITS) {
            insert(state, weight);
            return;
        }
        System.arraycopy(state, 0, queue, queued * (words + 1), words);
        queue[queued * (words + 1) + words] = Double.doubleToRawLongBits(weight);
        if (++queued == QUEUE_LENGTH) {
            flush();
        }
    }

    /** Inserts the queued states. Their places are read first, in short loops, so that the processor waits for all those cache misses at once. */
    void flush() {
        if (queued == 0) {
            return;
        }
        for (int i = 0; i < queued; i++) {
            places[i] = firstSlot(queue, i * (words + 1));
        }
        for (int i = 0; i < queued; i++) {
            places[i] = slots[places[i]];
        }
        for (int i = 0; i < queued && size > 0; i++) {
            touched += entries[Math.max(0, places[i] - 1) * (words + 1)];
        }
        for (int i = 0; i < queued; i++) {
            System.arraycopy(queue, i * (words + 1), current, 0, words);
            insert(current, Double.longBitsToDouble(queue[i * (words + 1) + words]));
        }
        queued = 0;
    }

    private void insert(long[] state, double weight) {
        int slot = slotOf(state);
        if (slots[slot] != 0) {
            int number = slots[slot] - 1;
            entries[number * (words + 1) + words] = Double.doubleToRawLongBits(weight(number) + weight);
            return;
        }
        int start = size * (words + 1);
        entries = budget.grow(entries, (size + 1L) * (words + 1));
        for (int word = 0; word < words; word++) {
            entries[start + word] = state[word];
        }
        entries[start + words] = Double.doubleToRawLongBits(weight);
        slots[slot] = ++size;
        if (2L * size > 1L << slotBits) {
            rehash();
        }
    }

    /** Returns the slot that has a state, or the free one where it belongs. */
    private int slotOf(long[] state) {
        int mask = (1 << slotBits) - 1;
        int slot = firstSlot(state, 0);
        while (slots[slot] != 0 && !matches(slots[slot] - 1, state)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private int firstSlot(long[] array, int start) {
        long hash = 0;
        for (int word = 0; word < words; word++) {
            hash = (hash ^ (hash >>> Integer.SIZE) ^ array[start + word]) * GOLDEN_RATIO;
        }
        return (int) (((hash ^ (hash >>> Integer.SIZE)) * GOLDEN_RATIO) >>> (Long.SIZE - slotBits));
    }

    private boolean matches(int number, long[] state) {
        int start = number * (words + 1);
        long differences = 0;
        for (int word = 0; word < words; word++) {
            differences |= entries[start + word] ^ state[word];
        }
        return differences == 0;
    }

    private void rehash() {
        clearSlots(2L << slotBits);
        int mask = (1 << slotBits) - 1;
        for (int number = 0; number < size; number++) {
            int slot = firstSlot(entries, number * (words + 1));
            while (slots[slot] != 0) {
                slot = (slot + 1) & mask;
            }
            slots[slot] = number + 1;
        }
    }

    private void clearSlots(long least) {
        slotBits = Long.SIZE - Long.numberOfLeadingZeros(least - 1);
        slots = budget.grow(slots, 1L << slotBits);
        Arrays.fill(slots, 0, 1 << slotBits, 0);
        if (slotBits > MAX_CACHED_SLOT_BITS && queue.length == 0) {
            queue = new long[QUEUE_LENGTH * (words + 1)];
            places = new int[QUEUE_LENGTH];
            current = new long[words];
        }
    }
}
