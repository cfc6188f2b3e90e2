package org.h2prob.lineage.internal.query;

/** A set of tuples that depends on the world. Relations are compared by identity, and may be shared. */
public sealed interface Relation permits Scan, View, GroupedRelation, Recursion, Recursion.Self {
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

    /** Returns whether the form of the relation shows that more facts never mean fewer tuples. */
    default boolean isMonotone() {
        return true;
    }

    /** Returns whether the relation is a recursion or the tuples of one, or reads such a relation. */
    default boolean isRecursive() {
        return false;
    }

    /** Returns whether the relation is a {@link GroupedRelation}, or a view that reads one. */
    default boolean hasGroups() {
        return false;
    }
}
