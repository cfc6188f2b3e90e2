package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Looks for the least width, whatever the cost of the bags, by restarting min-fill with one seed after another.
 *
 * <p>Each run is given up as soon as it is no narrower than the best so far. The search ends when it meets a lower
 * bound, or after a fixed number of steps.
 */
public final class WidthSearch {
    /** Work for each vertex and edge, on top of {@link Tuning#MAX_MIN_FILL_WORK}: enough for a few runs on a large graph. */
    private static final double WORK_PER_ELEMENT = 1024;

    /** A small graph has few ways to break ties, so more seeds would only repeat an order. */
    private static final int SEEDS_PER_VERTEX = 16;

    private final Adjacency graph;
    private final Budget budget;
    private Elimination best = Elimination.givenUp("none", Integer.MAX_VALUE);

    private WidthSearch(Adjacency graph, Budget budget) {
        this.graph = graph;
        this.budget = budget;
    }

    /** Returns the narrowest elimination found, which is always complete. */
    public static Elimination narrowest(Adjacency graph, Budget budget) {
        return new WidthSearch(graph, budget).run();
    }

    private Elimination run() {
        try (Budget scope = budget.scope()) {
            offer(MinDegree.eliminate(graph, JoinCost.ENTRYWISE, graph.size(), scope), scope);
        }
        // Min-degree is optimal up to width 2, so a width of 3 from it is optimal too.
        if (best.width() <= 3) {
            return best;
        }
        try (Budget scope = budget.scope()) {
            offer(Sweep.eliminate(graph, JoinCost.ENTRYWISE, best.width() - 1, scope), scope);
        }
        double left = Tuning.MAX_MIN_FILL_WORK + WORK_PER_ELEMENT * ((long) graph.size() + graph.edgeCount());
        for (long seed = 0; left > 0 && best.width() > 3 && seed < (long) SEEDS_PER_VERTEX * graph.size(); seed++) {
            try (Budget scope = budget.scope()) {
                Allowance own = new Allowance(left, scope);
                Elimination found = MinFill.eliminate(graph, JoinCost.ENTRYWISE, best.width() - 1, seed, own);
                left = own.left();
                if (found != null) {
                    offer(found, scope);
                }
            }
        }
        return best;
    }

    private void offer(Elimination found, Budget scope) {
        scope.close();
        if (found.isComplete() && found.width() < best.width()) {
            budget.release(best.bytes());
            budget.reserve(found.bytes());
            best = found;
        }
    }
}
