package org.h2prob.lineage.internal.route.lifted;

/**
 * One of the relations into which another has been split.
 *
 * @param targets for each column of the old relation, the column of the piece that has its values. It is negative for a
 *     column that the piece does without
 */
record Piece(int relation, int arity, int[] targets) {}
