package org.h2prob.compiler.internal.cnf;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * A circuit that is a CNF or a DNF once nested gates of one kind are merged.
 *
 * @param negated whether the clauses are those of the circuit's negation, as they are for a DNF
 */
record ClauseForm(Cnf cnf, boolean negated) {
    /** Returns the circuit's clauses, or null if it is deeper or merging its gates would take too long. */
    static @Nullable ClauseForm of(Circuit circuit, Budget budget) {
        boolean negated = isDisjunction(circuit, circuit.output());
        Cnf.Builder cnf = Cnf.builder(budget).declareVariables(circuit.variableCount());
        try (Budget scope = budget.scope()) {
            Merger merger = new Merger(circuit, new Allowance(Tuning.MAX_CLAUSE_FORM_WIRES, scope), scope);
            int output = negated ? Circuit.not(circuit.output()) : circuit.output();
            // A conjunction is the negated disjunction of its negated inputs.
            for (int negatedClause : merger.disjuncts(Circuit.not(output))) {
                int[] literals = merger.disjuncts(Circuit.not(negatedClause));
                for (int i = 0; i < literals.length; i++) {
                    int node = Circuit.node(literals[i]);
                    if (circuit.isGate(node)) {
                        return null;
                    }
                    literals[i] = 2 * circuit.variable(node) + (literals[i] & 1);
                }
                cnf.add(literals);
            }
        } catch (Allowance.Exhausted tooLong) {
            return null;
        }
        return new ClauseForm(cnf.build(), negated);
    }

    private static boolean isDisjunction(Circuit circuit, int literal) {
        int node = Circuit.node(literal);
        return circuit.isGate(node) && (circuit.kind(node) == Circuit.Kind.OR) != Circuit.isNegated(literal);
    }

    private static final class Merger {
        private final Circuit circuit;
        private final Allowance effort;
        private final int[] visits;
        private final int[] found;
        private int visit;

        Merger(Circuit circuit, Allowance effort, Budget budget) {
            this.circuit = circuit;
            this.effort = effort;
            visits = budget.ints(2L * circuit.size());
            found = budget.ints(2L * circuit.size());
        }

        /** Returns the literals, none a disjunction or false, whose disjunction is the given one. */
        int[] disjuncts(int literal) {
            visit++;
            found[0] = literal;
            int end = literal == Circuit.FALSE ? 0 : 1;
            int kept = 0;
            for (int next = 0; next < end; next++) {
                int current = found[next];
                if (!isDisjunction(circuit, current)) {
                    found[kept++] = current;
                    continue;
                }
                int node = Circuit.node(current);
                effort.spend(circuit.inputCount(node));
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    int input = circuit.input(node, i) ^ (current & 1);
                    if (visits[input] != visit) {
                        visits[input] = visit;
                        found[end++] = input;
                    }
                }
            }
            return Arrays.copyOf(found, kept);
        }
    }
}
