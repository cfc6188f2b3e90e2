package org.h2prob.compiler.internal.cnf.structure;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.graph.Adjacency;

/** The graphs of a formula (Capelli, section 2.1). */
public final class FormulaGraphs {
    private FormulaGraphs() {}

    /** Links each clause to its variables. Clause c is the vertex {@code variableCount + c}. */
    public static Adjacency incidence(Cnf cnf, Budget budget) {
        Adjacency.Builder graph = Adjacency.builder(cnf.variableCount() + cnf.clauseCount(), budget);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            for (int i = 0; i < cnf.length(clause); i++) {
                graph.edge(Cnf.variable(cnf.literal(clause, i)), cnf.variableCount() + clause);
            }
        }
        return graph.build();
    }

    /** Links the variables that share a clause. */
    public static Adjacency primal(Cnf cnf, Budget budget) {
        Occurrences occurrences = new Occurrences(cnf, budget);
        Adjacency.Builder graph = Adjacency.builder(cnf.variableCount(), budget);
        int[] linkedTo = budget.ints(cnf.variableCount());
        for (int variable = 0; variable < cnf.variableCount(); variable++) {
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                budget.tick(i);
                int clause = occurrences.clause(i);
                for (int j = 0; Cnf.variable(cnf.literal(clause, j)) < variable; j++) {
                    int other = Cnf.variable(cnf.literal(clause, j));
                    if (linkedTo[other] != variable) {
                        linkedTo[other] = variable;
                        graph.edge(other, variable);
                    }
                }
            }
        }
        return graph.build();
    }

    /** Returns the steps that {@link #primal} takes, which also bound its edges. */
    public static long primalSteps(Cnf cnf) {
        long steps = 0;
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            steps += (long) cnf.length(clause) * (cnf.length(clause) - 1) / 2;
        }
        return steps;
    }
}
