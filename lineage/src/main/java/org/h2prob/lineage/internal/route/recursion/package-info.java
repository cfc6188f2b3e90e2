/**
 * The lineage of recursion.
 *
 * <p>A tuple of a linear recursion is derived from one other, so the recursion is reachability in a graph whose vertices
 * are tuples and whose arcs depend on the world. It is compiled in three stages:
 *
 * <ol>
 *   <li>{@code Grounding} finds that graph.
 *   <li>The rest of the query is evaluated with a placeholder variable for each tuple.
 *   <li>{@code Substitution} puts circuits in their place, built by {@code Closure} along the graph's decomposition.
 * </ol>
 *
 * <p>For a probability, {@code NetworkReader} can take the place of the last stage, and hand the graph itself to the methods of
 * {@code route.network}. A rule that reads the recursion twice is made linear by {@code Transitivity}, or else left to {@code
 * NonlinearGrounding}.
 *
 * <p>Until the last stage, literals belong to a {@code Draft} circuit.
 */
@NullMarked
package org.h2prob.lineage.internal.route.recursion;

import org.jspecify.annotations.NullMarked;
