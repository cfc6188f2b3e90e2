package org.h2prob.compiler.internal.program;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Numbers states from 0 as they come. It hashes them, unless they have so few bits that each can have its own slot. */
public final class StateIndex {
    private final Budget budget;
    private final int bits;

    /** Numbers plus one. */
    private int[] slots;

    private long[] states;
    private int size;

    public StateIndex(int expected, int bits, Budget budget) {
        this.budget = budget;
        this.bits = bits;
        int wanted = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(expected + 1);
        slots = budget.ints(1L << (bits <= wanted + 1 ? bits : wanted));
        states = budget.longs(expected + 1L);
    }

    /** Returns the number of a state, or -1 if it has none. */
    public int find(long state) {
        return slots[slotOf(state)] - 1;
    }

    /** Returns the number of a state, giving it the next one if it has none. */
    public int add(long state) {
        int slot = slotOf(state);
        if (slots[slot] != 0) {
            return slots[slot] - 1;
        }
        states = budget.grow(states, size + 1L);
        states[size++] = state;
        slots[slot] = size;
        if (2 * size > slots.length && !isDirect()) {
            slots = budget.ints(2L * slots.length);
            for (int i = 0; i < size; i++) {
                slots[slotOf(states[i])] = i + 1;
            }
        }
        return size - 1;
    }

    public long[] toArray() {
        return Arrays.copyOf(states, size);
    }

    private boolean isDirect() {
        return slots.length == 1L << bits;
    }

    private int slotOf(long state) {
        if (isDirect()) {
            return (int) state;
        }
        int mask = slots.length - 1;
        int slot = (int) HashCommon.mix(state) & mask;
        while (slots[slot] != 0 && states[slots[slot] - 1] != state) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
