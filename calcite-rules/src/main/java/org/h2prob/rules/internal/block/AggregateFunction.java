package org.h2prob.rules.internal.block;

import org.h2prob.lineage.internal.query.Aggregation;

/**
 * One aggregate of a grouping.
 *
 * @param argument the column of the grouped rows that it reads, or {@link Goal#NONE} for {@code COUNT(*)}
 * @param type that of the result
 */
public record AggregateFunction(Aggregation.Kind kind, int argument, boolean isDistinct, ValueType type) {
    /** Returns whether a second copy of a row changes the result. */
    public boolean countsDuplicates() {
        return kind.isAdditive() && !isDistinct;
    }
}
