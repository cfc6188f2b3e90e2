/**
 * Network reliability: probabilities straight from a graph whose arcs depend on the world, with no lineage in between. It
 * knows neither queries nor tuples. Read {@code model.Network} first, and then {@link
 * org.h2prob.lineage.internal.route.network.NetworkSolver}, which lists the methods.
 *
 * <p>The main method, along a tree decomposition, is in {@code frontier}. The others are here: for chains, for small dense
 * networks, and for bounds at any width.
 */
@NullMarked
package org.h2prob.lineage.internal.route.network;

import org.jspecify.annotations.NullMarked;
