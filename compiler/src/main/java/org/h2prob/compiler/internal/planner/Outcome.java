package org.h2prob.compiler.internal.planner;

import java.util.Objects;
import java.util.function.UnaryOperator;
import org.h2prob.compiler.LimitExceededException;
import org.jspecify.annotations.Nullable;

/**
 * What the planner came to.
 *
 * @param best the best result, which may fall short of the requirement
 * @param refusal why no result meets the requirement, or null if one does
 * @param work what all attempts took together
 */
public record Outcome<R>(@Nullable R best, @Nullable LimitExceededException refusal, double work) {
    public boolean isMet() {
        return refusal == null;
    }

    public R orElseThrow() {
        return orElseThrow(UnaryOperator.identity());
    }

    /** Takes a function that puts the refusal in the caller's words. */
    public R orElseThrow(UnaryOperator<LimitExceededException> wording) {
        if (refusal != null) {
            throw wording.apply(refusal);
        }
        return Objects.requireNonNull(best);
    }
}
