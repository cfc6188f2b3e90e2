package org.h2prob.compiler.internal.base;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;

/**
 * The work that one attempt may do, in units of about a nanosecond, and the budget that its memory comes from.
 *
 * <p>Work is counted and not timed, so the same input is always refused or never. Only a caller who asks for bounds
 * within some seconds has a deadline.
 */
public final class Allowance {
    public static final long NO_DEADLINE = Long.MAX_VALUE;

    private static final double CHECK_INTERVAL = 1 << 16;

    private final Budget budget;
    private final double limit;
    private final double ceiling;
    private final long deadline;
    private double spent;
    private double nextCheck = CHECK_INTERVAL;

    public Allowance(double limit, Budget budget) {
        this(limit, limit, NO_DEADLINE, budget);
    }

    /**
     * Makes the allowance of one attempt among several.
     *
     * @param ceiling the most that this attempt or any that follows from it can ever be allowed
     * @param deadline as {@link System#nanoTime} tells the time
     */
    public Allowance(double limit, double ceiling, long deadline, Budget budget) {
        this.limit = limit;
        this.ceiling = ceiling;
        this.deadline = deadline;
        this.budget = budget;
    }

    public static Allowance unlimited(Budget budget) {
        return new Allowance(Double.POSITIVE_INFINITY, budget);
    }

    /** Returns an allowance of its own for a part of the work, with the same deadline. */
    public Allowance part(double work, Budget scope) {
        return new Allowance(work, Math.max(work, ceiling), deadline, scope);
    }

    public Budget budget() {
        return budget;
    }

    public double limit() {
        return limit;
    }

    public double ceiling() {
        return ceiling;
    }

    public double spent() {
        return spent;
    }

    public double left() {
        return limit - spent;
    }

    public static boolean hasPassed(long deadline) {
        return deadline != NO_DEADLINE && System.nanoTime() - deadline > 0;
    }

    public boolean hasDeadline() {
        return deadline != NO_DEADLINE;
    }

    public boolean isLate() {
        return hasPassed(deadline);
    }

    /** Counts work, and throws if it passes the limit or the budget stops it. */
    public void spend(double work) {
        if (!trySpend(work)) {
            throw new Exhausted(2 * spent);
        }
    }

    public void spend(long work) {
        spend((double) work);
    }

    /** As {@link #spend(double)}, for work that has something to show when it is stopped. Returns whether it may go on. */
    public boolean trySpend(double work) {
        spent += work;
        if (spent > nextCheck) {
            budget.check();
            if (isLate()) {
                return false;
            }
            nextCheck = spent + CHECK_INTERVAL;
        }
        return spent <= limit;
    }

    /** Throws if this much work in all, which is likely to come, would pass the limit. */
    public void foresee(double work) {
        if (work > limit) {
            throw new Exhausted(work);
        }
    }

    /** Unwinds an attempt that has used up its allowance. The planner makes a value of it. */
    public static final class Exhausted extends LimitExceededException {
        private static final long serialVersionUID = 1L;

        private final double expectedWork;

        public Exhausted(double expectedWork) {
            super("The work would take more steps than it is allowed");
            this.expectedWork = expectedWork;
        }

        /** Returns what the attempt is now expected to take in all. It is infinite if no allowance would help. */
        public double expectedWork() {
            return expectedWork;
        }
    }
}
