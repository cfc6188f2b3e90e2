package org.h2prob.compiler.internal.circuit;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * Some literals of a circuit, with a weight for each value of each variable: a lineage as the solvers take it.
 *
 * @param rows what the variables stand for, if the models are worlds. Otherwise the weights of a variable sum to 1
 * @param source what was encoded, with the same outputs, if it has rows that exclude each other
 */
public record WeightedCircuit(
        Circuit circuit,
        int[] outputs,
        Weights weights,
        @Nullable Placement placement,
        @Nullable RowWeights rows,
        @Nullable SourceLineage source) {
    public WeightedCircuit(
            Circuit circuit, int[] outputs, Weights weights, @Nullable Placement placement, @Nullable RowWeights rows) {
        this(circuit, outputs, weights, placement, rows, null);
    }

    /** Takes a circuit whose weights do not matter, since only its d-DNNF is wanted. */
    public static WeightedCircuit unweighted(Circuit circuit) {
        return new WeightedCircuit(
                circuit, new int[] {circuit.output()}, new Weights(new double[0], new double[0]), null, null);
    }

    /** Returns the circuit of one output, in constant time. */
    public Circuit output(int index) {
        return circuit.withOutput(outputs[index]);
    }

    /** Makes constants of the variables that are certain either way, which can only lower the width. */
    public WeightedCircuit withoutCertainVariables(Budget budget) {
        double[] present = weights.present();
        double[] absent = weights.absent();
        int first = 0;
        while (first < circuit.variableCount() && present[first] != 0 && absent[first] != 0) {
            first++;
        }
        if (first == circuit.variableCount()) {
            return this;
        }
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(circuit.variableCount());
        try (Budget scope = budget.scope()) {
            CircuitCopy copy = new CircuitCopy(
                    circuit,
                    builder,
                    variable -> present[variable] == 0
                            ? Circuit.FALSE
                            : absent[variable] == 0 ? Circuit.TRUE : builder.variable(variable),
                    scope);
            int[] copies = copy.inOrder(outputs);
            return new WeightedCircuit(
                    builder.build(Circuit.FALSE), copies, weights, copy.carry(placement, budget), rows, source);
        }
    }

    /** Returns the outputs that are true when every variable is that can be: for a monotone circuit, the possible ones. */
    public BitSet trueInFullestWorld(Budget budget) {
        try (Budget scratch = budget.scope()) {
            byte[] values = scratch.bytes(circuit.size());
            for (int node = 1; node < circuit.size(); node++) {
                boolean isOr = circuit.kind(node) == Circuit.Kind.OR;
                boolean value = circuit.isGate(node) ? !isOr : weights.present()[circuit.variable(node)] > 0;
                for (int i = 0; i < circuit.inputCount(node) && value != isOr; i++) {
                    value = isTrue(circuit.input(node, i), values);
                }
                values[node] = (byte) (value ? 1 : 0);
            }
            BitSet result = new BitSet();
            for (int index = 0; index < outputs.length; index++) {
                result.set(index, isTrue(outputs[index], values));
            }
            return result;
        }
    }

    private static boolean isTrue(int literal, byte[] values) {
        return (values[Circuit.node(literal)] != 0) != Circuit.isNegated(literal);
    }
}
