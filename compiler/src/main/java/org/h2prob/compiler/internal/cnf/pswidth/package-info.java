/**
 * Dynamic programming along a branch decomposition, a tree whose leaves are the variables and the clauses (Capelli,
 * chapters 2 and 3). Start at {@code Shapes}, the states of that program, of which {@code PsWidthCompiler} makes gates.
 * {@code PsWidthSearch} and {@code DisjointBranches} find decompositions.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf.pswidth;

import org.jspecify.annotations.NullMarked;
