package org.h2prob.compiler.internal.cnf;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;

/**
 * A partial assignment that is kept closed under unit propagation, and can be undone.
 *
 * <p>It counts the true and false literals of every clause. Watched literals would touch fewer clauses, but the search
 * for components that follows each decision reads them all anyway, and needs the counts.
 */
final class Propagator {
    private final Cnf cnf;

    /** The clauses of each literal. */
    private final int[] starts;

    private final int[] clauses;
    private final int[] trueCounts;
    private final int[] falseCounts;
    private final byte[] isTrue;
    private final int[] trail;
    private int size;

    Propagator(Cnf cnf, Occurrences occurrences, Budget budget) {
        this.cnf = cnf;
        starts = budget.ints(2L * cnf.variableCount() + 1);
        clauses = budget.ints(cnf.size());
        trueCounts = budget.ints(cnf.clauseCount());
        falseCounts = budget.ints(cnf.clauseCount());
        isTrue = budget.bytes(2L * cnf.variableCount());
        trail = budget.ints(cnf.variableCount());
        int end = 0;
        for (int literal = 0; literal < isTrue.length; literal++) {
            budget.tick(literal);
            for (int i = occurrences.start(Cnf.variable(literal)); i < occurrences.end(Cnf.variable(literal)); i++) {
                if (cnf.contains(occurrences.clause(i), literal)) {
                    clauses[end++] = occurrences.clause(i);
                }
            }
            starts[literal + 1] = end;
        }
    }

    /** Returns the number of literals that are true. */
    int size() {
        return size;
    }

    /** Returns the true literal that came after {@code index} others. */
    int literal(int index) {
        return trail[index];
    }

    boolean isFree(int variable) {
        return (isTrue[2 * variable] | isTrue[2 * variable + 1]) == 0;
    }

    boolean isSatisfied(int clause) {
        return trueCounts[clause] > 0;
    }

    boolean isShortened(int clause) {
        return falseCounts[clause] > 0;
    }

    /** Makes a free literal true with all that follows, and returns false on a conflict, which must then be undone. */
    boolean assume(int literal) {
        int next = size;
        push(literal);
        boolean consistent = true;
        for (; next < size && consistent; next++) {
            int made = trail[next];
            for (int i = starts[made]; i < starts[made + 1]; i++) {
                trueCounts[clauses[i]]++;
            }
            int failed = Cnf.not(made);
            for (int i = starts[failed]; i < starts[failed + 1]; i++) {
                int clause = clauses[i];
                if (++falseCounts[clause] >= cnf.length(clause) - 1 && trueCounts[clause] == 0 && consistent) {
                    consistent = satisfyByLastLiteral(clause);
                }
            }
        }
        while (size > next) {
            isTrue[trail[--size]] = 0;
        }
        return consistent;
    }

    void undoTo(int earlierSize) {
        while (size > earlierSize) {
            int made = trail[--size];
            isTrue[made] = 0;
            for (int i = starts[made]; i < starts[made + 1]; i++) {
                trueCounts[clauses[i]]--;
            }
            for (int i = starts[Cnf.not(made)]; i < starts[Cnf.not(made) + 1]; i++) {
                falseCounts[clauses[i]]--;
            }
        }
    }

    private boolean satisfyByLastLiteral(int clause) {
        for (int i = 0; i < cnf.length(clause); i++) {
            int literal = cnf.literal(clause, i);
            if (isTrue[Cnf.not(literal)] == 0) {
                if (isTrue[literal] == 0) {
                    push(literal);
                }
                return true;
            }
        }
        return false;
    }

    private void push(int literal) {
        isTrue[literal] = 1;
        trail[size++] = literal;
    }
}
