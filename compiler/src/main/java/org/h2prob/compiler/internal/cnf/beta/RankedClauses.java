package org.h2prob.compiler.internal.cnf.beta;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;

/**
 * A formula as an elimination order sees it: each variable is its rank, and the clauses are sorted by their variables,
 * read from the greatest down (Capelli, section 4.2.1).
 */
final class RankedClauses {
    final Cnf cnf;

    /** The same clauses with only the variables that have both signs in the formula. No others can clash. */
    private final Cnf mixed;

    private final int[] starts;

    /** For each literal of each clause, a number that stands for the literals after it; 0 if there are none. */
    private final int[] tails;

    RankedClauses(Cnf formula, int[] order, Budget budget) {
        int[] ranks = budget.ints(order.length);
        for (int rank = 0; rank < order.length; rank++) {
            ranks[order[rank]] = rank;
        }
        Cnf.Builder sorted = Cnf.builder(budget).declareVariables(order.length);
        try (Budget scope = budget.scope()) {
            Cnf.Builder renamed = Cnf.builder(scope);
            for (int clause = 0; clause < formula.clauseCount(); clause++) {
                int[] literals = formula.clause(clause);
                Arrays.setAll(literals, i -> 2 * ranks[Cnf.variable(literals[i])] + (literals[i] & 1));
                renamed.add(literals);
            }
            Cnf unsorted = renamed.build();
            for (int clause : sortFromTop(unsorted, 1, scope)) {
                sorted.add(unsorted.clause(clause));
            }
        }
        cnf = sorted.build();
        mixed = withMixedVariables(cnf, budget);
        starts = budget.ints(cnf.clauseCount() + 1L);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            starts[clause + 1] = starts[clause] + cnf.length(clause);
        }
        tails = budget.ints(cnf.size());
        numberTails(budget);
    }

    /** Returns a number up to the formula's size that clauses share iff they have the same literals after a place. */
    int tail(int clause, int index) {
        return tails[starts[clause] + index];
    }

    /** Returns whether two clauses have opposite literals of a variable greater than the given one. */
    boolean clashAbove(int variable, int clause, int other, Allowance effort) {
        for (int i = mixed.length(clause) - 1; i >= 0 && Cnf.variable(mixed.literal(clause, i)) > variable; i--) {
            effort.spend(1);
            if (mixed.contains(other, Cnf.not(mixed.literal(clause, i)))) {
                return true;
            }
        }
        return false;
    }

    /** In signed order, a clause shares its longest tail with the clause before it. */
    private void numberTails(Budget budget) {
        int count = 0;
        int previous = -1;
        for (int clause : sortFromTop(cnf, 0, budget)) {
            int shared = previous < 0 ? 0 : Math.min(commonTop(cnf, 0, clause, previous), cnf.length(previous));
            for (int above = 1; above <= cnf.length(clause); above++) {
                // The whole clause is a tail too, of any longer clause that follows. Its number is the last one made.
                int number;
                if (above > shared) {
                    number = ++count;
                } else {
                    number = above == cnf.length(previous) ? count : tails[starts[previous + 1] - 1 - above];
                }
                if (above < cnf.length(clause)) {
                    tails[starts[clause + 1] - 1 - above] = number;
                }
            }
            previous = clause;
        }
    }

    /** Sorts by literals from the greatest down, each shifted right: by 1 to leave out the signs. */
    private static int[] sortFromTop(Cnf cnf, int shift, Budget budget) {
        int[] clauses = budget.ints(cnf.clauseCount());
        Arrays.setAll(clauses, clause -> clause);
        long[] comparisons = {0};
        IntArrays.quickSort(clauses, (a, b) -> {
            budget.tick(comparisons[0]++);
            int common = commonTop(cnf, shift, a, b);
            int restOfA = cnf.length(a) - common;
            int restOfB = cnf.length(b) - common;
            return restOfA == 0 || restOfB == 0
                    ? Integer.compare(restOfA, restOfB)
                    : Integer.compare(cnf.literal(a, restOfA - 1), cnf.literal(b, restOfB - 1));
        });
        return clauses;
    }

    private static int commonTop(Cnf cnf, int shift, int a, int b) {
        int i = cnf.length(a) - 1;
        int j = cnf.length(b) - 1;
        while (i >= 0 && j >= 0 && cnf.literal(a, i) >> shift == cnf.literal(b, j) >> shift) {
            i--;
            j--;
        }
        return cnf.length(a) - 1 - i;
    }

    private static Cnf withMixedVariables(Cnf cnf, Budget budget) {
        BitSet present = new BitSet();
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            for (int i = 0; i < cnf.length(clause); i++) {
                present.set(cnf.literal(clause, i));
            }
        }
        Cnf.Builder mixed = Cnf.builder(budget);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            int[] literals = cnf.clause(clause);
            int length = 0;
            for (int literal : literals) {
                if (present.get(Cnf.not(literal))) {
                    literals[length++] = literal;
                }
            }
            mixed.addRange(literals, 0, length);
        }
        return mixed.build();
    }
}
