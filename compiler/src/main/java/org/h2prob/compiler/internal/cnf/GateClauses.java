package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;

/**
 * Tseitin's clauses for a circuit. Each gate that the output reads gets a variable after the circuit's own, and each
 * model of the circuit extends to exactly one model of the clauses.
 */
public final class GateClauses {
    private GateClauses() {}

    public static Cnf of(Circuit circuit, Budget budget) {
        Cnf.Builder cnf = Cnf.builder(budget).declareVariables(circuit.variableCount());
        if (Circuit.node(circuit.output()) == 0) {
            return (circuit.output() == Circuit.TRUE ? cnf : cnf.add()).build();
        }
        try (Budget scope = budget.scope()) {
            BitSet read = new BitSet();
            read.set(Circuit.node(circuit.output()));
            for (int node = read.length() - 1; node > 0; node = read.previousSetBit(node - 1)) {
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    read.set(Circuit.node(circuit.input(node, i)));
                }
            }
            int[] variables = scope.ints(read.length());
            int next = circuit.variableCount();
            for (int node = read.nextSetBit(0); node >= 0; node = read.nextSetBit(node + 1)) {
                variables[node] = circuit.isGate(node) ? next++ : circuit.variable(node);
                if (circuit.isGate(node)) {
                    define(circuit, node, variables, cnf);
                }
            }
            return cnf.add(literal(circuit.output(), variables)).build();
        }
    }

    /** A disjunction is a conjunction with its inputs and itself negated. */
    private static void define(Circuit circuit, int gate, int[] variables, Cnf.Builder cnf) {
        int flip = circuit.kind(gate) == Circuit.Kind.OR ? 1 : 0;
        int conjunction = Cnf.positive(variables[gate]) ^ flip;
        int[] whenAll = new int[circuit.inputCount(gate) + 1];
        whenAll[0] = conjunction;
        for (int i = 0; i < circuit.inputCount(gate); i++) {
            int input = literal(circuit.input(gate, i), variables) ^ flip;
            cnf.add(Cnf.not(conjunction), input);
            whenAll[i + 1] = Cnf.not(input);
        }
        cnf.add(whenAll);
    }

    private static int literal(int wire, int[] variables) {
        return 2 * variables[Circuit.node(wire)] + (wire & 1);
    }
}
