package org.h2prob.lineage.internal.query;

/** A set of tuples that depends on the world. Relations are compared by identity, and may be shared. */
public sealed interface Relation permits Scan, View, Recursion, Recursion.Self {
    /** Returns the domain of each column. */
    int[] domains();

    default int arity() {
        return domains().length;
    }

    /** Returns whether a column must be bound before the relation can be read. */
    default boolean isInput(int column) {
        return false;
    }

    /** Returns whether some column is an input. */
    default boolean hasInputs() {
        return false;
    }

    /** Returns whether no {@link Goal.Absent} lies under the relation, so that more facts never mean fewer tuples. */
    default boolean isMonotone() {
        return true;
    }

    /** Returns whether the relation is a recursion or the tuples of one, or reads such a relation. */
    default boolean isRecursive() {
        return false;
    }
}
