/**
 * Undirected graphs, their elimination orders, which stand for tree decompositions, and the search for a cheap one.
 * Start at {@link org.h2prob.compiler.internal.graph.Elimination}. {@code MinDegree}, {@code Sweep} and {@code MinFill}
 * are the heuristics, and {@code EliminationSearch} decides how many of them a graph is worth.
 */
@NullMarked
package org.h2prob.compiler.internal.graph;

import org.jspecify.annotations.NullMarked;
