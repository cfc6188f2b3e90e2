package org.h2prob.compiler.internal.solve;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.SourceLineage;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.jspecify.annotations.Nullable;

/**
 * Solves a lineage that is {@linkplain Lineage#isUnambiguous unambiguous}: ORs add and ANDs multiply, at any width. For a
 * Bayesian network that is written as a join, that is variable elimination.
 */
public final class SumOfProducts implements Solver {
    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        SourceLineage source = task.circuit().source();
        if (source == null || !source.isUnambiguous()) {
            return List.of();
        }
        Precision precision = task.question().precision();

        return List.of(new Candidate<>(
                () -> "a sum of products, since no world has two matches", Cost.of(work(task)), allowance -> {
                    OneHot own = source.oneHot(task.output(), allowance.budget());
                    if (precision == null) {
                        return task.answer(ChoiceGates.of(own, allowance), allowance.budget());
                    }
                    Bounds bounds = evaluate(own, precision, allowance.budget());
                    return bounds == null
                            ? Attempt.declined("The probability is too small for a double")
                            : Attempt.answered(task.question().fromBounds(bounds));
                }));
    }

    private static double work(Task<?> task) {
        // A circuit that the user will have should come with a vtree if it can, and this one has none.
        if (task.question().passes() == 0) {
            return Tuning.CLAUSES_WORK;
        }
        // Small cones come in few shapes, whose programs are quicker still.
        return task.cone().wireCount() > Tuning.MAX_SHAPE_WIRES ? 0 : task.decompositionWork();
    }

    /** Returns null if a product has come near the end of a double's range. */
    private static @Nullable Bounds evaluate(OneHot lineage, Precision precision, Budget budget) {
        Circuit circuit = lineage.lineage();
        double[] values = budget.doubles(circuit.size());
        // How many roundings each value may be off by.
        double[] errors = budget.doubles(circuit.size());
        int output = Circuit.node(circuit.output());
        for (int node = 1; node <= output; node++) {
            boolean isProduct = circuit.kind(node) == Circuit.Kind.AND;
            double value = circuit.isGate(node)
                    ? (isProduct ? 1 : 0)
                    : lineage.rows().weights().present()[circuit.variable(node)];
            double lost = 0;
            for (int i = 0; i < circuit.inputCount(node); i++) {
                assert !Circuit.isNegated(circuit.input(node, i)) : "an unambiguous lineage has no negation";
                int input = Circuit.node(circuit.input(node, i));
                if (isProduct && value != 0 && values[input] != 0 && value * values[input] < LeafWeights.TINY) {
                    return null;
                }
                // Kahan's summation, since one OR may have millions of inputs.
                double term = values[input] - lost;
                double next = isProduct ? value * values[input] : value + term;
                lost = isProduct ? 0 : (next - value) - term;
                value = next;
                errors[node] = isProduct ? errors[node] + errors[input] + 1 : Math.max(errors[node], errors[input] + 2);
            }
            values[node] = value;
            budget.tick(node);
        }
        double holds = Math.min(1, values[output]);
        // The other mass is a difference, which is exact only as far as rounding allows.
        double doubt = precision.needsComplement() ? Math.scalb(holds * (errors[output] + 1), -52) : 0;
        return Bounds.of(holds, Math.max(0, 1 - holds - doubt), doubt);
    }
}
