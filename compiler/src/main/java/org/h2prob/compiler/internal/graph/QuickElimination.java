package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;

/** One run of each greedy heuristic, for callers whose cost depends on the width far less than 2^width says. */
public final class QuickElimination {
    private static final long MIN_FILL_STEPS = 100_000_000;

    private QuickElimination() {}

    /** Returns the cheaper result, which is not {@linkplain Elimination#isComplete complete} if both are too wide. */
    public static Elimination of(Adjacency graph, int maxWidth, Budget budget) {
        Elimination byDegree = MinDegree.eliminate(graph, JoinCost.ENTRYWISE, maxWidth, budget);
        if (!byDegree.isComplete() || byDegree.width() <= 3) {
            return byDegree;
        }
        Elimination byFill =
                new MinFill(graph, byDegree.width(), 0, budget).eliminate(JoinCost.ENTRYWISE, MIN_FILL_STEPS);
        return byFill != null && byFill.isComplete() && byFill.cost() < byDegree.cost() ? byFill : byDegree;
    }
}
