package org.h2prob.compiler.internal.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs workers side by side. Unlike a parallel stream, it leaves no thread at work when it throws. */
public final class Parallel {
    private Parallel() {}

    /**
     * Calls the task once with each number below {@code workers}, with 0 on this thread, and waits for all of them.
     *
     * <p>If any fails, the first failure is thrown. An interrupt is kept for the task's budget to notice.
     */
    public static void run(int workers, IntConsumer task) {
        if (workers == 1) {
            task.accept(0);
            return;
        }
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        List<Thread> started = new ArrayList<>();
        try {
            for (int worker = 1; worker < workers; worker++) {
                int number = worker;
                Thread thread = new Thread(() -> attempt(task, number, failure), "h2prob-worker-" + worker);
                thread.setDaemon(true);
                thread.start();
                started.add(thread);
            }
            attempt(task, 0, failure);
        } finally {
            started.forEach(Parallel::await);
        }
        Throwable thrown = failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private static void attempt(IntConsumer task, int worker, AtomicReference<@Nullable Throwable> failure) {
        try {
            task.accept(worker);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
    }

    /** Polls, since {@link Thread#join} would clear the interrupt flag by which the workers learn to stop. */
    private static void await(Thread thread) {
        while (thread.isAlive()) {
            LockSupport.parkNanos(50_000);
        }
    }
}
