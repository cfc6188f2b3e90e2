package org.h2prob.compiler.internal.tables;

import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.States;
import org.h2prob.compiler.internal.program.Transition;
import org.h2prob.compiler.internal.program.Wiring;
import org.jspecify.annotations.Nullable;

/**
 * Stops a run that is on course to cost more than its allowance, as soon as that shows.
 *
 * <p>A program's cost is only an upper bound, since few of its states may be reachable, so one over the allowance is
 * still tried. Whenever a bag is costly, the bags to come that have as many bits are taken to cost as much.
 */
final class WorkMeter {
    /** Bags that cost less than this share of the allowance foretell nothing. */
    private static final double TELLING_SHARE = 0x1p-17;

    private static final double REPORT_INTERVAL = 1 << 20;

    private final BagProgram program;
    private final Allowance allowance;
    private final double passes;
    private final double bound;
    private final boolean isAffordable;
    private double nextReport = REPORT_INTERVAL;

    /** How many bags from {@code counted} on have each number of bits. */
    private int @Nullable [] remaining;

    private int counted;

    private boolean foresees = true;

    /**
     * Starts a run.
     *
     * @param passes how many such runs the whole work is worth
     * @param canBeDense whether a full table costs one step for each state, and not a look-up
     */
    WorkMeter(BagProgram program, double passes, boolean canBeDense, Allowance allowance) {
        this.program = program;
        this.passes = passes;
        this.allowance = allowance;
        bound = program.cost() * passes * (canBeDense ? 1 : Tuning.HASHED_ENTRY_WORK);
        isAffordable = bound <= allowance.left();
    }

    /** Starts a run that drops states, about whose tables neither the program's cost nor a full table says anything. */
    static WorkMeter forDropping(BagProgram program, Allowance allowance) {
        WorkMeter meter = new WorkMeter(program, 1, false, allowance);
        meter.foresees = false;
        return meter;
    }

    /** Returns the most entries that the matrix of one bag may have. */
    long maxEntries() {
        return isAffordable
                ? 4 * Tuning.MAX_TRANSITION
                : Math.max(Tuning.SMALL_TRANSITION, (long)
                        Math.min(Tuning.MAX_TRANSITION, allowance.limit() / Tuning.HASHED_ENTRY_WORK));
    }

    /** Returns the transition of a bag, and counts its cost. */
    Transition transition(int bag, Wiring wiring, States left, States right) {
        evaluate(bag, wiring, left.size());
        Transition transition = program.cache().transition(wiring, left, right, maxEntries());
        if (transition == null || transition.entryCount() > maxEntries()) {
            throw tooManyEntries();
        }
        boolean isTrial = foresees && !isAffordable && allowance.limit() < Tuning.MAX_WORK;
        if (isTrial && !program.staysSparse() && DenseTable.pays(transition.target.size(), wiring.outBits)) {
            // A table has filled, which shows that the bound is real.
            throw new Allowance.Exhausted(Math.min(bound, Tuning.MAX_WORK));
        }
        int entries = transition.entryCount();
        int usual = entries <= Tuning.SMALL_TRANSITION ? Tuning.CACHED_ENTRY_WORK : Tuning.HASHED_ENTRY_WORK;
        int each = foresees ? usual : Tuning.DROPPING_ENTRY_WORK;
        spend(bag, (double) entries * each + 16, false);
        return transition;
    }

    /** Counts the cost of a step's moves before they are found. Those along a recursion's graph are mostly cached. */
    void evaluate(int bag, Wiring wiring, double states) {
        double work = program.staysSparse() ? 0 : wiring.evaluationWork(states);
        if (work > 0) {
            spend(bag, work / passes, false);
        }
    }

    /** Counts the cost of a bag. A dense table is taken to stay dense, and so to double with every bit. */
    void spend(int bag, double cost, boolean isDense) {
        double work = cost * passes;
        boolean mayGoOn = allowance.trySpend(work);
        if (allowance.spent() > nextReport) {
            nextReport = allowance.spent() + REPORT_INTERVAL;
            allowance.budget().advance(bag, program.size());
        }
        if (!mayGoOn && (!isAffordable || allowance.isLate())) {
            throw new Allowance.Exhausted(Math.min(bound, allowance.spent() * program.size() / (bag + 1)));
        }
        if (foresees && !isAffordable && work > TELLING_SHARE * allowance.limit()) {
            allowance.foresee(Math.min(
                    bound, allowance.spent() + work * ahead(bag, isDense && !program.staysSparse())));
        }
    }

    /** Returns the exception for a bag whose matrix is over {@link #maxEntries}. */
    LimitExceededException tooManyEntries() {
        return maxEntries() < Tuning.MAX_TRANSITION
                ? new Allowance.Exhausted(Math.min(bound, Tuning.OVERRUN * allowance.limit()))
                : new TooWideException("One bag has more than " + maxEntries() + " transitions");
    }

    /** Returns the cost of the bags after this one, in multiples of its own. */
    private double ahead(int bag, boolean isDense) {
        if (remaining == null) {
            remaining = new int[Long.SIZE];
            for (int i = 0; i < program.size(); i++) {
                remaining[bits(i)]++;
            }
        }
        for (; counted <= bag; counted++) {
            remaining[bits(counted)]--;
        }
        double total = 0;
        for (int own = bits(bag), bits = own; bits <= program.stateBits(); bits++) {
            total += Math.scalb((double) remaining[bits], isDense ? bits - own : 0);
        }
        return total;
    }

    private int bits(int bag) {
        return program.isOpen(bag) ? 0 : program.wiring(bag).outBits;
    }
}
