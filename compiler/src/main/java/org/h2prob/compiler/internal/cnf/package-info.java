/**
 * Compiles and counts formulas in conjunctive normal form. Start at {@code FormulaCompiler}, which splits a formula into
 * components, and {@code FormulaChoice}, which picks a method for each. The methods are in the packages below this one.
 *
 * <p>"Capelli" is Florent Capelli's thesis, <i>Structural restrictions of CNF-formulas</i>. Unless it says otherwise, a
 * method takes the formula of a {@code Subformula}: no clause is a tautology, and every variable is in a clause.
 */
@NullMarked
package org.h2prob.compiler.internal.cnf;

import org.jspecify.annotations.NullMarked;
