/**
 * Network reliability: probabilities straight from a graph whose arcs depend on the world, with no lineage in between.
 * It knows neither queries nor tuples. {@code NetworkSolver} lists the methods.
 *
 * <p>The main one walks a tree decomposition with a table of states, each of which says who is connected to whom among the
 * vertices of a bag:
 *
 * <ol>
 *   <li>{@code Causes} tells the facts that only one link reads from those that a state must remember.
 *   <li>{@code Schedule} turns a decomposition into steps.
 *   <li>{@code Transitions} applies a step to a table, with states coded by a {@code Frontier}.
 *   <li>{@code NetworkPass} runs the steps forward, and {@code NetworkAdjoint} goes back over them.
 *   <li>{@code NetworkProbabilities} repeats that, dropping fewer light states each time.
 * </ol>
 */
@NullMarked
package org.h2prob.lineage.internal.route.network;

import org.jspecify.annotations.NullMarked;
