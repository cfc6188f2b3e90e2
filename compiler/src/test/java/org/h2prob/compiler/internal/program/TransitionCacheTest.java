package org.h2prob.compiler.internal.program;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.h2prob.compiler.Budget;
import org.junit.jupiter.api.Test;

class TransitionCacheTest {
    @Test
    void setsOfStatesThatNoTransitionKeepsStayWithinTheBudget() {
        Budget budget = Budget.of(1 << 20, 1, () -> {});
        try (TransitionCache cache = TransitionCache.borrow(budget)) {
            // The first call may only clear out what an earlier user has left.
            cache.states(statesFrom(0));
            States first = cache.states(statesFrom(0));
            assertThat(cache.states(statesFrom(0))).isSameAs(first);
            assertThat(budget.allows(1 << 20)).isFalse();
            LongStream.range(1, 100).forEach(start -> cache.states(statesFrom(start)));
            assertThat(cache.states(statesFrom(0))).isNotSameAs(first);
        }
        assertThat(budget.allows(1 << 20)).isTrue();
    }

    private static long[] statesFrom(long start) {
        return LongStream.range(start, start + States.MAX_SHARED).toArray();
    }
}
