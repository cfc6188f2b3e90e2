package org.h2prob.compiler.internal.graph;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Looks for an elimination whose tree is shallow, for a method that pays for each vertex once for every assignment of its
 * ancestors. Each vertex multiplies the number of those by a factor of its own, which is above 1.
 */
public final class ShallowTree {

    private ShallowTree() {}

    /** The result is not {@linkplain Elimination#isComplete complete} if all that were tried are too wide. */
    public static Elimination of(Adjacency graph, IntToDoubleFunction branching, int maxDepth, Allowance allowance) {
        Budget budget = allowance.budget();
        Elimination narrow = QuickElimination.of(graph, maxDepth, allowance);
        if (!narrow.isComplete()
                || graph.size() > Tuning.MAX_PEELED_VERTICES
                || graph.edgeCount() < (long) Tuning.MIN_PEELED_EDGES_PER_VERTEX * graph.size()) {
            return narrow;
        }
        double[] prices = budget.doubles(graph.size());
        Arrays.setAll(prices, vertex -> Math.log(branching.applyAsDouble(vertex)) + Math.ulp(1.0));
        Elimination best = narrow;
        for (int[] order : List.of(peel(graph, vertex -> 1), peel(graph, vertex -> prices[vertex]))) {
            Elimination peeled = Elimination.inOrder("max-degree", graph, order, JoinCost.ENTRYWISE, maxDepth, budget);
            best = peeled.isComplete() && cost(peeled, prices, maxDepth, budget) < cost(best, prices, maxDepth, budget)
                    ? peeled
                    : best;
        }
        return best;
    }

    /** Builds the tree from the top, always with the vertex that has the most edges left for its price. */
    private static int[] peel(Adjacency graph, IntToDoubleFunction price) {
        int[] degrees = new int[graph.size()];
        Arrays.setAll(degrees, graph::degree);
        int[] order = new int[graph.size()];
        for (int rank = order.length - 1; rank >= 0; rank--) {
            int best = 0;
            for (int vertex = 1; vertex < degrees.length; vertex++) {
                best = degrees[vertex] * price.applyAsDouble(best) > degrees[best] * price.applyAsDouble(vertex)
                        ? vertex
                        : best;
            }
            order[rank] = best;
            degrees[best] = -1;
            for (int i = graph.start(best); i < graph.end(best); i++) {
                degrees[graph.neighbour(i)]--;
            }
        }
        return order;
    }

    /** Returns how often all vertices are visited together. A price is the logarithm of a vertex's factor. */
    private static double cost(Elimination order, double[] prices, int maxDepth, Budget budget) {
        int[] depths = budget.ints(order.size());
        double[] above = budget.doubles(order.size());
        double cost = 0;
        for (int rank = order.size() - 1; rank >= 0; rank--) {
            int vertex = order.vertex(rank);
            int parent = order.parent(vertex);
            depths[vertex] = parent == Elimination.NONE ? 1 : depths[parent] + 1;
            above[vertex] = parent == Elimination.NONE ? 0 : above[parent] + prices[parent];
            cost += depths[vertex] > maxDepth ? Double.POSITIVE_INFINITY : Math.exp(above[vertex]);
        }
        return cost;
    }
}
