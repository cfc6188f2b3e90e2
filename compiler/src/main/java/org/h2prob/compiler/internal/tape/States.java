package org.h2prob.compiler.internal.tape;

/** The states of a sparse table. Small sets are sorted and interned by a {@link Machine}, and compared by identity. */
final class States {
    /** Larger sets are unlikely to come again, and too large to keep. */
    static final int MAX_SHARED = 1 << 13;

    /** The table below a leaf: one state of no bits. */
    static final States START = new States(new long[] {0});

    final long[] values;

    States(long[] values) {
        this.values = values;
    }

    int size() {
        return values.length;
    }

    boolean isShared() {
        return values.length <= MAX_SHARED;
    }
}
