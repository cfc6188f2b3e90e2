package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;

/**
 * Moves a front across the graph from a peripheral vertex, which gives a path of bags. Takes O(m + n·w) for width w.
 *
 * <p>The front advances at the vertex that adds the fewest new ones to it, and breadth first among equals. On a k × n
 * grid the width is then k, where the greedy heuristics open many holes that have to be joined later.
 *
 * <p>Two things would blur the front. Vertices of degree 2 or less go first, which undoes subdivided edges and hanging
 * trees. Hubs, which put everything close to everything, are set aside and go last.
 */
final class Sweep {
    private static final String NAME = "sweep";
    private static final int SEARCHES_FOR_PERIPHERY = 2;

    private final ShrinkingGraph graph;
    private final int maxWidth;
    private final Budget budget;
    private final int[] order;
    private int ordered;

    /** The last search that has reached each vertex. The front counts as one. */
    private final int[] visits;

    private int visit;
    private final int[] queue;

    /** How many neighbours of each vertex the front has reached. */
    private final int[] reachedNeighbours;

    private int frontSize;

    private Sweep(Adjacency adjacency, int maxWidth, Budget budget) {
        this.graph = new ShrinkingGraph(adjacency, budget);
        this.maxWidth = maxWidth;
        this.budget = budget;
        order = budget.ints(graph.size());
        visits = budget.ints(graph.size());
        queue = budget.ints(graph.size());
        reachedNeighbours = budget.ints(graph.size());
    }

    static Elimination eliminate(Adjacency adjacency, JoinCost joinCost, int maxWidth, Budget budget) {
        int[] order;
        try (Budget scope = budget.scope()) {
            Sweep sweep = new Sweep(adjacency, maxWidth, scope);
            if (!sweep.run()) {
                return Elimination.givenUp(NAME, sweep.frontSize);
            }
            order = sweep.order;
        }
        return Elimination.inOrder(NAME, adjacency, order, joinCost, maxWidth, budget);
    }

    private boolean run() {
        takeThinVertices();
        if (setHubsAside()) {
            takeThinVertices();
        }
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            if (!graph.isGone(vertex) && visits[vertex] == 0) {
                int start = vertex;
                for (int i = 0; i < SEARCHES_FOR_PERIPHERY; i++) {
                    start = farthestFrom(start);
                }
                if (!cross(start)) {
                    return false;
                }
            }
        }
        return true;
    }

    private void takeThinVertices() {
        try (Budget scope = budget.scope()) {
            MinDegree thin = new MinDegree(graph, 2, scope);
            for (int vertex = thin.eliminateNext(); vertex >= 0; vertex = thin.eliminateNext()) {
                order[ordered++] = vertex;
            }
        }
    }

    private boolean setHubsAside() {
        long degrees = 0;
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            degrees += graph.isGone(vertex) ? 0 : graph.degree(vertex);
        }
        double threshold = Math.max(3.0 * degrees / Math.max(1, graph.remaining()), Math.sqrt(graph.remaining()));
        int hubs = 0;
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            if (!graph.isGone(vertex) && graph.degree(vertex) > threshold) {
                queue[hubs++] = vertex;
            }
        }
        if (hubs > maxWidth) {
            return false;
        }
        for (int i = 0; i < hubs; i++) {
            order[order.length - 1 - i] = queue[i];
            graph.remove(queue[i]);
        }
        return hubs > 0;
    }

    /** Returns a vertex of least degree among the farthest, as George and Liu's search for a peripheral one does. */
    private int farthestFrom(int start) {
        visits[start] = ++visit;
        queue[0] = start;
        int size = 1;
        int levelEnd = 1;
        int best = start;
        for (int head = 0; head < size; head++) {
            int vertex = queue[head];
            if (head == levelEnd) {
                levelEnd = size;
                best = vertex;
            } else if (graph.degree(vertex) < graph.degree(best)) {
                best = vertex;
            }
            for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
                int other = graph.neighbour(i);
                if (visits[other] != visit && !graph.isGone(other)) {
                    visits[other] = visit;
                    queue[size++] = other;
                }
            }
            budget.tick(head);
        }
        return best;
    }

    /** Orders one component, with the front in the queue, oldest first. Returns false if the front grows too long. */
    private boolean cross(int start) {
        visit++;
        reach(start);
        while (frontSize > 0 && frontSize <= Math.max(1, maxWidth)) {
            int best = 0;
            for (int i = 1; i < frontSize; i++) {
                best = unreached(queue[i]) < unreached(queue[best]) ? i : best;
            }
            int vertex = queue[best];
            System.arraycopy(queue, best + 1, queue, best, --frontSize - best);
            budget.tick(ordered);
            order[ordered++] = vertex;
            for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
                int other = graph.neighbour(i);
                if (visits[other] != visit && !graph.isGone(other)) {
                    reach(other);
                }
            }
        }
        return frontSize == 0;
    }

    private void reach(int vertex) {
        visits[vertex] = visit;
        queue[frontSize++] = vertex;
        for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
            reachedNeighbours[graph.neighbour(i)]++;
        }
    }

    private int unreached(int vertex) {
        return graph.degree(vertex) - reachedNeighbours[vertex];
    }
}
