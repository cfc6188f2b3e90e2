package org.h2prob.compiler.internal.questions;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Sums the weights of the models in one upward pass, with no subtraction and no underflow.
 *
 * <p>The circuit need not be smooth in variables whose two weights sum to 1.
 */
public final class WeightedCount {
    private WeightedCount() {}

    public static Extended of(Nnf nnf, Weights weights, Budget budget) {
        return of(nnf, weights, new int[] {nnf.root()}, budget)[0];
    }

    /** Returns the weighted counts of several nodes, from one pass. */
    public static Extended[] of(Nnf nnf, Weights weights, int[] roots, Budget budget) {
        try (Budget scope = budget.scope()) {
            ExtendedReals values = new ExtendedReals(nnf.size(), scope);
            values.reset(nnf, weights);
            values.evaluate(nnf, Arrays.stream(roots).max().orElse(Nnf.FALSE), scope);
            return Arrays.stream(roots).mapToObj(values::get).toArray(Extended[]::new);
        }
    }

    /** Takes the weight of each literal's node, which need not fit a double. */
    public static Extended of(Nnf nnf, IntFunction<Extended> weights, Budget budget) {
        try (Budget scope = budget.scope()) {
            ExtendedReals values = new ExtendedReals(nnf.size(), scope);
            IntStream.range(Nnf.TRUE + 1, nnf.firstGate())
                    .forEach(literal -> values.set(literal, weights.apply(literal)));
            values.evaluate(nnf, nnf.root(), scope);
            return values.get(nnf.root());
        }
    }
}
