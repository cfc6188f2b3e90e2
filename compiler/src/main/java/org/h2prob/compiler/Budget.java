package org.h2prob.compiler;

import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.h2prob.compiler.internal.base.Progress;

/**
 * The memory, threads and time that a piece of work may use.
 *
 * <p>Work calls {@link #reserve} before it allocates in proportion to its input, and {@link #check} often enough to
 * stop within a fraction of a second. Closing a budget gives back all that was reserved through it. Thread-safe.
 */
public final class Budget implements AutoCloseable {
    private static final long NO_LIMIT = Long.MAX_VALUE;
    private static final int MAX_ARRAY_LENGTH = Integer.MAX_VALUE - 16;

    private final Account account;
    private final AtomicLong reserved = new AtomicLong();

    /** What a budget shares with its scopes. */
    private record Account(long maxBytes, int threads, Runnable stopCheck, AtomicLong used, Progress progress) {}

    private Budget(Account account) {
        this.account = account;
    }

    /** Returns a budget of half the free heap and all cores, which stops when its thread is interrupted. */
    public static Budget standard() {
        Thread owner = Thread.currentThread();
        return of(NO_LIMIT, Runtime.getRuntime().availableProcessors(), () -> {
            if (owner.isInterrupted()) {
                throw new CancellationException("Interrupted");
            }
        });
    }

    /**
     * Returns a budget with the given limits.
     *
     * @param maxBytes the most memory to use, or {@link Long#MAX_VALUE} for half of the free heap
     * @param threads the most threads to use
     * @param stopCheck is called often, from any working thread, and throws to stop the work
     */
    public static Budget of(long maxBytes, int threads, Runnable stopCheck) {
        if (maxBytes < 0 || threads < 1) {
            throw new IllegalArgumentException("A budget needs at least 0 bytes and 1 thread");
        }
        return new Budget(new Account(maxBytes, threads, stopCheck, new AtomicLong(), Progress.current()));
    }

    /** Returns a budget for temporary memory: it counts against this one until it is closed. */
    public Budget scope() {
        return new Budget(account);
    }

    /** Returns the most threads that the work may use. */
    public int threads() {
        return account.threads;
    }

    /** Throws if the work should stop. */
    public void check() {
        account.stopCheck.run();
    }

    /** Calls {@link #check} on one in 4,096 values of a loop counter. */
    public void tick(long counter) {
        if ((counter & 0xFFF) == 0xFFF) {
            check();
        }
    }

    /** As {@link #check}, and tells whoever is waiting how far the stage has come. */
    public void advance(long done, long total) {
        account.progress.advance(done, total);
        check();
    }

    /** Tells whoever is waiting what the work does from now on, such as {@code "compiling"}. */
    public void stage(String name) {
        account.progress.stage(name);
    }

    /** Returns whether {@link #reserve} would grant this many bytes now. */
    public boolean allows(long bytes) {
        return bytes <= account.maxBytes - account.used.get() && Heap.allows(bytes, account.maxBytes == NO_LIMIT);
    }

    /**
     * Claims memory that is about to be allocated.
     *
     * @throws LimitExceededException if the budget or the heap has no room for it
     */
    public void reserve(long bytes) {
        if (bytes > account.maxBytes - account.used.get() || !Heap.claim(bytes, account.maxBytes == NO_LIMIT)) {
            String limit = account.maxBytes == NO_LIMIT ? "half of the free heap" : account.maxBytes + " bytes";
            throw new LimitExceededException(String.format(
                    Locale.ROOT,
                    "Out of memory budget: the work needs at least %.1f MB, and may use %s",
                    ((double) account.used.get() + (double) bytes) / (1 << 20),
                    limit));
        }
        account.used.addAndGet(bytes);
        reserved.addAndGet(bytes);
    }

    /** Gives back memory that was reserved through this budget. */
    public void release(long bytes) {
        long released = Math.min(bytes, reserved.getAndUpdate(held -> Math.max(0, held - bytes)));
        account.used.addAndGet(-released);
        Heap.release(released);
    }

    /** Reserves and allocates an array. */
    public int[] ints(long length) {
        return new int[reserveArray(length, Integer.BYTES)];
    }

    /** Reserves and allocates an array. */
    public long[] longs(long length) {
        return new long[reserveArray(length, Long.BYTES)];
    }

    /** Reserves and allocates an array. */
    public double[] doubles(long length) {
        return new double[reserveArray(length, Double.BYTES)];
    }

    /** Reserves and allocates an array. */
    public byte[] bytes(long length) {
        return new byte[reserveArray(length, 1)];
    }

    /** Returns the array if it has the length needed, or else a longer copy that takes its place in the budget. */
    public int[] grow(int[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, regrow(array.length, needed, Integer.BYTES));
    }

    /** As {@link #grow(int[], long)}. */
    public long[] grow(long[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, regrow(array.length, needed, Long.BYTES));
    }

    /** As {@link #grow(int[], long)}. */
    public double[] grow(double[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, regrow(array.length, needed, Double.BYTES));
    }

    /** As {@link #grow(int[], long)}. */
    public byte[] grow(byte[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, regrow(array.length, needed, 1));
    }

    private int regrow(int length, long needed, int bytesEach) {
        int grown = reserveArray(Math.max(needed, Math.min(MAX_ARRAY_LENGTH, 2L * length)), bytesEach);
        // An array too small to have been reserved would give back what others hold.
        if ((long) length * bytesEach >= Heap.NEGLIGIBLE_BYTES) {
            release((long) length * bytesEach);
        }
        return grown;
    }

    private int reserveArray(long length, int bytesEach) {
        if (length > MAX_ARRAY_LENGTH) {
            throw new LimitExceededException("The work needs an array of " + length + " entries, more than Java has");
        }
        if (length * bytesEach >= Heap.NEGLIGIBLE_BYTES) {
            reserve(length * bytesEach);
        }
        return (int) length;
    }

    @Override
    public void close() {
        if (reserved.get() != 0) {
            release(Long.MAX_VALUE);
        }
    }
}
