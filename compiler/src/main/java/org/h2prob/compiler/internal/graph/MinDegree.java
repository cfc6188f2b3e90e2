package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;

/**
 * Eliminates a vertex of least degree, again and again. Takes O(m + n·w²) for width w, and is optimal up to width 2.
 *
 * <p>Ties go to the vertex whose neighbourhood changed last. That keeps the work in the cache, and follows a strip from
 * one end to the other.
 */
final class MinDegree {
    private static final String NAME = "min-degree";
    private static final int NONE = -1;

    private final ShrinkingGraph graph;
    private final int maxDegree;

    /** Circular doubly linked lists: entry {@code size + d} heads the vertices of degree d, up to the maximum. */
    private final int[] next;

    private final int[] previous;
    private int least;

    /** Prepares to eliminate those vertices whose degree is, or falls to, {@code maxDegree} or less. */
    MinDegree(ShrinkingGraph graph, int maxDegree, Budget budget) {
        int size = graph.size();
        this.graph = graph;
        this.maxDegree = Math.min(maxDegree, size);
        next = budget.ints(size + this.maxDegree + 1L);
        previous = budget.ints(next.length);
        for (int head = size; head < next.length; head++) {
            next[head] = head;
            previous[head] = head;
        }
        for (int vertex = size - 1; vertex >= 0; vertex--) {
            next[vertex] = NONE;
            if (!graph.isGone(vertex)) {
                link(vertex);
            }
        }
    }

    static Elimination eliminate(Adjacency adjacency, JoinCost joinCost, int maxWidth, Budget budget) {
        int leastDegree = adjacency.size() == 0 ? 0 : Integer.MAX_VALUE;
        for (int vertex = 0; vertex < adjacency.size() && leastDegree > maxWidth; vertex++) {
            leastDegree = Math.min(leastDegree, adjacency.degree(vertex));
        }
        if (leastDegree > maxWidth) {
            return Elimination.givenUp(NAME, leastDegree);
        }
        ShrinkingGraph graph = new ShrinkingGraph(adjacency, budget);
        MinDegree queue = new MinDegree(graph, maxWidth, budget);
        Elimination.Builder result = new Elimination.Builder(NAME, graph.size(), budget);
        for (int vertex = queue.eliminateNext(); vertex != NONE; vertex = queue.eliminateNext()) {
            result.add(vertex, graph.separator(), graph.degree(vertex));
        }
        if (graph.remaining() == 0) {
            return result.build(joinCost);
        }
        int reached = Integer.MAX_VALUE;
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            reached = graph.isGone(vertex) ? reached : Math.min(reached, graph.degree(vertex));
        }
        return Elimination.givenUp(NAME, reached);
    }

    /** Eliminates a vertex and returns it, or a negative number if all that are left are above the maximum degree. */
    int eliminateNext() {
        int size = graph.size();
        while (least <= maxDegree && next[size + least] >= size) {
            least++;
        }
        if (least > maxDegree) {
            return NONE;
        }
        int vertex = next[size + least];
        unlink(vertex);
        int count = graph.eliminate(vertex);
        int[] separator = graph.separator();
        for (int i = 0; i < count; i++) {
            unlink(separator[i]);
            link(separator[i]);
        }
        return vertex;
    }

    private void link(int vertex) {
        int degree = graph.degree(vertex);
        if (degree <= maxDegree) {
            int head = graph.size() + degree;
            next[vertex] = next[head];
            previous[vertex] = head;
            previous[next[head]] = vertex;
            next[head] = vertex;
            least = Math.min(least, degree);
        }
    }

    private void unlink(int vertex) {
        if (next[vertex] != NONE) {
            next[previous[vertex]] = next[vertex];
            previous[next[vertex]] = previous[vertex];
            next[vertex] = NONE;
        }
    }
}
