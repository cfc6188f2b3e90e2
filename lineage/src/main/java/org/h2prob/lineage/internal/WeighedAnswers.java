package org.h2prob.lineage.internal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.relation.WeightedRows;

/**
 * All answers of a query, with their probabilities as the weights of a mean.
 *
 * @param rows in columns named 0, 1, and so on
 * @param truncation each probability may be off by what it has lost
 */
record WeighedAnswers(Table rows, double[] probabilities, Truncation truncation) {
    /** Takes the probabilities of a route's answers. Those that it has cut off get probability 0. */
    static WeighedAnswers of(AnswerRoute route, BoundsArray known, Budget budget) {
        Truncation truncation = route.truncation();
        Table candidates = truncation.completed(route.tuples(), budget);
        DoubleArrayList probabilities = DoubleArrayList.wrap(budget.doubles(candidates.size()), 0);
        Table rows = candidates.filter(
                answer -> {
                    Extended value = answer < known.size() ? known.get(answer).value() : Extended.ZERO;
                    return (!value.isZero() || truncation.hidesValues())
                            && probabilities.add(Math.min(1, value.doubleValue()));
                },
                budget);
        return new WeighedAnswers(rows, probabilities.elements(), truncation);
    }

    /** Returns, for each group, the sum of the value of each row times its probability. */
    double[] sumsBy(Table groups, IntToDoubleFunction valueOfRow, Budget budget) {
        double[] weights = budget.doubles(rows.size());
        Arrays.setAll(weights, row -> probabilities[row] * valueOfRow.applyAsDouble(row));
        return new WeightedRows(rows, weights).sumsBy(groups, budget);
    }

    /** Refuses unless the errors of the probabilities are too small to show in those sums. */
    void requireExact(Table groups, IntToDoubleFunction valueOfRow, Budget budget) {
        double error = truncation.lost().doubleValue();
        if (error == 0) {
            return;
        }
        try (Budget scope = budget.scope()) {
            double[] margins = scope.doubles(rows.size());
            Arrays.setAll(
                    margins,
                    row -> Math.abs(valueOfRow.applyAsDouble(row)) * (Tuning.EXACT_GAP * probabilities[row] - error));
            if (Arrays.stream(new WeightedRows(rows, margins).sumsBy(groups, scope))
                    .anyMatch(margin -> margin < 0)) {
                throw truncation.refusal();
            }
        }
    }
}
