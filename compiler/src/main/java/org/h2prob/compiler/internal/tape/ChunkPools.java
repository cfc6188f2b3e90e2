package org.h2prob.compiler.internal.tape;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.parallel.Parallel;

/** A few spare chunks for each thread, so that a new chunk takes the place of an old one that is still in its cache. */
final class ChunkPools {
    /** Below this many entries, waking a thread takes longer than the work. */
    private static final int MIN_PARALLEL_ENTRIES = 1 << 18;

    private static final int SLICE_ENTRIES = 1 << 15;
    private static final int MAX_SPARE = 128;

    private final List<ArrayDeque<double[]>> spare = new ArrayList<>();

    ChunkPools(int threads) {
        for (int i = 0; i < Parallel.workers(threads); i++) {
            spare.add(new ArrayDeque<>());
        }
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
        double[] chunk = spare.get(worker).pollLast();
        return chunk == null ? new double[length] : chunk;
    }

    void give(int worker, double[] chunk) {
        if (spare.get(worker).size() < MAX_SPARE) {
            spare.get(worker).addLast(chunk);
        }
    }

    void clear() {
        spare.forEach(ArrayDeque::clear);
    }
}
