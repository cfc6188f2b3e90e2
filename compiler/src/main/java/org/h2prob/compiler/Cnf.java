package org.h2prob.compiler;

import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;

/**
 * A conjunction of clauses over the variables 0 to {@code variableCount() - 1}. Immutable.
 *
 * <p>A <em>literal</em> is twice a variable, plus one if it is negated. Clauses keep the order in which they were
 * added. The literals of a clause ascend and do not repeat. A clause may be empty, or hold a literal and its negation.
 *
 * <pre>{@code
 * Cnf cnf = Cnf.builder(Budget.standard())
 *         .add(Cnf.positive(0), Cnf.negative(1))
 *         .add(Cnf.positive(1), Cnf.positive(2))
 *         .build();
 * }</pre>
 */
public final class Cnf {
    /** The most variables that a formula may have. */
    public static final int MAX_VARIABLES = (1 << 29) - 1;

    private final int variableCount;
    private final int clauseCount;
    private final int[] starts;
    private final int[] literals;

    private Cnf(int variableCount, int clauseCount, int[] starts, int[] literals) {
        this.variableCount = variableCount;
        this.clauseCount = clauseCount;
        this.starts = starts;
        this.literals = literals;
    }

    /** Returns an empty builder whose memory counts against the budget. */
    public static Builder builder(Budget budget) {
        return new Builder(budget);
    }

    /** Returns the literal that is true when the variable is. */
    public static int positive(int variable) {
        return 2 * variable;
    }

    /** Returns the literal that is true when the variable is false. */
    public static int negative(int variable) {
        return 2 * variable + 1;
    }

    /** Returns the negation of a literal. */
    public static int not(int literal) {
        return literal ^ 1;
    }

    /** Returns the variable of a literal. */
    public static int variable(int literal) {
        return literal >> 1;
    }

    /** Returns whether a literal negates its variable. */
    public static boolean isNegated(int literal) {
        return (literal & 1) != 0;
    }

    /** Returns the number of variables, which includes those that are in no clause. */
    public int variableCount() {
        return variableCount;
    }

    /** Returns the number of clauses. */
    public int clauseCount() {
        return clauseCount;
    }

    /** Returns the total length of the clauses. */
    public int size() {
        return starts[clauseCount];
    }

    /** Returns the number of literals in a clause. */
    public int length(int clause) {
        return starts[clause + 1] - starts[clause];
    }

    /** Returns one literal of a clause. */
    public int literal(int clause, int index) {
        return literals[starts[clause] + index];
    }

    /** Returns a copy of the literals of a clause. */
    public int[] clause(int clause) {
        Objects.checkIndex(clause, clauseCount);
        return Arrays.copyOfRange(literals, starts[clause], starts[clause + 1]);
    }

    /** Returns whether a clause holds a literal, in logarithmic time. */
    public boolean contains(int clause, int literal) {
        return Arrays.binarySearch(literals, starts[clause], starts[clause + 1], literal) >= 0;
    }

    /** Returns whether a clause holds a literal and its negation. */
    public boolean isTautology(int clause) {
        for (int i = starts[clause] + 1; i < starts[clause + 1]; i++) {
            if (literals[i] == not(literals[i - 1])) {
                return true;
            }
        }
        return false;
    }

    /** Returns the value of the formula when exactly the given variables are true, in linear time. */
    public boolean evaluate(IntPredicate isTrue) {
        for (int clause = 0; clause < clauseCount; clause++) {
            boolean satisfied = false;
            for (int i = starts[clause]; i < starts[clause + 1] && !satisfied; i++) {
                satisfied = isTrue.test(variable(literals[i])) != isNegated(literals[i]);
            }
            if (!satisfied) {
                return false;
            }
        }
        return true;
    }

    /** Returns the formula as one AND of ORs, over the same variables. */
    public Circuit toCircuit(Budget budget) {
        Circuit.Builder circuit = Circuit.builder(budget);
        circuit.declareVariables(variableCount);
        int[] gates = budget.ints(clauseCount);
        for (int clause = 0; clause < clauseCount; clause++) {
            int[] inputs = clause(clause);
            for (int i = 0; i < inputs.length; i++) {
                int input = circuit.variable(variable(inputs[i]));
                inputs[i] = isNegated(inputs[i]) ? Circuit.not(input) : input;
            }
            gates[clause] = circuit.or(inputs);
        }
        return circuit.build(circuit.and(gates));
    }

    /** Returns the graph that links each clause c, as the vertex {@code variableCount() + c}, to its variables. */
    public Graph incidenceGraph(Budget budget) {
        return new Graph(FormulaGraphs.incidence(this, budget));
    }

    /** Returns the clauses as lists of signed variables that count from 1, as in DIMACS. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(" ", variableCount + " variables: ", "");
        for (int clause = 0; clause < clauseCount; clause++) {
            text.add(Arrays.toString(Arrays.stream(clause(clause))
                    .map(literal -> (variable(literal) + 1) * (isNegated(literal) ? -1 : 1))
                    .toArray()));
        }
        return text.toString();
    }

    /** Makes formulas. Not thread-safe. */
    public static final class Builder {
        private final Budget budget;
        private int[] starts = new int[16];
        private int[] literals = new int[32];
        private int clauseCount;
        private int variableCount;

        private Builder(Budget budget) {
            this.budget = budget;
        }

        /** Makes the formula range over at least this many variables. Allocates nothing. */
        public Builder declareVariables(int count) {
            if (count > MAX_VARIABLES) {
                throw new LimitExceededException(
                        "A formula cannot have " + count + " variables, only " + MAX_VARIABLES);
            }
            variableCount = Math.max(variableCount, count);
            return this;
        }

        /** Adds the disjunction of the literals. */
        public Builder add(int... clause) {
            return addRange(clause, 0, clause.length);
        }

        /** Adds the disjunction of the literals from index {@code from} up to, but not including, {@code to}. */
        public Builder addRange(int[] clause, int from, int to) {
            int start = starts[clauseCount];
            literals = budget.grow(literals, (long) start + to - from);
            System.arraycopy(clause, from, literals, start, to - from);
            Arrays.sort(literals, start, start + to - from);
            int end = start;
            for (int i = start; i < start + to - from; i++) {
                if (end == start || literals[i] != literals[end - 1]) {
                    literals[end++] = literals[i];
                }
            }
            if (end > start) {
                if (literals[start] < 0) {
                    throw new IllegalArgumentException(
                            literals[start] + " is not a literal: use Cnf.positive and Cnf.negative");
                }
                declareVariables(variable(literals[end - 1]) + 1);
            }
            starts = budget.grow(starts, clauseCount + 2L);
            starts[++clauseCount] = end;
            budget.tick(clauseCount);
            return this;
        }

        /** Returns the formula of the clauses added so far, in constant time. The builder stays usable. */
        public Cnf build() {
            return new Cnf(variableCount, clauseCount, starts, literals);
        }
    }
}
