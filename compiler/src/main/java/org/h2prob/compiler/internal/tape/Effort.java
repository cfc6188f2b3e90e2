package org.h2prob.compiler.internal.tape;

import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Stops a run that is on course to cost more than its limit, as soon as that shows.
 *
 * <p>The unit is one entry of a dense table, about a nanosecond. A tape's cost is only an upper bound, since few of its
 * states may be reachable, so a tape over the limit is still tried. Whenever a bag is costly, the bags to come that are
 * at least as wide are taken to cost as much. No clock is read: the same input is always refused or never.
 */
final class Effort {
    /** An entry of a small transition, which is likely to be cached, and of a large one. */
    private static final int CACHED_ENTRY = 4;

    private static final int HASHED_ENTRY = 25;
    private static final int SMALL_TRANSITION = 1 << 12;
    private static final long MAX_ENTRIES = 1 << 24;
    private static final double CHECK_INTERVAL = 1 << 20;

    private final Tape tape;
    private final Budget budget;
    private final double limit;
    private final boolean sparseOnly;
    private final boolean isAffordable;
    private double spent;
    private double nextCheck = CHECK_INTERVAL;

    /** How many bags from {@code counted} on have each number of bits. */
    private int @Nullable [] remaining;

    private int counted;

    Effort(Tape tape, Limit allowed, boolean canBeDense, Budget budget) {
        this.tape = tape;
        this.budget = budget;
        limit = allowed.work();
        sparseOnly = allowed.sparseOnly();
        isAffordable = !sparseOnly && tape.cost() * (canBeDense ? 1 : HASHED_ENTRY) <= limit;
    }

    /** Returns the most entries that the matrix of one bag may have. */
    long maxEntries() {
        return isAffordable
                ? 4 * MAX_ENTRIES
                : Math.max(SMALL_TRANSITION, (long) Math.min(MAX_ENTRIES, limit / HASHED_ENTRY));
    }

    /** Returns the transition of a bag, and counts its cost. */
    Transition transition(int bag, Wiring wiring, States left, States right) {
        Transition transition = tape.machine().transition(wiring, left, right, maxEntries());
        if (transition == null || transition.entryCount() > maxEntries()) {
            throw refusal();
        }
        if (sparseOnly && !tape.staysSparse() && DenseTable.pays(transition.target.size(), wiring.outBits)) {
            throw refusal();
        }
        int entries = transition.entryCount();
        spend(bag, (double) entries * (entries <= SMALL_TRANSITION ? CACHED_ENTRY : HASHED_ENTRY) + 16, false);
        return transition;
    }

    /** Counts the cost of a bag. A dense table is taken to stay dense, and so to double with every bit. */
    void spend(int bag, double cost, boolean isDense) {
        spent += cost;
        if (spent > nextCheck) {
            nextCheck = spent + CHECK_INTERVAL;
            budget.check();
            budget.advance(bag, tape.size());
        }
        if (!isAffordable
                && (spent > limit
                        || (cost * 0x1p17 > limit
                                && spent + cost * ahead(bag, isDense && !tape.staysSparse()) > limit))) {
            throw refusal();
        }
    }

    TooWideException refusal() {
        return TooWideException.of(tape.width(), tape.cost());
    }

    /** Returns the cost of the bags after this one, in multiples of its own. */
    private double ahead(int bag, boolean isDense) {
        if (remaining == null) {
            remaining = new int[Long.SIZE];
            for (int i = 0; i < tape.size(); i++) {
                remaining[bits(i)]++;
            }
        }
        for (; counted <= bag; counted++) {
            remaining[bits(counted)]--;
        }
        double total = 0;
        for (int own = bits(bag), bits = own; bits <= tape.width(); bits++) {
            total += Math.scalb((double) remaining[bits], isDense ? bits - own : 0);
        }
        return total;
    }

    private int bits(int bag) {
        Wiring wiring = tape.bag(bag);
        return wiring == null ? 0 : wiring.outBits;
    }
}
