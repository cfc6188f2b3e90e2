package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;

/** Lays out the vertices of a network so that few have links on both sides of any point. */
final class LinkOrder {
    private LinkOrder() {}

    /** Returns the position of each vertex in the post-order of a tree decomposition, with larger subtrees first. */
    static int[] positions(int vertexCount, List<ReachedTerms.Link> links, Budget budget) {
        Adjacency.Builder graph = Adjacency.builder(vertexCount, budget);
        for (ReachedTerms.Link link : links) {
            if (link.a() != ReachedTerms.SOURCE && link.b() != ReachedTerms.SOURCE) {
                graph.edge(link.a(), link.b());
            }
        }
        Elimination order = EliminationSearch.best(graph.build(), JoinCost.RELATIONS, Tuning.MAX_SUM_WIDTH, budget);
        if (order.width() > Tuning.MAX_SUM_WIDTH) {
            throw new TooWideException("The network has width " + order.width() + " or more");
        }
        // One more vertex is the parent of all roots.
        IntUnaryOperator parent =
                vertex -> order.parent(vertex) == Elimination.NONE ? vertexCount : order.parent(vertex);
        int[] sizes = budget.ints(vertexCount + 1L);
        for (int rank = 0; rank < vertexCount; rank++) {
            int vertex = order.vertex(rank);
            sizes[parent.applyAsInt(vertex)] += ++sizes[vertex];
        }
        int[] largestFirst = IntStream.range(0, vertexCount).toArray();
        IntArrays.stableSort(largestFirst, (a, b) -> Integer.compare(sizes[b], sizes[a]));
        int[] next = budget.ints(vertexCount + 1L);
        int[] positions = budget.ints(vertexCount);
        for (int vertex : largestFirst) {
            next[vertex] = next[parent.applyAsInt(vertex)];
            next[parent.applyAsInt(vertex)] += sizes[vertex];
            positions[vertex] = next[vertex] + sizes[vertex] - 1;
        }
        return positions;
    }
}
