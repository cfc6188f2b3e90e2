package org.h2prob.compiler.internal.format;

import java.io.IOException;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.questions.Weights;

/**
 * Writes a circuit as a weighted CNF in the format of the Model Counting Competition.
 *
 * <p>Each gate gets a variable, of weight 1 either way, and clauses that make it equal to the gate (Tseitin). A model of
 * the circuit then extends to exactly one of the formula, so plain and weighted counts both stay.
 */
public final class WeightedDimacs {
    private WeightedDimacs() {}

    /** Returns the formula's variable, from 0, for each node but the constant: the circuit's own, then the gates. */
    public static int[] variables(Circuit circuit, Budget budget) {
        int[] variables = budget.ints(circuit.size());
        int next = circuit.variableCount();
        for (int node = 1; node < circuit.size(); node++) {
            variables[node] = circuit.isGate(node) ? next++ : circuit.variable(node);
        }
        return variables;
    }

    public static int variableCount(Circuit circuit) {
        return circuit.variableCount()
                + (int) IntStream.range(0, circuit.size())
                        .filter(circuit::isGate)
                        .count();
    }

    public static void write(Circuit circuit, Weights weights, Appendable out, Budget budget) throws IOException {
        int[] variables = variables(circuit, budget);
        int variableCount = variableCount(circuit);
        long clauses = circuit.output() == Circuit.TRUE ? 0 : 1;
        for (int node = 1; node < circuit.size(); node++) {
            clauses += circuit.isGate(node) ? circuit.inputCount(node) + 1 : 0;
        }
        out.append("c t wmc\np cnf " + variableCount + " " + clauses + "\n");
        for (int variable = 0; variable < variableCount; variable++) {
            boolean own = variable < circuit.variableCount();
            out.append("c p weight " + (variable + 1) + " " + (own ? number(weights.present()[variable]) : "1"));
            out.append(" 0\nc p weight " + -(variable + 1) + " " + (own ? number(weights.absent()[variable]) : "1"));
            out.append(" 0\n");
            budget.tick(variable);
        }
        for (int node = 1; node < circuit.size(); node++) {
            if (circuit.isGate(node)) {
                // A disjunction is a conjunction with every sign turned.
                int sign = circuit.kind(node) == Circuit.Kind.AND ? 1 : -1;
                int gate = sign * (variables[node] + 1);
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    out.append(-gate + " " + sign * literal(circuit.input(node, i), variables) + " 0\n");
                }
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    out.append(-sign * literal(circuit.input(node, i), variables) + " ");
                }
                out.append(gate + " 0\n");
            }
            budget.tick(node);
        }
        if (circuit.output() != Circuit.TRUE) {
            out.append(circuit.output() == Circuit.FALSE ? "0\n" : literal(circuit.output(), variables) + " 0\n");
        }
    }

    private static int literal(int literal, int[] variables) {
        return (Circuit.isNegated(literal) ? -1 : 1) * (variables[Circuit.node(literal)] + 1);
    }

    private static String number(double weight) {
        return Double.toString(weight).replace('E', 'e');
    }
}
