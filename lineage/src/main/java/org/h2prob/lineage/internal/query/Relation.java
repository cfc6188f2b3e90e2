package org.h2prob.lineage.internal.query;

/** A set of tuples that depends on the world. Relations are compared by identity, and may be shared. */
public sealed interface Relation permits Scan, View, Recursion, Recursion.Self {
    /** Returns the domain of each column. */
    int[] domains();

    default int arity() {
        return domains().length;
    }
}
