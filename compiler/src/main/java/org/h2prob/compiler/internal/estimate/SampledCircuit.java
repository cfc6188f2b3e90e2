package org.h2prob.compiler.internal.estimate;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.jspecify.annotations.Nullable;

/**
 * A circuit over random variables that are numbered without gaps, none of which is impossible.
 *
 * @param groups for each variable, the first of the run of variables that it excludes and is excluded by; groups are
 *     independent
 */
record SampledCircuit(Circuit circuit, double[] probabilities, int[] groups) {

    /** Copies what the output reads, in time that does not depend on the rest of the circuit. */
    static SampledCircuit of(Circuit circuit, double[] probabilities, int @Nullable [] blocks, Budget budget) {
        try (Budget scope = budget.scope()) {
            // Blocks come last, and other variables keep their order, which tends to keep tables apart.
            long[] keys = Arrays.stream(CircuitCopy.variablesBelow(circuit, new int[] {circuit.output()}, scope))
                    .filter(variable -> probabilities[variable] > 0)
                    .mapToLong(variable -> (blocks == null || blocks[variable] < 0
                                            ? -1L - Integer.MAX_VALUE + variable
                                            : blocks[variable])
                                    << 32
                            | variable)
                    .sorted()
                    .toArray();
            Circuit.Builder builder = Circuit.builder(budget);
            double[] kept = budget.doubles(keys.length);
            int[] groups = budget.ints(keys.length);
            scope.reserve(32L * keys.length);
            Int2IntOpenHashMap literals = new Int2IntOpenHashMap();
            for (int i = 0; i < keys.length; i++) {
                kept[i] = probabilities[(int) keys[i]];
                groups[i] = i > 0 && keys[i] >> 32 == keys[i - 1] >> 32 ? groups[i - 1] : i;
                literals.put((int) keys[i], kept[i] == 1 && keys[i] < 0 ? Circuit.TRUE : builder.variable(i));
            }
            int output = new CircuitCopy(circuit, builder, literals::get, scope).inOrder(circuit.output())[0];
            return new SampledCircuit(builder.build(output), kept, groups);
        }
    }

    boolean isConstant() {
        return Circuit.node(circuit.output()) == 0;
    }

    boolean isMonotone() {
        for (int node = 1; node < circuit.size(); node++) {
            for (int i = 0; i < circuit.inputCount(node); i++) {
                if (Circuit.isNegated(circuit.input(node, i))) {
                    return false;
                }
            }
        }
        return !Circuit.isNegated(circuit.output());
    }
}
