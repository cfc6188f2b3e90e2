package org.h2prob.lineage.internal.route.recursion.grounding;

import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;

/** A way to derive the tuples of one recursion. They become the last vertices of the draft's graph, and their facts are placeholders. */
interface Derivation {
    /** Notes the columns that a goal reads. Every goal on the recursion must come here before any tuple is derived. */
    default void isReadBy(Goal goal) {}

    /** Returns whether every step copies a column, so that a condition on it can be applied to the seed. */
    default boolean keeps(int column) {
        return false;
    }

    /** Derives all tuples. They have no facts if they are all certain. */
    Rows all();

    /** Derives the tuples that have one of these codes in a column that the steps {@linkplain #keeps keep}. */
    default Rows where(int column, int[] codes) {
        throw new IllegalArgumentException("The steps do not keep column " + column);
    }
}
