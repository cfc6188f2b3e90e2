package org.h2prob.compiler.internal.program;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;

/**
 * Where a step leads from each state, and under which values of its variables.
 *
 * <p>That condition is a <em>guard</em>: a node of a complete OBDD over the step's few variables, which all moves of
 * the wiring share. Nodes 0 and 1 are false and true, and children come before their parents.
 */
public final class Moves {
    /** Lane i of a long stands for the choice whose bits spell i. */
    private static final long[] PATTERNS = {
        0xAAAAAAAAAAAAAAAAL, 0xCCCCCCCCCCCCCCCCL, 0xF0F0F0F0F0F0F0F0L, 0xFF00FF00FF00FF00L, 0xFFFF0000FFFF0000L
    };

    private final Wiring wiring;
    private final TransitionCache cache;
    private final Long2ObjectOpenHashMap<long[]> byReadBits = new Long2ObjectOpenHashMap<>(4);
    private final Long2IntOpenHashMap byTruthTable = new Long2IntOpenHashMap(8);

    /** For each guard: its variable, and its children where that is false and true. */
    public int[] guards = new int[3 * 16];

    public int guardCount = 2;

    public Moves(Wiring wiring, TransitionCache cache) {
        this.wiring = wiring;
        this.cache = cache;
    }

    /** Returns the moves from a state in pairs: the computed output bits or {@link Wiring#ACCEPTED}, and a guard. */
    public long[] from(long state) {
        long key = state & wiring.left.read;
        long[] moves = byReadBits.get(key);
        if (moves == null) {
            moves = find(key);
            cache.reserve(64 + 64L * moves.length);
            byReadBits.put(key, moves);
        }
        return moves;
    }

    private long[] find(long state) {
        for (long rest = wiring.left.read; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            wiring.setInput(wiring.left, bit, -((state >>> bit) & 1));
        }
        wiring.evaluate(PATTERNS);
        long lanes = firstLanes(wiring.variableCount + wiring.guessCount) & ~wiring.rejectedLanes();
        long[] moves = cache.scratch;
        int count = 0;
        if ((lanes & wiring.acceptedLanes()) != 0) {
            moves[count++] = Wiring.ACCEPTED;
            moves[count++] = guardOf(lanes & wiring.acceptedLanes());
            lanes &= ~wiring.acceptedLanes();
        }
        while (lanes != 0) {
            long out = wiring.output(Long.numberOfTrailingZeros(lanes));
            long same = lanes & wiring.lanesWith(out);
            moves[count++] = out;
            moves[count++] = guardOf(same);
            lanes &= ~same;
        }
        return Arrays.copyOf(moves, count);
    }

    /** Returns the guard that holds where some guess leads into one of these lanes. */
    private int guardOf(long lanes) {
        long table = lanes;
        for (int choice = wiring.variableCount + wiring.guessCount - 1; choice >= wiring.variableCount; choice--) {
            table = (table | table >>> (1 << choice)) & firstLanes(choice);
        }
        return guard(table, wiring.variableCount);
    }

    private int guard(long table, int variables) {
        if (table == 0 || variables == 0) {
            return (int) table;
        }
        long key = table | 1L << (1 << variables);
        int guard = byTruthTable.get(key);
        if (guard == 0) {
            int top = variables - 1;
            int low = guard(table & firstLanes(top), top);
            int high = guard(table >>> (1 << top), top);
            if (3 * guardCount == guards.length) {
                guards = Arrays.copyOf(guards, 2 * guards.length);
            }
            guard = guardCount++;
            guards[3 * guard] = top;
            guards[3 * guard + 1] = low;
            guards[3 * guard + 2] = high;
            byTruthTable.put(key, guard);
        }
        return guard;
    }

    private static long firstLanes(int choices) {
        return -1L >>> (Long.SIZE - (1 << choices));
    }
}
