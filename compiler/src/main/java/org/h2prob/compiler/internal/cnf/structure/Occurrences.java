package org.h2prob.compiler.internal.cnf.structure;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;

/** For each variable of a formula, the clauses that hold it, in ascending order. */
public final class Occurrences {
    private final int[] starts;
    private final int[] clauses;

    public Occurrences(Cnf cnf, Budget budget) {
        starts = budget.ints(cnf.variableCount() + 1L);
        clauses = budget.ints(cnf.size());
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            budget.tick(clause);
            for (int i = 0; i < cnf.length(clause); i++) {
                starts[Cnf.variable(cnf.literal(clause, i))]++;
            }
        }
        for (int variable = 0; variable < cnf.variableCount(); variable++) {
            starts[variable + 1] += starts[variable];
        }
        for (int clause = cnf.clauseCount() - 1; clause >= 0; clause--) {
            budget.tick(clause);
            for (int i = 0; i < cnf.length(clause); i++) {
                clauses[--starts[Cnf.variable(cnf.literal(clause, i))]] = clause;
            }
        }
    }

    public int start(int variable) {
        return starts[variable];
    }

    public int end(int variable) {
        return starts[variable + 1];
    }

    public int count(int variable) {
        return end(variable) - start(variable);
    }

    public int clause(int index) {
        return clauses[index];
    }
}
