/**
 * Walks a network's tree decomposition with a table of states, each of which says who is connected to whom among the vertices
 * of a bag. Those vertices are the <em>frontier</em> between the links that have been applied and those to come.
 *
 * <ol>
 *   <li>{@code ScheduleWriter} turns a decomposition into the steps of a {@code Schedule}.
 *   <li>{@code Transitions} applies a step to a state, which is coded by a {@code Frontier}.
 *   <li>{@code NetworkPass} runs the steps forward, and {@code NetworkAdjoint} goes back over them.
 *   <li>{@code NetworkProbabilities} and {@code NetworkImportance} repeat that, dropping fewer light states each time.
 * </ol>
 */
@NullMarked
package org.h2prob.lineage.internal.route.network.frontier;

import org.jspecify.annotations.NullMarked;
