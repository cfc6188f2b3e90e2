package org.h2prob.compiler.internal.circuit;

import java.util.function.UnaryOperator;

/**
 * A world or a witness.
 *
 * @param rows ascend
 * @param log the natural logarithm of the probability, right even where that underflows or rounds to 1
 */
public record RowSet(int[] rows, double probability, double log) {
    /** Returns a mapping for one ranked list, which keeps rounding from putting a set above the one before it. */
    public static UnaryOperator<RowSet> descending() {
        return new UnaryOperator<>() {
            private double probability = 1;
            private double log = 0;

            @Override
            public RowSet apply(RowSet set) {
                probability = Math.min(probability, set.probability);
                log = Math.min(log, set.log);
                return new RowSet(set.rows, probability, log);
            }
        };
    }
}
