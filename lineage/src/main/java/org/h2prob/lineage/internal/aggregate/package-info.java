/**
 * Evaluates aggregations and numberings on annotated tables. Start at {@code GroupEvaluator}, which has two ways.
 *
 * <p>Gates give the outcome of a group in every world, and so serve every question: see {@code AggregateGates} and
 * {@code RankGates}. Where only probabilities are wanted, {@link org.h2prob.lineage.internal.aggregate.Summaries} put
 * new facts in the place of those gates: see {@code SumSummariser} and {@code RankSummariser}.
 */
@NullMarked
package org.h2prob.lineage.internal.aggregate;

import org.jspecify.annotations.NullMarked;
