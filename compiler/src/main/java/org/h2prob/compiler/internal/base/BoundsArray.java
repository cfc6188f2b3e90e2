package org.h2prob.compiler.internal.base;

import org.h2prob.compiler.Budget;

/** The {@link Bounds} of many answers, in flat arrays. All are unknown at first. Threads may set different entries. */
public final class BoundsArray {
    private static final int PARTS = 3;

    private final double[] mantissas;
    private final long[] exponents;

    public BoundsArray(int size, Budget budget) {
        mantissas = budget.doubles((long) PARTS * size);
        exponents = budget.longs((long) PARTS * size);
        for (int index = 0; index < size; index++) {
            set(index, Bounds.UNKNOWN);
        }
    }

    public int size() {
        return mantissas.length / PARTS;
    }

    public Bounds get(int index) {
        return new Bounds(part(PARTS * index), part(PARTS * index + 1), part(PARTS * index + 2));
    }

    public void set(int index, Bounds bounds) {
        setPart(PARTS * index, bounds.holds());
        setPart(PARTS * index + 1, bounds.fails());
        setPart(PARTS * index + 2, bounds.gap());
    }

    private Extended part(int at) {
        return mantissas[at] == 0 ? Extended.ZERO : new Extended(mantissas[at], exponents[at]);
    }

    private void setPart(int at, Extended value) {
        mantissas[at] = value.mantissa();
        exponents[at] = value.exponent();
    }
}
