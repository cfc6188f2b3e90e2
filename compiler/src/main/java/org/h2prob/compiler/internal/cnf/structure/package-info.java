/**
 * What every method needs to know of a formula: the clauses of each variable, its graphs, and its components. Start at
 * {@code Components}.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf.structure;

import org.jspecify.annotations.NullMarked;
