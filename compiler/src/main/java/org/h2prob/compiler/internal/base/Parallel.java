package org.h2prob.compiler.internal.base;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on the calling thread and on idle threads of the common pool. */
public final class Parallel {
    private final int taskCount;
    private final Budget budget;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** One task. No two run at once with the same worker, and worker 0 is the calling thread. */
    public interface Task {
        void run(int worker, int index);
    }

    private Parallel(int taskCount, Budget budget, Task task) {
        this.taskCount = taskCount;
        this.budget = budget;
        this.task = task;
    }

    /** Returns how many workers there can be. */
    public static int workers(int threads) {
        return Math.min(threads, ForkJoinPool.getCommonPoolParallelism() + 1);
    }

    /** Runs the tasks, and returns or throws only when none is running any more. It never waits for a busy pool. */
    public static void run(int taskCount, Budget budget, Task task) {
        Parallel run = new Parallel(taskCount, budget, task);
        int others = Math.max(0, Math.min(taskCount, workers(budget.threads())) - 1);
        AtomicInteger seats = new AtomicInteger(others);
        Semaphore finished = new Semaphore(0);
        for (int i = 0; i < others; i++) {
            ForkJoinPool.commonPool().execute(() -> {
                int worker = seats.getAndDecrement();
                if (worker > 0) {
                    run.work(worker);
                    finished.release();
                }
            });
        }
        run.work(0);
        finished.acquireUninterruptibly(others - Math.max(0, seats.getAndSet(0)));
        Throwable thrown = run.failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void work(int worker) {
        try {
            for (int index = next.getAndIncrement(); index < taskCount; index = next.getAndIncrement()) {
                budget.check();
                task.run(worker, index);
            }
        } catch (RuntimeException | Error thrown) {
            failure.compareAndSet(null, thrown);
            next.set(taskCount);
        }
    }
}
