package org.h2prob.lineage.internal.route.network.frontier;

import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * States for one-way links: for each slot, the set of other slots that it leads to, and the flags whose marks it leads to.
 *
 * <p>Once a vertex is reached, so is all that it leads to, and nothing else about it matters. Its field is then just {@link
 * #REACHED}, and it is in no set. Where links are reliable, that leaves few states.
 */
final class Preorders extends Frontier {
    private static final long REACHED = 1;

    /** If only one flag has marks, a vertex that leads to one of them need not know where else it leads. */
    private final boolean hasOneTarget;

    private final long slotBits;

    Preorders(int slots, Network network) {
        super(slots, slots + 1, network.verdicts.flagCount);
        hasOneTarget = Integer.bitCount(network.flagsMarked(false)) == 1;
        slotBits = (1L << markShift) - 1 - REACHED;
    }

    @Override
    long[] empty() {
        return new long[words];
    }

    @Override
    void connect(long[] state, int from, int to) {
        if (field(state, from) == REACHED) {
            reach(state, to);
        } else if (field(state, to) != REACHED) {
            extend(state, from, field(state, to) | bit(to));
        }
    }

    @Override
    boolean leads(long[] state, int from, int to) {
        return field(state, to) == REACHED || (field(state, from) & bit(to)) != 0;
    }

    @Override
    void reach(long[] state, int slot) {
        long field = field(state, slot);
        state[0] |= field >>> markShift;
        long reached = (field & slotBits) | bit(slot);
        dropFromSets(state, reached);
        for (long left = reached; left != 0; left &= left - 1) {
            setField(state, Long.numberOfTrailingZeros(left) - 1, REACHED);
        }
    }

    @Override
    void mark(long[] state, int slot, int flags) {
        if (field(state, slot) == REACHED) {
            state[0] |= flags;
        } else {
            extend(state, slot, (long) flags << markShift);
        }
    }

    @Override
    void forget(long[] state, int slot) {
        setField(state, slot, 0);
        dropFromSets(state, bit(slot));
    }

    @Override
    boolean isAnyReached(long[] state) {
        long all = 0;
        for (int word = 1; word < words; word++) {
            all |= state[word];
        }
        return (all & ones) != 0;
    }

    @Override
    void spell(long[] state, int slot, int[] images, IntVector edits) {
        long field = field(state, slot);
        if (field == REACHED) {
            edits.add(edit(REACH, images[slot], 0));
        }
        if (field >>> markShift != 0) {
            edits.add(edit(MARK, images[slot], (int) (field >>> markShift)));
        }
        for (long left = field & slotBits; left != 0; left &= left - 1) {
            edits.add(edit(CONNECT, images[slot], images[Long.numberOfTrailingZeros(left) - 1]));
        }
    }

    /** Adds to the field of a slot, and of all that lead to it. */
    private void extend(long[] state, int target, long more) {
        for (int slot = 0; slot < slots; slot++) {
            long field = field(state, slot);
            if (slot == target || (field & bit(target)) != 0) {
                long extended = (field | more) & ~bit(slot);
                setField(state, slot, hasOneTarget && extended >>> markShift != 0 ? extended & ~slotBits : extended);
            }
        }
    }

    private void dropFromSets(long[] state, long dropped) {
        for (int word = 1; word < words; word++) {
            state[word] &= ~(dropped * ones);
        }
    }

    private static long bit(int slot) {
        return 2L << slot;
    }
}
