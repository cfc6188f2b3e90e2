package org.h2prob.compiler.internal.search;

/**
 * What is left of some literals of a cone in a {@link PartialWorld}, none of them decided.
 *
 * @param key the literals, and then the open nodes below them, each after those that it reads. Since the other inputs
 *     of an open gate are false, that settles the function
 * @param count the number of literals
 * @param isReadOnce whether no choice is reached along two ways
 */
@SuppressWarnings("ArrayRecordComponent")
record Disjunction(int[] key, int count, boolean isReadOnce) {
    /** Nodes are stored as negative numbers, so that a key shows where its literals end. */
    int node(int index) {
        return ~key[index];
    }
}
