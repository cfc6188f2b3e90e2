package org.h2prob.internal.h2.values;

import org.h2prob.compiler.Budget;

/** Reserves memory for many small objects in few steps. */
public final class Meter {
    private static final int STEP = 1 << 14;

    private final Budget budget;
    private long owed;

    public Meter(Budget budget) {
        this.budget = budget;
    }

    public void add(long bytes) {
        owed += bytes;
        if (owed >= STEP) {
            budget.reserve(owed);
            budget.check();
            owed = 0;
        }
    }
}
