package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A relation whose tuples each depend on a whole group of the rows of a view. Those rows are a set, and so differ. */
public sealed interface GroupedRelation extends Relation permits Aggregation, Numbering {
    View rows();

    /** Returns the same operation on other rows with the same columns. */
    GroupedRelation over(View otherRows);

    /** Returns the column of the rows that a column repeats, or {@link Goal#NONE} if it is computed. */
    int source(int column);

    /** Returns the columns of the rows that are equal within a group. */
    int[] keys();

    default boolean isKey(int column) {
        return Arrays.stream(keys()).anyMatch(key -> key == source(column));
    }

    @Override
    default boolean hasInputs() {
        return IntStream.range(0, arity()).anyMatch(this::isInput);
    }

    @Override
    default boolean isRecursive() {
        return rows().isRecursive();
    }

    @Override
    default boolean hasGroups() {
        return true;
    }
}
