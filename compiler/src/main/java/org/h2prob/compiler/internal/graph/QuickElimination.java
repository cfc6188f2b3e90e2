package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/** One run of each greedy heuristic, for callers whose cost depends on the width far less than 2^width says. */
public final class QuickElimination {

    private QuickElimination() {}

    /** Returns the cheaper result, which is not {@linkplain Elimination#isComplete complete} if both are too wide. */
    public static Elimination of(Adjacency graph, int maxWidth, Budget budget) {
        return of(graph, maxWidth, Allowance.unlimited(budget));
    }

    /** The same within an attempt. Min-fill is charged to the allowance, and keeps to its deadline and to a share of its ceiling. */
    static Elimination of(Adjacency graph, int maxWidth, Allowance allowance) {
        Budget budget = allowance.budget();
        Elimination byDegree = MinDegree.eliminate(graph, JoinCost.ENTRYWISE, maxWidth, budget);
        if (!byDegree.isComplete() || byDegree.width() <= 3) {
            return byDegree;
        }
        Allowance own =
                allowance.part(Math.min(Tuning.MAX_MIN_FILL_WORK, Tuning.MIN_FILL_SHARE * allowance.ceiling()), budget);
        Elimination byFill = MinFill.eliminate(graph, JoinCost.ENTRYWISE, byDegree.width(), 0, own);
        allowance.trySpend(own.spent());
        return byFill != null && byFill.isComplete() && byFill.cost() < byDegree.cost() ? byFill : byDegree;
    }
}
