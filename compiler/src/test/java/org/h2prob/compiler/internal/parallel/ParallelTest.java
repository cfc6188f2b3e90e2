package org.h2prob.compiler.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void failureIsThrownOnlyAfterEveryWorkerHasEnded() {
        AtomicInteger ended = new AtomicInteger();
        assertThatThrownBy(() -> Parallel.run(4, worker -> {
                    ended.incrementAndGet();
                    if (worker == 2) {
                        throw new IllegalStateException("two");
                    }
                }))
                .hasMessage("two");
        assertThat(ended).hasValue(4);
    }
}
