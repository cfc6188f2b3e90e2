package org.h2prob.compiler.internal.cnf.structure;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;

/** What is left of a formula after unit propagation: parts that share no variable. Takes linear time. */
public final class Components {
    /** The formula without tautologies and unused variables, and the number that each variable had before. */
    private final Cnf cnf;

    private final int[] names;

    private final Occurrences occurrences;
    private final BitSet trueLiterals = new BitSet();
    private final BitSet satisfied = new BitSet();
    private final int[] units;
    private int unitCount;
    private final boolean contradictory;

    /** The clauses that are left, one part after another. */
    private final int[] clauses;

    private final int[] starts;
    private int count;

    /** Takes any formula. */
    public Components(Cnf formula, Budget budget) {
        Subformula whole = Subformula.of(formula, budget);
        cnf = whole.cnf();
        names = whole.variables();
        occurrences = new Occurrences(cnf, budget);
        units = budget.ints(cnf.variableCount());
        clauses = budget.ints(cnf.clauseCount());
        starts = budget.ints(cnf.clauseCount() + 1L);
        contradictory = !propagate(budget);
        if (!contradictory) {
            split(budget);
        }
    }

    public boolean isContradictory() {
        return contradictory;
    }

    /** Returns the literals that propagation made true. */
    public int[] units() {
        return Arrays.stream(units, 0, unitCount)
                .map(unit -> 2 * names[Cnf.variable(unit)] + (unit & 1))
                .toArray();
    }

    public int count() {
        return count;
    }

    /** Returns a connected formula whose clauses have at least two literals. */
    public Subformula part(int index, Budget budget) {
        Subformula part = Subformula.of(cnf, clauses, starts[index], starts[index + 1], this::isFree, budget);
        return new Subformula(
                part.cnf(),
                Arrays.stream(part.variables()).map(variable -> names[variable]).toArray());
    }

    private boolean isFree(int variable) {
        return !trueLiterals.get(Cnf.positive(variable)) && !trueLiterals.get(Cnf.negative(variable));
    }

    private boolean propagate(Budget budget) {
        int[] falsified = budget.ints(cnf.clauseCount());
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            if (cnf.length(clause) <= 1 && !satisfyByLastLiteral(clause)) {
                return false;
            }
        }
        for (int next = 0; next < unitCount; next++) {
            int variable = Cnf.variable(units[next]);
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                budget.tick(i);
                int clause = occurrences.clause(i);
                if (cnf.contains(clause, units[next])) {
                    satisfied.set(clause);
                } else if (++falsified[clause] == cnf.length(clause) - 1 && !satisfyByLastLiteral(clause)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Makes true the one literal of a clause that is not false, and returns whether there is one. */
    private boolean satisfyByLastLiteral(int clause) {
        for (int i = 0; i < cnf.length(clause); i++) {
            int literal = cnf.literal(clause, i);
            if (!trueLiterals.get(Cnf.not(literal))) {
                if (!trueLiterals.get(literal)) {
                    trueLiterals.set(literal);
                    units[unitCount++] = literal;
                }
                return true;
            }
        }
        return false;
    }

    private void split(Budget budget) {
        BitSet seenClauses = satisfied;
        BitSet seenVariables = new BitSet();
        int end = 0;
        for (int seed = seenClauses.nextClearBit(0); seed < clauses.length; seed = seenClauses.nextClearBit(seed)) {
            seenClauses.set(seed);
            clauses[end++] = seed;
            for (int next = starts[count]; next < end; next++) {
                budget.tick(next);
                for (int i = 0; i < cnf.length(clauses[next]); i++) {
                    int variable = Cnf.variable(cnf.literal(clauses[next], i));
                    if (isFree(variable) && !seenVariables.get(variable)) {
                        seenVariables.set(variable);
                        for (int j = occurrences.start(variable); j < occurrences.end(variable); j++) {
                            if (!seenClauses.get(occurrences.clause(j))) {
                                seenClauses.set(occurrences.clause(j));
                                clauses[end++] = occurrences.clause(j);
                            }
                        }
                    }
                }
            }
            Arrays.sort(clauses, starts[count], end);
            starts[++count] = end;
        }
    }
}
