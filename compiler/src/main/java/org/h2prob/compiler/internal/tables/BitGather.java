package org.h2prob.compiler.internal.tables;

/** Packs the bits of a mask together, as {@code Long.compress} does from Java 19 on, with one shift for each run. */
final class BitGather {
    private final long[] runs;
    private final int[] shifts;

    BitGather(long mask) {
        runs = new long[Long.bitCount(mask & ~(mask << 1))];
        shifts = new int[runs.length];
        long rest = mask;
        for (int i = 0; i < runs.length; i++) {
            runs[i] = rest & ~(rest + (rest & -rest));
            shifts[i] = Long.numberOfTrailingZeros(rest) - Long.bitCount(mask & ~rest);
            rest &= ~runs[i];
        }
    }

    long of(long value) {
        long packed = 0;
        for (int i = 0; i < runs.length; i++) {
            packed |= (value & runs[i]) >>> shifts[i];
        }
        return packed;
    }
}
