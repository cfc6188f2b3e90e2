/**
 * β-acyclic formulas, whose clauses nest like the intervals of a line (Capelli, chapter 4). Start at
 * {@code BetaElimination}, which recognises them. {@code BetaCompiler} follows the order that it finds.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf.beta;

import org.jspecify.annotations.NullMarked;
