package org.h2prob.lineage.internal.route.network.frontier;

import java.util.stream.IntStream;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * How a state says who is connected to whom, through the items so far, among the vertices that items to come will touch. Each
 * of those vertices has a <em>slot</em>, and a free slot looks like a vertex with no links.
 *
 * <p>A state is a few longs. The lowest bits of the first are the flags that are up, and {@link Transitions} uses the rest of it.
 * The others hold a field of equal size for each slot.
 */
abstract sealed class Frontier permits Partitions, Preorders {
    static final int MAX_SLOTS = Long.SIZE - Verdicts.MAX_FLAGS - 1;

    static final int REACH = 0;
    static final int CONNECT = 1;
    static final int MARK = 2;

    /** The length of a state. */
    final int words;

    final int slots;
    final int fieldBits;
    final int fieldsPerWord;

    /** The lowest bit of each field of a word. */
    final long ones;

    private final long fieldMask;

    /** The marks of a field are its highest bits, and start here. */
    final int markShift;

    private final int flagMask;
    private final int[] wordOfSlot;
    private final int[] shiftOfSlot;

    Frontier(int slots, int markShift, int flagCount) {
        this.slots = slots;
        this.markShift = markShift;
        flagMask = (1 << flagCount) - 1;
        fieldBits = markShift + flagCount;
        fieldsPerWord = Long.SIZE / fieldBits;
        fieldMask = -1L >>> (Long.SIZE - fieldBits);
        words = 1 + (slots + fieldsPerWord - 1) / fieldsPerWord;
        ones = IntStream.range(0, fieldsPerWord)
                .mapToLong(field -> 1L << (field * fieldBits))
                .sum();
        wordOfSlot = new int[(words - 1) * fieldsPerWord];
        shiftOfSlot = new int[wordOfSlot.length];
        for (int slot = 0; slot < wordOfSlot.length; slot++) {
            wordOfSlot[slot] = 1 + slot / fieldsPerWord;
            shiftOfSlot[slot] = slot % fieldsPerWord * fieldBits;
        }
    }

    /** Returns the state in which nothing is connected. */
    abstract long[] empty();

    /** Adds an arc, which over two-way links leads back too. */
    abstract void connect(long[] state, int from, int to);

    /** Returns whether such an arc would change nothing. */
    abstract boolean leads(long[] state, int from, int to);

    /** Adds an arc from the source. */
    abstract void reach(long[] state, int slot);

    /** Marks a vertex for a set of flags. */
    abstract void mark(long[] state, int slot, int flags);

    /** Frees the slot of a vertex that no more items touch. */
    abstract void forget(long[] state, int slot);

    abstract boolean isAnyReached(long[] state);

    /** Adds to a list the {@link #edit}s that say of other slots, the images, what a state says of one slot. */
    abstract void spell(long[] state, int slot, int[] images, IntVector edits);

    /** Returns a call of {@link #reach}, {@link #connect} or {@link #mark} as an int. */
    static int edit(int kind, int slot, int argument) {
        return kind | (slot << Byte.SIZE) | (argument << (2 * Byte.SIZE));
    }

    final void apply(long[] state, int edit) {
        int slot = (edit >>> Byte.SIZE) & 0xFF;
        switch (edit & 0xFF) {
            case REACH -> reach(state, slot);
            case CONNECT -> connect(state, slot, edit >>> (2 * Byte.SIZE));
            default -> mark(state, slot, edit >>> (2 * Byte.SIZE));
        }
    }

    /** Takes away the marks of the flags that are up, which matter no more. Returns the flags that still have a mark. */
    final int tidyMarks(long[] state) {
        long stale = ((state[0] & flagMask) << markShift) * ones;
        long all = 0;
        for (int word = 1; word < words; word++) {
            state[word] &= ~stale;
            all |= state[word];
        }
        int marked = 0;
        for (int flag = 0; flag < fieldBits - markShift; flag++) {
            marked |= ((all >>> (markShift + flag)) & ones) != 0 ? 1 << flag : 0;
        }
        return marked;
    }

    final long field(long[] state, int slot) {
        return (state[wordOfSlot[slot]] >>> shiftOfSlot[slot]) & fieldMask;
    }

    final void setField(long[] state, int slot, long field) {
        state[wordOfSlot[slot]] ^= (field(state, slot) ^ field) << shiftOfSlot[slot];
    }
}
