package org.h2prob.compiler.internal.program;

import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/** The entries of a bag's matrix, in no order. Each takes a state, by a guard or a right state, to a state above. */
public final class Entries {
    private static final long[] NO_CHOICES = {};

    private final Budget budget;
    public int[] from = new int[16];
    public int[] by = new int[16];
    public long[] to = new long[16];
    public int size;

    private Entries(Budget budget) {
        this.budget = budget;
    }

    /** Returns the entries of a step, or null if there are more than the limit. */
    public static @Nullable Entries ofStep(Wiring wiring, Moves moves, long[] states, long limit, Budget budget) {
        Entries entries = new Entries(budget);
        for (int i = 0; i < states.length; i++) {
            long[] found = moves.from(states[i]);
            long carried = wiring.left.carry(states[i]);
            entries.makeRoom(entries.size + found.length / 2L);
            for (int m = 0; m < found.length; m += 2) {
                entries.add(i, (int) found[m + 1], found[m] | carried);
            }
            if (entries.size > limit) {
                return null;
            }
            budget.tick(i);
        }
        return entries;
    }

    /** Returns the entries of a join, or null if more pairs than the limit agree. */
    public static @Nullable Entries ofJoin(Wiring wiring, long[] lefts, long[] rights, long limit, Budget budget) {
        Entries entries = new Entries(budget);
        if (!entries.pair(wiring, lefts, rights, limit)) {
            return null;
        }
        int pairs = entries.size;
        entries.size = 0;
        for (int start = 0; start < pairs; start += Long.SIZE) {
            entries.evaluate(wiring, lefts, rights, start, Math.min(Long.SIZE, pairs - start));
            budget.tick(start >> 6);
        }
        return entries;
    }

    /** A hash join on the bits that must agree. */
    private boolean pair(Wiring wiring, long[] lefts, long[] rights, long limit) {
        StateIndex keys = new StateIndex(rights.length, wiring.left.agreeing.length, budget);
        int[] heads = budget.ints(rights.length);
        int[] counts = budget.ints(rights.length);
        int[] nexts = budget.ints(rights.length);
        for (int j = 0; j < rights.length; j++) {
            int key = keys.add(wiring.right.key(rights[j]));
            nexts[j] = heads[key];
            heads[key] = j;
            counts[key]++;
            budget.tick(j);
        }
        int[] matches = budget.ints(lefts.length);
        long total = 0;
        for (int i = 0; i < lefts.length; i++) {
            matches[i] = keys.find(wiring.left.key(lefts[i]));
            total += matches[i] < 0 ? 0 : counts[matches[i]];
            budget.tick(i);
        }
        if (total > limit) {
            return false;
        }
        makeRoom(total);
        for (int i = 0; i < lefts.length; i++) {
            int key = matches[i];
            for (int n = key < 0 ? 0 : counts[key], j = key < 0 ? 0 : heads[key]; n > 0; n--, j = nexts[j]) {
                add(i, j, 0);
            }
        }
        return true;
    }

    /** Runs the wiring on up to 64 pairs at once, and moves those that it does not reject down to the end so far. */
    private void evaluate(Wiring wiring, long[] lefts, long[] rights, int start, int count) {
        transpose(wiring, wiring.left, lefts, from, start, count);
        transpose(wiring, wiring.right, rights, by, start, count);
        wiring.evaluate(NO_CHOICES);
        long accepted = wiring.acceptedLanes();
        for (long lanes = (-1L >>> (Long.SIZE - count)) & ~wiring.rejectedLanes(); lanes != 0; lanes &= lanes - 1) {
            int lane = Long.numberOfTrailingZeros(lanes);
            int i = from[start + lane];
            int j = by[start + lane];
            long out = wiring.output(lane) | wiring.left.carry(lefts[i]) | wiring.right.carry(rights[j]);
            add(i, j, ((accepted >>> lane) & 1) != 0 ? Wiring.ACCEPTED : out);
        }
    }

    private static void transpose(Wiring wiring, Wiring.Side side, long[] states, int[] indexes, int start, int count) {
        for (long rest = side.read; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            long lanes = 0;
            for (int lane = 0; lane < count; lane++) {
                lanes |= ((states[indexes[start + lane]] >>> bit) & 1) << lane;
            }
            wiring.setInput(side, bit, lanes);
        }
    }

    private void makeRoom(long needed) {
        if (needed > from.length) {
            from = budget.grow(from, needed);
            by = budget.grow(by, needed);
            to = budget.grow(to, needed);
        }
    }

    private void add(int state, int factor, long out) {
        from[size] = state;
        by[size] = factor;
        to[size++] = out;
    }
}
