package org.h2prob.lineage.internal.blocks;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.questions.Weights;

/** Some literals of a circuit whose variables are independent, with the probability of each value of each variable. */
public record WeightedCircuit(Circuit circuit, int[] outputs, Weights weights) {
    /** Returns the circuit of one output, in constant time. */
    public Circuit output(int index) {
        return circuit.withOutput(outputs[index]);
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
