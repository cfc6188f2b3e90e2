package org.h2prob.lineage.internal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.lineage.internal.relation.Table;

/**
 * The answers of a query that are not known to be impossible, each with two numbers between which its probability
 * certainly lies. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 */
public record AnswerBounds(int size, int[][] columns, double[] lows, double[] highs) {
    /** The relative error that rounding is allowed for each fact, which is some fifty times that of one operation. */
    private static final double ROUNDING_PER_FACT = 1e-14;

    private static final int ROUNDINGS_AT_THE_END = 10;

    /** No method rounds by more, or its results would not count as exact. */
    private static final double MAX_ROUNDING = 4e-10;

    /** Moves the bounds of a route's answers apart by what rounding and truncation could have cost them. */
    static AnswerBounds of(AnswerRoute route, BoundsArray known, IntPredicate isCertain, int facts, Budget budget) {
        Truncation truncation = route.truncation();
        Table candidates = truncation.completed(route.tuples(), budget);
        double lost = truncation.lost().doubleValue();
        double rounding = Math.min(MAX_ROUNDING, ROUNDING_PER_FACT * (facts + ROUNDINGS_AT_THE_END));
        DoubleArrayList lows = DoubleArrayList.wrap(budget.doubles(candidates.size()), 0);
        DoubleArrayList highs = DoubleArrayList.wrap(budget.doubles(candidates.size()), 0);
        Table kept = candidates.filter(
                answer -> {
                    boolean isListed = answer < known.size();
                    Bounds bounds = isListed ? known.get(answer) : Bounds.NEVER;
                    if (bounds.holds().isZero()
                            && bounds.gap().isZero()
                            && (truncation.holdsValues() || !truncation.hidesValues())) {
                        return false;
                    }
                    lows.add(
                            isListed && lost == 0 && isCertain.test(answer)
                                    ? 1
                                    : Math.max(0, Math.nextDown(bounds.low() * (1 - rounding) - lost)));
                    highs.add(Math.min(1, Math.nextUp(bounds.high() * (1 + rounding) + lost)));
                    return true;
                },
                budget);
        return new AnswerBounds(kept.size(), kept.columns(), lows.elements(), highs.elements());
    }
}
