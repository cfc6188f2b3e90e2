package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class VtreeTest {
    @Test
    void aLargeVariableCountsAgainstTheBudget() {
        try (Budget budget = Budget.of(1_000_000, 1, () -> {})) {
            assertThatThrownBy(() -> Vtree.builder(budget).leaf(Integer.MAX_VALUE - 1))
                    .isInstanceOf(LimitExceededException.class);
        }
    }

    @Test
    void staysAsItWasWhenItsBuilderGoesOn() {
        try (Budget budget = Budget.standard()) {
            Vtree.Builder builder = Vtree.builder(budget);
            int root = builder.join(builder.leaf(0), builder.leaf(1));
            Vtree vtree = builder.build();
            builder.join(root, builder.leaf(2));
            assertThat(vtree.parent(root)).isEqualTo(Vtree.NONE);
        }
    }
}
