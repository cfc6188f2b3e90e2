package org.h2prob.lineage.internal.route.network.frontier;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.jspecify.annotations.Nullable;

/**
 * The best decomposition found for a network.
 *
 * @param schedule is null if a state has no room for its bags
 */
public record NetworkDecomposition(
        NetworkGraph graph, Elimination order, @Nullable Schedule schedule) {
    public static NetworkDecomposition of(Causes causes, Budget budget) {
        return of(causes, Allowance.unlimited(budget));
    }

    /** The same within an attempt, to whose deadline and ceiling the search for an order keeps. */
    public static NetworkDecomposition of(Causes causes, Allowance allowance) {
        Budget budget = allowance.budget();
        budget.stage("decomposing");
        NetworkGraph graph = new NetworkGraph(causes, budget);
        Elimination order =
                EliminationSearch.best(graph.adjacency, JoinCost.PAIRWISE, Frontier.MAX_SLOTS - 1, allowance);
        budget.stage("compiling");
        return along(graph, order, budget);
    }

    /** As {@link #of}, in linear time. */
    public static NetworkDecomposition quick(Causes causes, Budget budget) {
        NetworkGraph graph = new NetworkGraph(causes, budget);
        return along(
                graph,
                EliminationSearch.quick(graph.adjacency, JoinCost.PAIRWISE, Frontier.MAX_SLOTS - 1, budget),
                budget);
    }

    private static NetworkDecomposition along(NetworkGraph graph, Elimination order, Budget budget) {
        boolean mayFit = order.isComplete() && order.width() < Frontier.MAX_SLOTS;
        return new NetworkDecomposition(graph, order, mayFit ? ScheduleWriter.write(graph, order, budget) : null);
    }

    /** Returns the width. The search gives up on a very wide graph, so that is followed to its end here. */
    public int width(Budget budget) {
        return order.isComplete()
                ? order.width()
                : EliminationSearch.quick(
                                graph.adjacency, JoinCost.ENTRYWISE, Tuning.MAX_REPORTED_NETWORK_WIDTH, budget)
                        .width();
    }

    @Override
    public String toString() {
        return (graph.causes.isTwoWay() ? "partitions" : "reachability")
                + " along a decomposition of the network, of width " + order.width() + " by " + order.heuristic();
    }
}
