/**
 * Algorithms that exploit the structure of a CNF, most from Capelli's thesis <i>Structural restrictions of
 * CNF-formulas</i>, and the choice among them.
 *
 * <p>Unless it says otherwise, an algorithm takes the formula of a {@link org.h2prob.compiler.internal.cnf.Subformula}:
 * no clause is a tautology, and every variable is in a clause.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf;

import org.jspecify.annotations.NullMarked;
