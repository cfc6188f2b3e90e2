/**
 * The lineage of recursion. Start at {@link org.h2prob.lineage.internal.route.recursion.RecursiveLineage}.
 *
 * <p>A tuple of a linear recursion is derived from one other, so the recursion is reachability in a graph whose vertices are
 * tuples and whose arcs depend on the world. The package {@code grounding} finds that graph, and evaluates the rest of the
 * query with a placeholder variable for each tuple. That is the {@code draft}. This package has the three ways on from there:
 *
 * <ul>
 *   <li>{@code Substitution} makes a lineage, with circuits from {@code Closure} in the place of the placeholders.
 *   <li>{@code NetworkReader} hands the graph itself to the methods of {@code route.network}.
 *   <li>{@code RecursionSampler} follows the arcs in random worlds.
 * </ul>
 */
@NullMarked
package org.h2prob.lineage.internal.route.recursion;

import org.jspecify.annotations.NullMarked;
