package org.h2prob.lineage.internal;

import java.util.BitSet;

/**
 * The possible answers of a query, in no particular order. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 * @param estimated the answers whose probability is an estimate
 */
public record Answers(int size, int[][] columns, double[] probabilities, BitSet estimated) {}
