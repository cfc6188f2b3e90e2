package org.h2prob.compiler.internal.cnf.topdown;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;

/**
 * Finds the components of what an assignment leaves of a formula.
 *
 * <p>The key of a component is its variables, and then, above those in number, its clauses that have lost a literal.
 * Its other clauses are all those within its variables.
 */
final class ClauseSplitter {
    private final Cnf cnf;
    private final Propagator assignment;

    /** For each variable: the variables that share a clause of two with it, and then its longer clauses. */
    private final int[] starts;

    private final int[] middles;
    private final int[] links;

    /** The longer clauses, each as its literals and then -1. */
    private final int[] literals;

    private final int[] places;

    /** The last split that has reached each variable and each clause. */
    private final int[] variableVisits;

    private final int[] clauseVisits;
    private int visit;

    /** For each variable, its component in the last split that had it, and the open clauses that it was in. */
    private final int[] parts;

    private final int[] frequencies;
    private final int[] queue;
    private final int[] shortened;
    private int queueEnd;
    private int shortenedCount;
    private long steps;

    ClauseSplitter(Cnf cnf, Propagator assignment, Budget budget) {
        this.cnf = cnf;
        this.assignment = assignment;
        int variables = cnf.variableCount();
        starts = budget.ints(variables + 1L);
        middles = budget.ints(variables);
        links = budget.ints(cnf.size());
        literals = budget.ints((long) cnf.size() + cnf.clauseCount());
        places = budget.ints(cnf.clauseCount());
        variableVisits = budget.ints(variables);
        clauseVisits = budget.ints(cnf.clauseCount());
        parts = budget.ints(variables);
        frequencies = budget.ints(variables);
        queue = budget.ints(variables);
        shortened = budget.ints(cnf.clauseCount());
        for (int clause = 0, end = 0; clause < cnf.clauseCount(); clause++) {
            places[clause] = end;
            for (int i = 0; i < cnf.length(clause); i++) {
                literals[end++] = cnf.literal(clause, i);
            }
            literals[end++] = -1;
        }
        try (Budget scope = budget.scope()) {
            link(new Occurrences(cnf, scope));
        }
    }

    private void link(Occurrences occurrences) {
        for (int variable = 0; variable < cnf.variableCount(); variable++) {
            int front = occurrences.start(variable);
            int back = occurrences.end(variable);
            starts[variable + 1] = back;
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                int clause = occurrences.clause(i);
                if (cnf.length(clause) == 2) {
                    links[front++] =
                            Cnf.variable(cnf.literal(clause, 0)) + Cnf.variable(cnf.literal(clause, 1)) - variable;
                } else {
                    links[--back] = clause;
                }
            }
            middles[variable] = front;
        }
    }

    /** Returns the number of open clauses that a variable was in when its component was last found. */
    int frequency(int variable) {
        return frequencies[variable];
    }

    /** Returns the links and literals that were read since the last call. */
    long takeSteps() {
        long taken = steps;
        steps = 0;
        return taken;
    }

    /** Returns the keys of the components of a key's free variables. A variable in no open clause is in none. */
    List<int[]> split(int[] key) {
        if (++visit == Integer.MAX_VALUE) {
            Arrays.fill(variableVisits, 0);
            Arrays.fill(clauseVisits, 0);
            visit = 1;
        }
        List<int[]> found = new ArrayList<>();
        int count = 0;
        for (; count < key.length && key[count] < cnf.variableCount(); count++) {
            int variable = key[count];
            if (variableVisits[variable] != visit && assignment.isFree(variable)) {
                explore(variable, found);
            }
        }
        int[] ends = new int[found.size()];
        for (int i = 0; i < count; i++) {
            int variable = key[i];
            if (variableVisits[variable] == visit && frequencies[variable] > 0) {
                found.get(parts[variable])[ends[parts[variable]]++] = variable;
            }
        }
        steps += 2L * count;
        return found;
    }

    /** Adds the key of a variable's component, with room left for its variables. */
    private void explore(int seed, List<int[]> found) {
        queueEnd = 0;
        shortenedCount = 0;
        reach(seed);
        for (int next = 0; next < queueEnd; next++) {
            int variable = queue[next];
            parts[variable] = found.size();
            for (int i = starts[variable]; i < middles[variable]; i++) {
                if (assignment.isFree(links[i])) {
                    frequencies[variable]++;
                    reach(links[i]);
                }
            }
            for (int i = middles[variable]; i < starts[variable + 1]; i++) {
                if (clauseVisits[links[i]] != visit) {
                    read(links[i]);
                }
            }
            steps += starts[variable + 1] - starts[variable];
        }
        if (queueEnd > 1) {
            int[] key = new int[queueEnd + shortenedCount];
            Arrays.sort(shortened, 0, shortenedCount);
            System.arraycopy(shortened, 0, key, queueEnd, shortenedCount);
            found.add(key);
        }
    }

    private void read(int clause) {
        clauseVisits[clause] = visit;
        int end = places[clause];
        for (; literals[end] >= 0; end++) {
            if (assignment.isTrue(literals[end])) {
                return;
            }
        }
        boolean isShortened = false;
        for (int at = places[clause]; at < end; at++) {
            if (assignment.isTrue(literals[at] ^ 1)) {
                isShortened = true;
            } else {
                reach(literals[at] >> 1);
                frequencies[literals[at] >> 1]++;
            }
        }
        if (isShortened) {
            shortened[shortenedCount++] = cnf.variableCount() + clause;
        }
        steps += end - places[clause];
    }

    private void reach(int variable) {
        if (variableVisits[variable] != visit) {
            variableVisits[variable] = visit;
            frequencies[variable] = 0;
            queue[queueEnd++] = variable;
        }
    }
}
