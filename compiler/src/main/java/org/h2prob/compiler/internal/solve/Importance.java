package org.h2prob.compiler.internal.solve;

import java.util.BitSet;

/**
 * How each row bears on a query.
 *
 * @param facts the rows that can change whether it holds, whatever their probability
 * @param posteriors for each of those, its probability given the query, or NaN if that cannot hold
 * @param influences for each of those, the query's probability if it is present, minus that if its block is empty
 */
public record Importance(BitSet facts, double[] posteriors, double[] influences) {}
