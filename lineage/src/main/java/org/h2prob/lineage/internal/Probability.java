package org.h2prob.lineage.internal;

import org.h2prob.compiler.internal.number.Extended;

/**
 * A probability in three forms, each with a small relative error.
 *
 * @param complement one minus the value, right even where the value rounds to 1
 * @param log the natural logarithm, right even where the value underflows or rounds to 1
 */
public record Probability(double value, double complement, double log) {
    /** Takes the weights of an event and of its complement. Dividing by their sum removes the rounding they share. */
    static Probability of(Extended holds, Extended fails) {
        Extended total = holds.plus(fails);
        Extended value = holds.dividedBy(total);
        double complement = fails.dividedBy(total).doubleValue();
        return new Probability(
                value.doubleValue(), complement, complement < 0.5 ? Math.log1p(0 - complement) : value.log());
    }
}
