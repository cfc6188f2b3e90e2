package org.h2prob.compiler.internal.solve;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.TableDerivatives;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities of many outputs from one pass up and one down.
 *
 * <p>Each output g gets a new variable z, its <em>selector</em>, and the function is the disjunction of all z ∧ g. Where
 * only one z is true it equals that g. So with every z of probability 0, its derivative by z is the probability of g.
 */
public final class SharedPass implements Question<Extended[]> {
    private final int first;
    private final int count;

    private SharedPass(int first, int count) {
        this.first = first;
        this.count = count;
    }

    /** Returns the probability of each output, or throws if the limits do not suffice. */
    static Extended[] ofOutputs(WeightedCircuit outputs, Limits limits, Explanation explanation, Budget budget) {
        int first = outputs.circuit().variableCount();
        Circuit.Builder builder = Circuit.builder(budget);
        CircuitCopy copy = new CircuitCopy(outputs.circuit(), builder, builder::variable, budget);
        int[] terms = budget.ints(outputs.outputs().length);
        int[] copies = copy.inOrder(outputs.outputs());
        Arrays.setAll(terms, i -> builder.and(builder.variable(first + i), copies[i]));
        builder.declareVariables(first + terms.length);
        Circuit selection = builder.build(builder.or(terms));
        WeightedCircuit selected = new WeightedCircuit(
                selection,
                new int[] {selection.output()},
                outputs.weights(),
                copy.carry(outputs.placement(), budget),
                null);
        return ofSelection(selected, first, terms.length, limits, explanation, budget);
    }

    /**
     * Returns, for each selector, the probability of a function given that this selector alone is true.
     *
     * @param selection needs weights only for the variables before the first selector
     */
    public static Extended[] ofSelection(
            WeightedCircuit selection, int first, int count, Limits limits, Explanation explanation, Budget budget) {
        Weights weights = new Weights(budget.doubles((long) first + count), budget.doubles((long) first + count));
        System.arraycopy(selection.weights().present(), 0, weights.present(), 0, first);
        System.arraycopy(selection.weights().absent(), 0, weights.absent(), 0, first);
        Arrays.fill(weights.absent(), first, first + count, 1);
        try (Solvers<Extended[]> solvers = new Solvers<>(new SharedPass(first, count), Solver.TABLES, budget)) {
            WeightedCircuit weighted =
                    new WeightedCircuit(selection.circuit(), selection.outputs(), weights, selection.placement(), null);
            return solvers.solve(weighted, 0, limits, explanation).orElseThrow();
        }
    }

    @Override
    public double passes() {
        return Tuning.PASSES_FOR_DERIVATIVES;
    }

    @Override
    public Extended @Nullable [] fromTables(
            BagProgram program, Weights weights, @Nullable RowWeights rows, Allowance allowance) {
        TableDerivatives derivatives = TableDerivatives.of(program, weights, TableDerivatives.Side.FUNCTION, allowance);
        Extended[] results =
                results(literal -> Extended.of(derivatives.byLiteral(literal)), Extended.of(derivatives.holds()));
        boolean isDoubtful = Arrays.stream(results).anyMatch(result -> result.doubleValue() < LeafWeights.TINY);
        return isDoubtful && derivatives.canUnderflow() ? null : results;
    }

    @Override
    public Extended[] fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights rows, Budget budget) {
        Derivatives derivatives = new Derivatives(compiled.nnf(), weights, budget);
        return results(derivatives::extendedByLiteral, derivatives.total());
    }

    /** A selector that the function does not read has no derivative, and leaves the function as it is. */
    private Extended[] results(IntFunction<Extended> byLiteral, Extended unselected) {
        Extended[] results = new Extended[count];
        Arrays.setAll(results, i -> {
            Extended selected = byLiteral.apply(Nnf.literal(first + i, true));
            return selected.isZero()
                            && byLiteral.apply(Nnf.literal(first + i, false)).isZero()
                    ? unselected
                    : selected;
        });
        return results;
    }
}
