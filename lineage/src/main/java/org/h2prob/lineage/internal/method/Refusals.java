package org.h2prob.lineage.internal.method;

import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.planner.Attempt;

/** Puts the planner's refusals in the words of SQL, with what the user can do. */
public final class Refusals {
    private Refusals() {}

    public static LimitExceededException withAdvice(LimitExceededException refusal) {
        if (refusal instanceof Attempt.Declined) {
            return new LimitExceededException(
                    refusal.getMessage() + ". Set @PROB_METHOD to NULL to let the cost decide");
        }
        if (!(refusal instanceof TooWideException)) {
            return refusal;
        }
        LimitExceededException advised =
                new LimitExceededException("The rows are too tangled for an exact answer. " + refusal.getMessage()
                        + ". PROB_BOUNDS gives certain bounds, and PROB_APPROX and PROB_ANSWERS_APPROX an estimate with a guarantee. Or"
                        + " ask about fewer rows, or select a key, so that each answer depends on fewer");
        // The cause gives the error its vendor code.
        advised.initCause(refusal);
        return advised;
    }
}
