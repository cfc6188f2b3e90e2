package org.h2prob.internal.h2;

import static org.assertj.core.api.Assertions.assertThat;

import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.lineage.internal.method.Refusals;
import org.junit.jupiter.api.Test;

class FailuresTest {
    @Test
    void aRefusalForWidthKeepsItsCodeWhenItGetsAdvice() {
        assertThat(Failures.translate(Refusals.withAdvice(new TooWideException("Too wide")))
                        .getErrorCode())
                .isEqualTo(70032);
    }
}
