/** Undirected graphs, their elimination orders, which stand for tree decompositions, and the search for a cheap one. */
@NullMarked
package org.h2prob.compiler.internal.graph;

import org.jspecify.annotations.NullMarked;
