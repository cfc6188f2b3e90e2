package org.h2prob.compiler.internal.graph;

import it.unimi.dsi.fastutil.HashCommon;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.jspecify.annotations.Nullable;

/**
 * Eliminates the vertex that adds the fewest edges, again and again, with ties broken by a seed.
 *
 * <p>It keeps the number of edges among each vertex's neighbours up to date, which a new edge changes only at its ends
 * and their common neighbours. That takes O(w) an edge at width w, and so O(n·w² log n) in all, hubs apart.
 */
final class MinFill {
    private static final String NAME = "min-fill";

    /** Work: looking at one neighbour. */
    private static final int WORK_PER_STEP = 4;

    private final ShrinkingGraph graph;
    private final int maxWidth;
    private final long seed;
    private final Allowance allowance;
    private final Budget budget;
    private final long[] triangles;
    private final VertexHeap heap;
    private final int[] common;
    private final int[] neighbours;
    private boolean mayGoOn = true;

    private MinFill(Adjacency adjacency, int maxWidth, long seed, Allowance allowance) {
        this.allowance = allowance;
        this.budget = allowance.budget();
        this.graph = new ShrinkingGraph(adjacency, budget);
        this.maxWidth = maxWidth;
        this.seed = seed;
        triangles = budget.longs(graph.size());
        heap = new VertexHeap(graph.size(), budget);
        common = budget.ints(graph.size());
        neighbours = budget.ints(Math.min(graph.size(), maxWidth));
    }

    /** Returns the elimination, or null if the allowance or its time runs out. */
    static @Nullable Elimination eliminate(
            Adjacency graph, JoinCost joinCost, int maxWidth, long seed, Allowance allowance) {
        return new MinFill(graph, maxWidth, seed, allowance).run(joinCost);
    }

    private @Nullable Elimination run(JoinCost joinCost) {
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            countTriangles(vertex);
            if (!mayGoOn) {
                return null;
            }
        }
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            triangles[vertex] /= 2;
            rescore(vertex);
            budget.tick(vertex);
        }
        Elimination.Builder result = new Elimination.Builder(NAME, graph.size(), budget);
        while (graph.remaining() > 0) {
            int vertex = heap.poll();
            if (graph.degree(vertex) > maxWidth) {
                return Elimination.givenUp(NAME, graph.degree(vertex));
            }
            if (!mayGoOn) {
                return null;
            }
            completeNeighbourhood(vertex);
            int count = graph.remove(vertex);
            int[] separator = graph.separator();
            for (int i = 0; i < count; i++) {
                triangles[separator[i]] -= count - 1;
                rescore(separator[i]);
            }
            result.add(vertex, separator, count);
        }
        return result.build(joinCost);
    }

    /** Counts, at both ends, the triangles on each edge to a lesser vertex. */
    private void countTriangles(int vertex) {
        for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
            int other = graph.neighbour(i);
            if (other < vertex) {
                int count = findCommon(vertex, other);
                triangles[vertex] += count;
                triangles[other] += count;
            }
        }
    }

    private void completeNeighbourhood(int vertex) {
        int degree = 0;
        for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
            if (!graph.isGone(graph.neighbour(i))) {
                neighbours[degree++] = graph.neighbour(i);
            }
        }
        for (int i = 1; i < degree && fill(vertex) > 0; i++) {
            spend(4L * i);
            for (int j = 0; j < i; j++) {
                if (!graph.adjacent(neighbours[i], neighbours[j])) {
                    addEdge(neighbours[i], neighbours[j], vertex);
                }
            }
        }
    }

    private void addEdge(int a, int b, int leaving) {
        int count = findCommon(a, b);
        graph.connect(a, b);
        triangles[a] += count;
        triangles[b] += count;
        for (int i = 0; i < count; i++) {
            triangles[common[i]]++;
            if (common[i] != leaving) {
                rescore(common[i]);
            }
        }
    }

    private int findCommon(int a, int b) {
        spend(8L + Math.min(graph.degree(a), graph.degree(b)));
        return graph.commonNeighbours(a, b, common);
    }

    private long fill(int vertex) {
        long degree = graph.degree(vertex);
        return degree * (degree - 1) / 2 - triangles[vertex];
    }

    private void rescore(int vertex) {
        spend(8);
        int degree = graph.degree(vertex);
        long score = degree > maxWidth ? (1L << 38) + degree : Math.min(fill(vertex), 1L << 37);
        long tie = HashCommon.murmurHash3(seed << 32 | vertex) >>> 40;
        heap.put(vertex, score << 24 | tie);
    }

    private void spend(long steps) {
        mayGoOn &= allowance.trySpend((double) WORK_PER_STEP * steps);
    }
}
