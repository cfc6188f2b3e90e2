package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class BudgetTest {
    @Test
    void growingSmallArraysGivesBackNothing() {
        try (Budget budget = Budget.of(10_000, 1, () -> {})) {
            budget.reserve(10_000);
            for (int i = 0; i < 1000; i++) {
                assertThat(budget.grow(new int[16], 17)).hasSize(32);
            }
            assertThatThrownBy(() -> budget.reserve(1)).isInstanceOf(LimitExceededException.class);
        }
    }

    @Test
    void aGrownArrayTakesThePlaceOfTheOld() {
        try (Budget budget = Budget.of(12_000, 1, () -> {})) {
            assertThat(budget.grow(budget.ints(1000), 1001)).hasSize(2000);
            assertThat(budget.allows(4000)).isTrue();
            assertThat(budget.allows(4001)).isFalse();
        }
    }
}
