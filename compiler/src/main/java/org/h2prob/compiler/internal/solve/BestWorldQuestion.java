package org.h2prob.compiler.internal.solve;

import java.util.Objects;
import java.util.Optional;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.questions.BestModels;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.tables.BestAssignment;
import org.jspecify.annotations.Nullable;

/** Asks for the true variables of the heaviest model of a circuit in {@link OneHot} form, if a model weighs more than 0. */
public final class BestWorldQuestion implements Question<Optional<int[]>> {
    public static final BestWorldQuestion QUESTION = new BestWorldQuestion();

    private BestWorldQuestion() {}

    @Override
    public double passes() {
        return Tuning.PASSES_FOR_BEST_WORLD;
    }

    @Override
    @SuppressWarnings("NullableOptional")
    public @Nullable Optional<int[]> fromTables(
            BagProgram program, Weights weights, @Nullable RowWeights rows, Allowance allowance) {
        int[] model = BestAssignment.of(program, scaled(Objects.requireNonNull(rows), allowance.budget()), allowance);
        return model == null ? null : Optional.of(model);
    }

    @Override
    public Optional<int[]> fromDdnnf(Compiled compiled, Weights weights, @Nullable RowWeights rows, Budget budget) {
        return Optional.ofNullable(new BestModels(Smoothing.of(compiled, budget).nnf(), weights, budget).next());
    }

    /** Divides the outcomes of each row or block by the likeliest, so that only what a model gives up can underflow. */
    private static Weights scaled(RowWeights rows, Budget budget) {
        Weights weights = rows.weights();
        int count = weights.present().length;
        double[] largest = budget.doubles(count);
        int[] blocks = budget.ints(count);
        for (int variable = 0; variable < count; variable++) {
            boolean isMember = variable < rows.count() && rows.nones()[variable] != RowWeights.ALONE;
            blocks[variable] = isMember ? rows.nones()[variable] : variable;
            largest[blocks[variable]] = Math.max(largest[blocks[variable]], weights.present()[variable]);
        }
        Weights scaled = new Weights(budget.doubles(count), budget.doubles(count));
        for (int variable = 0; variable < count; variable++) {
            boolean isAlone = blocks[variable] < rows.count();
            double scale =
                    isAlone ? Math.max(largest[variable], weights.absent()[variable]) : largest[blocks[variable]];
            scaled.present()[variable] = weights.present()[variable] / scale;
            scaled.absent()[variable] = isAlone ? weights.absent()[variable] / scale : 1;
        }
        return scaled;
    }
}
