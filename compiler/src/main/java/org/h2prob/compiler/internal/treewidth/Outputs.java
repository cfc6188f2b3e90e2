package org.h2prob.compiler.internal.treewidth;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.questions.Weights;

/** Some literals of one circuit. */
record Outputs(Circuit circuit, int[] literals) {
    /** Makes constants of the variables that are certain either way, which can only lower the width. */
    Outputs withoutCertainVariables(Weights weights, Budget budget) {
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
        IntUnaryOperator literalOf = variable -> {
            if (present[variable] == 0) {
                return Circuit.FALSE;
            }
            return absent[variable] == 0 ? Circuit.TRUE : builder.variable(variable);
        };
        CircuitCopy copy = new CircuitCopy(circuit, builder, literalOf, budget);
        return new Outputs(
                builder.build(Circuit.FALSE),
                Arrays.stream(literals).map(copy::image).toArray());
    }
}
