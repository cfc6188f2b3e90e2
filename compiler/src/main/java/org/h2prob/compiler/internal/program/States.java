package org.h2prob.compiler.internal.program;

/** The states of a sparse table. Small sets are sorted and interned by a {@link TransitionCache}, and compared by identity. */
public final class States {
    /** Larger sets are unlikely to come again, and too large to keep. */
    public static final int MAX_SHARED = 1 << 13;

    /** The table below a leaf: one state of no bits. */
    public static final States START = new States(new long[] {0});

    public final long[] values;

    public States(long[] values) {
        this.values = values;
    }

    public int size() {
        return values.length;
    }

    public boolean isShared() {
        return values.length <= MAX_SHARED;
    }
}
