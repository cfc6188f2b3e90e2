package org.h2prob.compiler.internal.program;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A bag's sparse matrix for one set of states, by rows: row {@code t} lists what leads to state {@code t} of the
 * target, and one more row lists what is accepted. It depends only on the wiring and the states, so a result does not
 * depend on what happened to be cached.
 */
public final class Transition {
    public final States left;
    public final States right;
    public final States target;
    public final int[] starts;

    /** In pairs: a left state's index, and a guard or a right state's index. */
    public final int[] entries;

    /** Only guards below this are used. */
    public final int guardCount;

    private int @Nullable [] usedGuards;

    Transition(States left, States right, Entries found, int bits, TransitionCache cache, Budget scope) {
        this.left = left;
        this.right = right;
        StateIndex index = new StateIndex(Math.min(found.size, 2 * (left.size() + right.size())), bits, scope);
        int[] rows = scope.ints(found.size);
        int greatest = 1;
        for (int i = 0; i < found.size; i++) {
            rows[i] = found.to[i] == Wiring.ACCEPTED ? -1 : index.add(found.to[i]);
            greatest = Math.max(greatest, found.by[i]);
            scope.tick(i);
        }
        guardCount = greatest + 1;
        long[] states = index.toArray();
        if (states.length <= States.MAX_SHARED) {
            sort(states, index, rows);
        }
        target = cache.states(states);
        starts = scope.ints(states.length + 3L);
        entries = scope.ints(2L * found.size);
        fillRows(found, rows);
    }

    private static void sort(long[] states, StateIndex index, int[] rows) {
        Arrays.sort(states);
        int[] ranks = new int[states.length];
        for (int rank = 0; rank < states.length; rank++) {
            ranks[index.find(states[rank])] = rank;
        }
        for (int i = 0; i < rows.length; i++) {
            rows[i] = rows[i] < 0 ? -1 : ranks[rows[i]];
        }
    }

    /** A counting sort. */
    private void fillRows(Entries found, int[] rows) {
        for (int i = 0; i < rows.length; i++) {
            rows[i] = rows[i] < 0 ? target.size() : rows[i];
            starts[rows[i] + 2] += 2;
        }
        for (int row = 2; row < starts.length; row++) {
            starts[row] += starts[row - 1];
        }
        for (int i = 0; i < rows.length; i++) {
            int at = starts[rows[i] + 1];
            starts[rows[i] + 1] = at + 2;
            entries[at] = found.from[i];
            entries[at + 1] = found.by[i];
        }
    }

    /** Returns the guards that a step uses, children first, in an order that does not depend on their numbers. */
    public int[] usedGuards(int[] guards) {
        if (usedGuards == null) {
            IntArrayList used = new IntArrayList();
            boolean[] seen = new boolean[guardCount];
            for (int at = 1; at < entries.length; at += 2) {
                collect(entries[at], guards, seen, used);
            }
            usedGuards = used.toIntArray();
        }
        return usedGuards;
    }

    private static void collect(int guard, int[] guards, boolean[] seen, IntArrayList used) {
        if (guard > 1 && !seen[guard]) {
            seen[guard] = true;
            collect(guards[3 * guard + 1], guards, seen, used);
            collect(guards[3 * guard + 2], guards, seen, used);
            used.add(guard);
        }
    }

    public int entryCount() {
        return entries.length / 2;
    }

    public long bytes() {
        return 200 + 4L * entries.length + 12L * starts.length;
    }
}
