package org.h2prob.compiler;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps all budgets of the process, taken together, inside the heap.
 *
 * <p>The claims may total half of the memory that would be free without them, which is to say as much as is free now.
 * The JVM counts garbage as used, so a claim is refused only after a collection.
 */
final class Heap {
    /** Arrays smaller than this are not accounted for. Work that keeps many of them reserves for them in bulk. */
    static final int NEGLIGIBLE_BYTES = 512;

    private static final Runtime RUNTIME = Runtime.getRuntime();
    private static final long MAX = RUNTIME.maxMemory();

    /** The heap is measured whenever the claims pass a multiple of this. */
    private static final long STRIDE = Math.min(MAX / 256, 1 << 22);

    private static final AtomicLong CLAIMED = new AtomicLong();

    private Heap() {}

    /** Claims bytes if they fit. Without {@code half}, the caller has its own limit and only needs them to fit. */
    static boolean claim(long bytes, boolean half) {
        if (bytes > MAX) {
            return false;
        }
        long total = CLAIMED.addAndGet(bytes);
        if (total / STRIDE == (total - bytes) / STRIDE || fits(total, bytes, half)) {
            return true;
        }
        release(bytes);
        return false;
    }

    static boolean allows(long bytes, boolean half) {
        return bytes < STRIDE || (bytes <= MAX && fits(CLAIMED.get() + bytes, bytes, half));
    }

    static void release(long bytes) {
        CLAIMED.addAndGet(-bytes);
    }

    private static boolean fits(long total, long bytes, boolean half) {
        long needed = bytes + Math.max(half ? total : 0, MAX / 8);
        if (needed <= free()) {
            return true;
        }
        if (needed > MAX) {
            return false;
        }
        System.gc();
        // The margin keeps work that hovers at the limit from collecting at every claim.
        return needed + MAX / 32 <= free();
    }

    private static long free() {
        return MAX - RUNTIME.totalMemory() + RUNTIME.freeMemory();
    }
}
