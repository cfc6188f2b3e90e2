package org.h2prob.compiler.internal.tables;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Parallel;

/** A few spare chunks for each thread, so that a new chunk takes the place of an old one that is still in its cache. */
final class ChunkPools {
    /** Below this many entries, waking a thread takes longer than the work. */
    private static final int MIN_PARALLEL_ENTRIES = 1 << 18;

    /** The entries that a thread takes at a time. */
    private static final int SLICE_ENTRIES = 1 << 15;

    private static final int MIN_SPARE_BYTES = 1 << 20;

    private final List<ArrayDeque<double[]>> spare = new ArrayList<>();

    private final long[] spareBytes;
    private long maxSpareBytes = MIN_SPARE_BYTES;

    ChunkPools(int threads) {
        spareBytes = new long[Parallel.workers(threads)];
        for (int i = 0; i < spareBytes.length; i++) {
            spare.add(new ArrayDeque<>());
        }
    }

    /** Lets the pools hold more, for which the caller has reserved the memory. */
    void allow(long bytes) {
        maxSpareBytes = Math.max(MIN_SPARE_BYTES, bytes / spareBytes.length);
    }

    /** Runs tasks that each work on so many entries, on several threads if that pays. */
    static void inSlices(int tasks, int entriesEach, Budget budget, Parallel.Task task) {
        if ((long) tasks * entriesEach < MIN_PARALLEL_ENTRIES) {
            for (int i = 0; i < tasks; i++) {
                task.run(0, i);
            }
            return;
        }
        int slice = Math.max(1, SLICE_ENTRIES / entriesEach);
        Parallel.run((tasks + slice - 1) / slice, budget, (worker, index) -> {
            for (int i = index * slice; i < Math.min(tasks, (index + 1) * slice); i++) {
                task.run(worker, i);
            }
        });
    }

    /** Returns a chunk with any contents. */
    double[] take(int worker, int length) {
        for (double[] chunk; (chunk = spare.get(worker).pollLast()) != null; ) {
            spareBytes[worker] -= (long) Double.BYTES * chunk.length;
            if (chunk.length == length) {
                return chunk;
            }
        }
        return new double[length];
    }

    void give(int worker, double[] chunk) {
        if (spareBytes[worker] < maxSpareBytes) {
            spareBytes[worker] += (long) Double.BYTES * chunk.length;
            spare.get(worker).addLast(chunk);
        }
    }
}
