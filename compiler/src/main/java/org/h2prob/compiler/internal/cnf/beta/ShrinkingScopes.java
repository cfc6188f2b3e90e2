package org.h2prob.compiler.internal.cnf.beta;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;

/** The variables of each clause while variables are deleted, as the nonzero words of a bit set. */
final class ShrinkingScopes {
    static final int NONE = -1;

    private final int[] starts;
    private final int[] ends;
    private final int[] sizes;
    private final int[] indexes;
    private final long[] words;
    private final long[] alive;
    private final Allowance effort;

    ShrinkingScopes(Cnf cnf, Allowance effort, Budget budget) {
        this.effort = effort;
        starts = budget.ints(cnf.clauseCount());
        ends = budget.ints(cnf.clauseCount());
        sizes = budget.ints(cnf.clauseCount());
        indexes = budget.ints(cnf.size());
        words = budget.longs(cnf.size());
        alive = budget.longs(cnf.variableCount() / Long.SIZE + 1L);
        Arrays.fill(alive, -1);
        int end = 0;
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            budget.tick(clause);
            starts[clause] = end;
            sizes[clause] = cnf.length(clause);
            for (int i = 0; i < cnf.length(clause); i++) {
                int variable = Cnf.variable(cnf.literal(clause, i));
                if (i == 0 || indexes[end - 1] != variable / Long.SIZE) {
                    indexes[end++] = variable / Long.SIZE;
                }
                words[end - 1] |= 1L << variable;
            }
            ends[clause] = end;
        }
    }

    int size(int clause) {
        return sizes[clause];
    }

    void delete(int variable, Occurrences occurrences) {
        alive[variable / Long.SIZE] &= ~(1L << variable);
        for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
            int clause = occurrences.clause(i);
            sizes[clause]--;
            while (ends[clause] > starts[clause] && liveWord(ends[clause] - 1) == 0) {
                ends[clause]--;
            }
        }
    }

    /** Returns the greatest variable that is in one clause and not in the other, or {@link #NONE}. */
    int difference(int clause, int other) {
        for (int i = ends[clause] - 1; i >= starts[clause]; i--) {
            effort.spend(1);
            long word = liveWord(i);
            if (word != 0) {
                int match = Arrays.binarySearch(indexes, starts[other], ends[other], indexes[i]);
                word &= match < 0 ? -1 : ~words[match];
            }
            if (word != 0) {
                return (indexes[i] + 1) * Long.SIZE - 1 - Long.numberOfLeadingZeros(word);
            }
        }
        return NONE;
    }

    private long liveWord(int i) {
        return words[i] & alive[indexes[i]];
    }
}
