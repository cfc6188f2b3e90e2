package org.h2prob.compiler.internal.cnf.beta;

import java.util.Arrays;
import java.util.Locale;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;

/**
 * Recognises β-acyclic formulas (Capelli, section 1.2.3), by deleting <em>nest points</em>: variables whose clauses
 * form a chain under inclusion of their variables.
 *
 * <p>Deleting a variable keeps every inclusion, so any nest point may go next, and the part of a chain that has been
 * checked stays checked. A variable with two incomparable clauses sleeps until one of the two variables that show this
 * is deleted.
 *
 * <pre>
 * clauses {a, b}, {b, c}, {a, b, c}
 * b is no nest point: {a, b} and {b, c} are incomparable, so b sleeps until a or c goes
 * a is one: {a, b} ⊂ {a, b, c}. Deleting it leaves {b}, {b, c}, {b, c}, and wakes b
 * </pre>
 */
public final class BetaElimination {
    private final Occurrences occurrences;
    private final ShrinkingScopes scopes;
    private final Allowance effort;
    private final Budget budget;

    /** For each variable, in the places of its occurrences, the clauses so far known to form a chain, least first. */
    private final int[] chains;

    private final int[] chainLengths;

    /** The two variables that each sleeping variable waits for, or {@link ShrinkingScopes#NONE} if it is awake. */
    private final int[] witnesses;

    /** Circular lists of the places in {@link #witnesses} that hold a variable. The heads follow the places. */
    private final int[] nextWatch;

    private final int[] previousWatch;
    private final int[] awake;
    private int awakeCount;
    private final int[] order;
    private int deleted;

    public BetaElimination(Cnf cnf, Allowance effort, Budget budget) {
        int variables = cnf.variableCount();
        this.effort = effort;
        this.budget = budget;
        occurrences = new Occurrences(cnf, budget);
        scopes = new ShrinkingScopes(cnf, effort, budget);
        chains = budget.ints(cnf.size());
        chainLengths = budget.ints(variables);
        witnesses = budget.ints(2L * variables);
        nextWatch = budget.ints(3L * variables);
        previousWatch = budget.ints(3L * variables);
        awake = budget.ints(variables);
        order = budget.ints(variables);
        Arrays.fill(witnesses, ShrinkingScopes.NONE);
        Arrays.setAll(nextWatch, i -> i);
        Arrays.setAll(previousWatch, i -> i);
        Arrays.setAll(awake, i -> variables - 1 - i);
        awakeCount = variables;
        while (awakeCount > 0) {
            int variable = awake[--awakeCount];
            if (isNestPoint(variable)) {
                delete(variable);
            }
        }
    }

    public boolean isAcyclic() {
        return deleted == order.length;
    }

    /** Returns the β-elimination order of an acyclic formula. */
    public int[] order() {
        return order;
    }

    /** Says why the formula is not acyclic, calling each variable by its name plus one, as DIMACS would. */
    public String obstacle(int[] names) {
        int variable = 0;
        while (witnesses[2 * variable] == ShrinkingScopes.NONE) {
            variable++;
        }
        int first = names[witnesses[2 * variable]] + 1;
        int second = names[witnesses[2 * variable + 1]] + 1;
        return String.format(
                Locale.ROOT,
                "%d variables are left of which none is a nest point. For example, counting from 1, variable %d is in"
                        + " a clause with %d but not %d, and in another with %d but not %d",
                order.length - deleted,
                names[variable] + 1,
                first,
                second,
                second,
                first);
    }

    private boolean isNestPoint(int variable) {
        int start = occurrences.start(variable);
        for (int end = start + chainLengths[variable]; end < occurrences.end(variable); end++) {
            int clause = occurrences.clause(end);
            int place = placeBySize(clause, start, end);
            if ((place > start && sleepsUnlessIncluded(variable, chains[place - 1], clause))
                    || (place < end && sleepsUnlessIncluded(variable, clause, chains[place]))) {
                return false;
            }
            effort.spend(1 + (end - place) / 32);
            System.arraycopy(chains, place, chains, place + 1, end - place);
            chains[place] = clause;
            chainLengths[variable]++;
        }
        return true;
    }

    private int placeBySize(int clause, int start, int end) {
        int low = start;
        int high = end;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (scopes.size(chains[middle]) <= scopes.size(clause)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private boolean sleepsUnlessIncluded(int variable, int smaller, int larger) {
        int extra = scopes.difference(smaller, larger);
        if (extra == ShrinkingScopes.NONE) {
            return false;
        }
        watch(2 * variable, extra);
        watch(2 * variable + 1, scopes.difference(larger, smaller));
        return true;
    }

    private void delete(int variable) {
        budget.tick(deleted);
        order[deleted++] = variable;
        scopes.delete(variable, occurrences);
        int head = witnesses.length + variable;
        while (nextWatch[head] != head) {
            int sleeper = nextWatch[head] / 2;
            unwatch(2 * sleeper);
            unwatch(2 * sleeper + 1);
            awake[awakeCount++] = sleeper;
        }
    }

    private void watch(int place, int witness) {
        int head = witnesses.length + witness;
        witnesses[place] = witness;
        nextWatch[place] = nextWatch[head];
        previousWatch[place] = head;
        previousWatch[nextWatch[head]] = place;
        nextWatch[head] = place;
    }

    private void unwatch(int place) {
        witnesses[place] = ShrinkingScopes.NONE;
        nextWatch[previousWatch[place]] = nextWatch[place];
        previousWatch[nextWatch[place]] = previousWatch[place];
    }
}
