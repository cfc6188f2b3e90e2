package org.h2prob.rules.internal.block;

import java.util.List;
import org.h2prob.lineage.internal.query.Numbering;

/**
 * One of SQL's ranking windows, over the columns of some rows.
 *
 * @param order for ROW_NUMBER, it ends with the columns that break ties
 * @param type that of the rank
 */
public record RankFunction(Kind kind, List<Integer> partition, List<Numbering.SortKey> order, ValueType type) {
    /** How rows that tie are ranked. */
    public enum Kind {
        ROW_NUMBER,

        /** ROW_NUMBER, of which it only matters whether it is 1. */
        FIRST_ROW,
        RANK,
        DENSE_RANK
    }
}
