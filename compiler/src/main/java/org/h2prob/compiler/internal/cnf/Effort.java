package org.h2prob.compiler.internal.cnf;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;

/** A limit on the steps of an attempt that may be given up. Steps, unlike seconds, give the same outcome every time. */
final class Effort {
    private static final int STEPS_BETWEEN_CHECKS = 1 << 14;

    private final Budget budget;
    private final long limit;
    private long spent;
    private long nextCheck = STEPS_BETWEEN_CHECKS;

    Effort(long limit, Budget budget) {
        this.limit = limit;
        this.budget = budget;
    }

    static Effort unlimited(Budget budget) {
        return new Effort(Long.MAX_VALUE, budget);
    }

    long spent() {
        return spent;
    }

    /** Counts steps, and throws if they pass the limit or the budget stops the work. */
    void spend(long steps) {
        spent += steps;
        if (spent > limit) {
            throw new Exhausted(limit);
        }
        if (spent > nextCheck) {
            nextCheck = spent + STEPS_BETWEEN_CHECKS;
            budget.check();
        }
    }

    /** Throws if this many steps, which are likely to come, would alone pass the limit. */
    void foresee(long steps) {
        if (steps > limit) {
            throw new Exhausted(limit);
        }
    }

    /** The attempt took more steps than it was worth. */
    static final class Exhausted extends LimitExceededException {
        private static final long serialVersionUID = 1L;

        private Exhausted(long limit) {
            super("The formula was not compiled within " + limit + " steps");
        }
    }
}
