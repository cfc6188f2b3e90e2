package org.h2prob.lineage.internal.route.network.frontier;

import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * States for two-way links: a partition of the slots into connected parts (Hardy, Lucet and Limnios, "K-Terminal Network
 * Reliability Measures with Binary Decision Diagrams").
 *
 * <p>All slots of a part have the same field: the number of its first slot plus one, and the marks of all its vertices, the
 * forgotten ones too. The source's part has the field 0. So joining two parts replaces one value by another, in all fields of a word at once.
 *
 * <pre>
 * slot                      0  1  2  3
 * nothing connected         1  2  3  4
 * after a link from 1 to 3  1  2  3  2
 * once 3 is reached         1  0  3  0
 * </pre>
 */
final class Partitions extends Frontier {
    private final int missed;

    /** All bits of a label. As a label, it belongs to no slot. */
    private final long labelMask;

    private final long highBits;
    private final long lowBits;

    Partitions(int slots, Verdicts verdicts) {
        super(slots, Integer.SIZE - Integer.numberOfLeadingZeros(slots + 1), verdicts.flagCount);
        missed = verdicts.missed;
        labelMask = (1L << markShift) - 1;
        highBits = ones << (fieldBits - 1);
        lowBits = highBits - ones;
    }

    @Override
    long[] empty() {
        long[] state = new long[words];
        for (int slot = 0; slot < (words - 1) * fieldsPerWord; slot++) {
            setField(state, slot, slot < slots ? slot + 1 : labelMask);
        }
        return state;
    }

    @Override
    void connect(long[] state, int from, int to) {
        long first = field(state, from);
        long second = field(state, to);
        if (first == 0 || second == 0) {
            reach(state, first == 0 ? to : from);
        } else {
            long joined = Math.min(first & labelMask, second & labelMask) | ((first | second) & ~labelMask);
            replace(state, first, joined);
            replace(state, second, joined);
        }
    }

    @Override
    boolean leads(long[] state, int from, int to) {
        return field(state, from) == field(state, to);
    }

    @Override
    void reach(long[] state, int slot) {
        long part = field(state, slot);
        state[0] |= (part >>> markShift) & ~missed;
        replace(state, part, 0);
    }

    @Override
    void mark(long[] state, int slot, int flags) {
        long part = field(state, slot);
        if (part == 0) {
            state[0] |= flags & ~missed;
        } else {
            replace(state, part, part | ((long) flags << markShift));
        }
    }

    @Override
    void forget(long[] state, int slot) {
        long part = field(state, slot);
        if ((part & labelMask) == slot + 1) {
            setField(state, slot, labelMask);
            int next = firstSlotOf(state, part);
            if (next < 0) {
                // The part is complete, and is cut off for good.
                state[0] |= (part >>> markShift) & missed;
            } else {
                replace(state, part, (part & ~labelMask) | (next + 1));
            }
        }
        setField(state, slot, slot + 1);
    }

    @Override
    boolean isAnyReached(long[] state) {
        return firstSlotOf(state, 0) >= 0;
    }

    @Override
    void spell(long[] state, int slot, int[] images, IntVector edits) {
        long part = field(state, slot);
        int first = (int) (part & labelMask) - 1;
        if (part == 0) {
            edits.add(edit(REACH, images[slot], 0));
        } else if (first != slot) {
            edits.add(edit(CONNECT, images[slot], images[first]));
        } else if (part > labelMask) {
            edits.add(edit(MARK, images[slot], (int) (part >>> markShift)));
        }
    }

    private int firstSlotOf(long[] state, long part) {
        for (int word = 1; word < words; word++) {
            long matches = matches(state[word], part);
            if (matches != 0) {
                return (word - 1) * fieldsPerWord + Long.numberOfTrailingZeros(matches) / fieldBits;
            }
        }
        return -1;
    }

    private void replace(long[] state, long part, long replacement) {
        for (int word = 1; word < words && part != replacement; word++) {
            state[word] ^= (matches(state[word], part) >>> (fieldBits - 1)) * (part ^ replacement);
        }
    }

    /** Returns the highest bit of each field that has this value. Adding all ones to a field's other bits carries if any is set. */
    private long matches(long word, long part) {
        long differences = word ^ (part * ones);
        return ~(((differences & lowBits) + lowBits) | differences) & highBits;
    }
}
