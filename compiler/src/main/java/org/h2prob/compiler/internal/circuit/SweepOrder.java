package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;

/**
 * Lays a circuit out again, with each gate as soon after the last variable under it as it can be.
 *
 * <p>A counter is made after all the rows that it counts, and a second counter over the same rows after the first. In
 * that order every row is live at once. In this one each row is followed by its layer of every counter.
 */
public final class SweepOrder {
    private SweepOrder() {}

    /** Takes a lineage that has no placement. */
    public static Lineage of(Lineage lineage, Budget budget) {
        Circuit circuit = lineage.circuit();
        Circuit.Builder builder = Circuit.builder(budget);
        builder.declareVariables(circuit.variableCount());
        try (Budget scope = budget.scope()) {
            // A gate that no output reads stays at 0, and is left out.
            int[] lastVariable = scope.ints(circuit.size());
            CircuitCopy.forEachBelow(circuit, lineage.outputs(), scope, node -> {
                lastVariable[node] = circuit.isGate(node) ? 0 : node;
                for (int i = 0; i < circuit.inputCount(node); i++) {
                    lastVariable[node] =
                            Math.max(lastVariable[node], lastVariable[Circuit.node(circuit.input(node, i))]);
                }
            });
            CircuitCopy copy = new CircuitCopy(circuit, builder, builder::variable, scope);
            for (int node : Buckets.of(lastVariable, circuit.size(), circuit.size(), scope)
                    .rows()) {
                if (lastVariable[node] > 0 && circuit.isGate(node)) {
                    copy.onDemand(2 * node);
                }
            }
            int[] outputs = budget.ints(lineage.outputs().length);
            Arrays.setAll(outputs, i -> copy.onDemand(lineage.outputs()[i]));
            return new Lineage(
                    builder.build(outputs.length == 1 ? outputs[0] : Circuit.FALSE),
                    outputs,
                    lineage.distribution(),
                    null);
        }
    }
}
