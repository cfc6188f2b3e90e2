package org.h2prob.compiler.internal.graph;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Looks for an elimination whose tree is shallow, for a method that pays 2^depth for each vertex and not 2^width. */
public final class ShallowTree {
    /** Removing the vertex of highest degree takes quadratic time as it is done here, and suits only dense graphs. */
    private static final int MAX_PEELED = 1000;

    private ShallowTree() {}

    /** The result is not {@linkplain Elimination#isComplete complete} if all that were tried are too wide. */
    public static Elimination of(Adjacency graph, int maxDepth, Budget budget) {
        Elimination narrow = QuickElimination.of(graph, maxDepth, budget);
        if (!narrow.isComplete() || graph.size() > MAX_PEELED) {
            return narrow;
        }
        Elimination peeled =
                Elimination.inOrder("max-degree", graph, peel(graph), JoinCost.ENTRYWISE, maxDepth, budget);
        return peeled.isComplete() && cost(peeled, budget) < cost(narrow, budget) ? peeled : narrow;
    }

    /** Builds the tree from the top, always with the vertex that has the most edges left. */
    private static int[] peel(Adjacency graph) {
        int[] degrees = new int[graph.size()];
        Arrays.setAll(degrees, graph::degree);
        int[] order = new int[graph.size()];
        for (int rank = order.length - 1; rank >= 0; rank--) {
            int best = 0;
            for (int vertex = 1; vertex < degrees.length; vertex++) {
                best = degrees[vertex] > degrees[best] ? vertex : best;
            }
            order[rank] = best;
            degrees[best] = -1;
            for (int i = graph.start(best); i < graph.end(best); i++) {
                degrees[graph.neighbour(i)]--;
            }
        }
        return order;
    }

    private static double cost(Elimination order, Budget budget) {
        int[] depths = budget.ints(order.size());
        double cost = 0;
        for (int rank = order.size() - 1; rank >= 0; rank--) {
            int vertex = order.vertex(rank);
            depths[vertex] = order.parent(vertex) == Elimination.NONE ? 0 : depths[order.parent(vertex)] + 1;
            cost += Math.scalb(1.0, depths[vertex]);
        }
        return cost;
    }
}
