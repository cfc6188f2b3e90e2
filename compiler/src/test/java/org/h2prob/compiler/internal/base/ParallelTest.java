package org.h2prob.compiler.internal.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.h2prob.compiler.Budget;
import org.junit.jupiter.api.Test;

class ParallelTest {
    private final Budget budget = Budget.of(Long.MAX_VALUE, 4, () -> {});

    @Test
    void everyTaskRunsOnce() {
        AtomicInteger sum = new AtomicInteger();
        Parallel.run(1000, budget, (worker, index) -> sum.addAndGet(index));
        assertThat(sum).hasValue(999 * 500);
    }

    @Test
    void failureIsThrownOnlyAfterEveryWorkerHasEnded() {
        AtomicInteger running = new AtomicInteger();
        assertThatThrownBy(() -> Parallel.run(1000, budget, (worker, index) -> {
                    if (index == 50) {
                        throw new IllegalStateException("fifty");
                    }
                    running.incrementAndGet();
                    LockSupport.parkNanos(100_000);
                    running.decrementAndGet();
                }))
                .hasMessage("fifty");
        assertThat(running).hasValue(0);
    }
}
