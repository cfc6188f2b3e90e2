/**
 * The part of a circuit that one output reads, in the form that the solvers work on. Start at {@link
 * org.h2prob.compiler.internal.cone.Cone}. {@code ConeExtractor} cuts one out, {@code Flattening} gives it a second form,
 * and {@code ConeGraph} is the graph to decompose for it.
 */
@NullMarked
package org.h2prob.compiler.internal.cone;

import org.jspecify.annotations.NullMarked;
