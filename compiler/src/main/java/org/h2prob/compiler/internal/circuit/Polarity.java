package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.jspecify.annotations.Nullable;

/** Tells whether a circuit is monotone by its form: every path from its output to a variable has an even number of negations. */
public final class Polarity {
    private static final int POSITIVE = 1;
    private static final int NEGATIVE = 2;

    private Polarity() {}

    /** Returns an equal circuit with no negation at all, or null if some variable is read negatively. */
    public static @Nullable Circuit withoutNegation(Circuit circuit, Budget budget) {
        try (Budget scope = budget.scope()) {
            IntVector nodes = new IntVector(scope);
            CircuitCopy.forEachBelow(circuit, new int[] {circuit.output()}, scope, nodes::add);
            NodeMap signs = new NodeMap(scope);
            signs.set(Circuit.node(circuit.output()), Circuit.isNegated(circuit.output()) ? NEGATIVE : POSITIVE);
            boolean anyNegation = false;
            for (int i = nodes.size() - 1; i >= 0 && nodes.get(i) != 0; i--) {
                int node = nodes.get(i);
                int sign = signs.get(node);
                if (sign != POSITIVE && (!circuit.isGate(node) || sign != NEGATIVE)) {
                    return null;
                }
                anyNegation |= sign == NEGATIVE;
                for (int j = 0; j < circuit.inputCount(node); j++) {
                    int input = circuit.input(node, j);
                    int inherited = Circuit.isNegated(input) ? POSITIVE + NEGATIVE - sign : sign;
                    signs.set(Circuit.node(input), signs.get(Circuit.node(input)) | inherited);
                }
            }
            return anyNegation ? pushDown(circuit, nodes, signs, budget, scope) : circuit;
        }
    }

    /** By De Morgan's laws, a gate that is read negatively becomes the other kind of gate. */
    private static Circuit pushDown(Circuit circuit, IntVector nodes, NodeMap signs, Budget budget, Budget scope) {
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(circuit.variableCount());
        NodeMap images = new NodeMap(scope);
        for (int i = 0; i < nodes.size(); i++) {
            int node = nodes.get(i);
            int[] inputs = new int[circuit.inputCount(node)];
            Arrays.setAll(inputs, j -> images.get(Circuit.node(circuit.input(node, j))));
            boolean conjunction = (circuit.kind(node) == Circuit.Kind.AND) == (signs.get(node) == POSITIVE);
            images.set(
                    node,
                    !circuit.isGate(node)
                            ? builder.variable(circuit.variable(node))
                            : conjunction ? builder.and(inputs) : builder.or(inputs));
        }
        return builder.build(images.get(Circuit.node(circuit.output())));
    }
}
