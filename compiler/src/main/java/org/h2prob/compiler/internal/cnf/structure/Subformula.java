package org.h2prob.compiler.internal.cnf.structure;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * Some clauses of a larger formula, with their variables numbered anew so that each is in a clause.
 *
 * @param variables for each variable of {@code cnf}, its number in the larger formula, in ascending order
 */
public record Subformula(Cnf cnf, int[] variables) {
    /** Returns all clauses but the tautologies, in memory that does not depend on the variables merely declared. */
    public static Subformula of(Cnf whole, Budget budget) {
        int[] clauses = budget.ints(whole.clauseCount());
        Arrays.setAll(clauses, clause -> clause);
        return of(whole, clauses, 0, clauses.length, variable -> true, budget);
    }

    /** Returns a range of the listed clauses, without tautologies and with only the variables that pass a test. */
    static Subformula of(Cnf whole, int[] clauses, int from, int to, IntPredicate keeps, Budget budget) {
        int[] variables = variables(whole, clauses, from, to, keeps, budget);
        Cnf.Builder cnf = Cnf.builder(budget);
        for (int i = from; i < to; i++) {
            if (!whole.isTautology(clauses[i])) {
                int[] literals = whole.clause(clauses[i]);
                int length = 0;
                for (int literal : literals) {
                    if (keeps.test(Cnf.variable(literal))) {
                        literals[length++] = 2 * indexOf(variables, Cnf.variable(literal)) + (literal & 1);
                    }
                }
                cnf.addRange(literals, 0, length);
            }
        }
        return new Subformula(cnf.build(), variables);
    }

    private static int indexOf(int[] variables, int variable) {
        boolean unmoved = variable < variables.length && variables[variable] == variable;
        return unmoved ? variable : Arrays.binarySearch(variables, variable);
    }

    private static int[] variables(Cnf whole, int[] clauses, int from, int to, IntPredicate keeps, Budget budget) {
        IntVector found = new IntVector(budget);
        int distinct = 0;
        for (int i = from; i < to; i++) {
            budget.tick(i);
            int length = whole.isTautology(clauses[i]) ? 0 : whole.length(clauses[i]);
            for (int j = 0; j < length; j++) {
                int variable = Cnf.variable(whole.literal(clauses[i], j));
                if (keeps.test(variable)) {
                    found.add(variable);
                }
            }
            // Repeats go whenever the list has tripled, so that it takes memory for the variables and not the literals.
            if (found.size() > 3L * distinct || i == to - 1) {
                found.sortDistinct(0);
                distinct = found.size();
            }
        }
        return Arrays.copyOf(found.array(), distinct);
    }
}
