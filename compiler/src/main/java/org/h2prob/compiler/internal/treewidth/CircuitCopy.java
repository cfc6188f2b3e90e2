package org.h2prob.compiler.internal.treewidth;

import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/** A circuit copied into a builder, with other literals in place of its variables. */
public final class CircuitCopy {
    private final int[] images;

    public CircuitCopy(Circuit circuit, Circuit.Builder builder, IntUnaryOperator literalOfVariable, Budget budget) {
        builder.declareVariables(circuit.variableCount());
        images = budget.ints(circuit.size());
        int[] inputs = new int[16];
        for (int node = 1; node < circuit.size(); node++) {
            int count = circuit.inputCount(node);
            inputs = budget.grow(inputs, count);
            for (int i = 0; i < count; i++) {
                inputs[i] = image(circuit.input(node, i));
            }
            images[node] = switch (circuit.kind(node)) {
                case AND -> builder.andRange(inputs, 0, count);
                case OR -> builder.orRange(inputs, 0, count);
                case VARIABLE, CONSTANT -> literalOfVariable.applyAsInt(circuit.variable(node));
            };
        }
    }

    public int image(int literal) {
        return images[Circuit.node(literal)] ^ (literal & 1);
    }
}
