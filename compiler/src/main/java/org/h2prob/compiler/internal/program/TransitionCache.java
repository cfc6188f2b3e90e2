package org.h2prob.compiler.internal.program;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Remembers wirings, sets of states and the transitions between them, for one thread.
 *
 * <p>Regular data has a few hundred of each, so that a bag costs only its multiplications. A cache holds shapes and
 * no data, and a small one is kept for the next call.
 */
public final class TransitionCache implements AutoCloseable {
    /** The variables and guesses in a step of a program that will be recorded. */
    private static final int RECORDED_CHOICES = 3;

    private static final int BYTES_PER_SET = 96;

    /** A cache that holds more is not kept for the next call. */
    private static final long MAX_IDLE_BYTES = 1 << 20;

    private static final long MAX_TRANSITION_BYTES =
            Math.min(Runtime.getRuntime().maxMemory() / 32, 1 << 26);
    private static final Queue<TransitionCache> IDLE = new ArrayBlockingQueue<>(4);

    /** Room for the moves from one state. */
    final long[] scratch = new long[2 * (Long.SIZE + 1)];

    private final Map<Key, Transition> transitions = new HashMap<>();
    private final Map<LongArrayList, States> states = new HashMap<>();
    private Wiring[] wirings = new Wiring[64];
    private int wiringCount;
    private int choicesPerStep;

    /** The memory of wirings and their moves, which programs need, and that of all that can be forgotten. */
    private long bytes;

    private long transitionBytes;
    private @Nullable Budget budget;

    private record Key(Wiring wiring, States left, States right) {}

    private TransitionCache() {}

    /** Returns a cache whose growth counts against the budget until it is closed. */
    public static TransitionCache borrow(Budget budget) {
        TransitionCache idle = IDLE.poll();
        TransitionCache cache = idle == null ? new TransitionCache() : idle;
        cache.budget = budget.scope();
        cache.choicesPerStep = WiringBuilder.MAX_CHOICES;
        return cache;
    }

    /** As {@link #borrow}, for programs that will be recorded. Guards are gates then, so shorter steps give fewer. */
    public static TransitionCache borrowForGates(Budget budget) {
        TransitionCache cache = borrow(budget);
        cache.choicesPerStep = RECORDED_CHOICES;
        return cache;
    }

    /** Returns how many variables and guesses a step on a small table should take. */
    int choicesPerStep() {
        return choicesPerStep;
    }

    /** Returns whether so much has piled up that a new cache would be better for unrelated work. */
    public boolean isCrowded() {
        return bytes > MAX_TRANSITION_BYTES;
    }

    @Override
    public void close() {
        budget().close();
        budget = null;
        if (bytes + transitionBytes <= MAX_IDLE_BYTES) {
            IDLE.offer(this);
        }
    }

    Wiring wiring(int[] code, int length) {
        int slot = slotOf(code, length);
        Wiring wiring = wirings[slot];
        if (wiring == null) {
            reserve(700 + 12L * length);
            wiring = new Wiring(Arrays.copyOf(code, length));
            wirings[slot] = wiring;
            if (2 * ++wiringCount > wirings.length) {
                rehash();
            }
        }
        return wiring;
    }

    public Moves moves(Wiring wiring) {
        if (wiring.moves == null) {
            wiring.moves = new Moves(wiring, this);
        }
        return wiring.moves;
    }

    /** Returns the transition of a step, with any right states, or of a join; null if it has over {@code limit} entries. */
    public @Nullable Transition transition(Wiring wiring, States left, States right, long limit) {
        Transition transition = wiring.last;
        if (transition != null && transition.left == left && transition.right == right) {
            return transition;
        }
        Key key = new Key(wiring, left, right);
        transition = transitions.get(key);
        if (transition == null) {
            transition = build(wiring, left, right, limit);
            if (transition == null || !remember(key, transition)) {
                return transition;
            }
        }
        wiring.last = transition;
        return transition;
    }

    private @Nullable Transition build(Wiring wiring, States left, States right, long limit) {
        try (Budget scope = budget().scope()) {
            Entries found = wiring.isJoin()
                    ? Entries.ofJoin(wiring, left.values, right.values, limit, scope)
                    : Entries.ofStep(wiring, moves(wiring), left.values, limit, scope);
            return found == null ? null : new Transition(left, right, found, wiring.outBits, this, scope);
        }
    }

    private boolean remember(Key key, Transition transition) {
        boolean isKept = key.left.isShared()
                && key.right.isShared()
                && transition.target.isShared()
                && admits(transition.bytes());
        if (isKept) {
            transitions.put(key, transition);
        }
        return isKept;
    }

    /** Returns the set of some states. If it is small and was seen lately, it is the same object as then. */
    public States states(long[] values) {
        States made = new States(values);
        if (!made.isShared()) {
            return made;
        }
        LongArrayList key = LongArrayList.wrap(values);
        States known = states.get(key);
        if (known == null && admits(BYTES_PER_SET + (long) Long.BYTES * values.length)) {
            states.put(key, made);
        }
        return known == null ? made : known;
    }

    /** Claims room for one more transition or set of states. If there is none, it forgets them all. */
    private boolean admits(long more) {
        if (transitionBytes + more > MAX_TRANSITION_BYTES || !budget().allows(4 * transitionBytes + more)) {
            transitions.keySet().forEach(old -> old.wiring.last = null);
            transitions.clear();
            states.clear();
            budget().release(transitionBytes);
            transitionBytes = 0;
            return false;
        }
        budget().reserve(more);
        transitionBytes += more;
        return true;
    }

    void reserve(long more) {
        budget().reserve(more);
        bytes += more;
    }

    private Budget budget() {
        return Objects.requireNonNull(budget, "The cache is closed");
    }

    private int slotOf(int[] code, int length) {
        int hash = 0;
        for (int i = 0; i < length; i++) {
            hash = 31 * hash + code[i];
        }
        int mask = wirings.length - 1;
        int slot = HashCommon.mix(hash) & mask;
        for (Wiring other = wirings[slot]; other != null; other = wirings[slot]) {
            if (Arrays.equals(other.code, 0, other.code.length, code, 0, length)) {
                break;
            }
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void rehash() {
        Wiring[] old = wirings;
        wirings = new Wiring[2 * old.length];
        for (Wiring wiring : old) {
            if (wiring != null) {
                wirings[slotOf(wiring.code, wiring.code.length)] = wiring;
            }
        }
    }
}
