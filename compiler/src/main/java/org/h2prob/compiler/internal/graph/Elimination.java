package org.h2prob.compiler.internal.graph;

import org.h2prob.compiler.Budget;

/**
 * An order in which to eliminate the vertices of a graph, with the tree decomposition that it stands for. Immutable.
 *
 * <p>Eliminating a vertex removes it and makes a clique of its remaining neighbours, its <em>separator</em>. The vertex
 * and its separator are a bag, which hangs below the bag of the separator's first vertex to go. Each component of the
 * graph has one root.
 *
 * <p>An elimination that was given up for its width is not {@linkplain #isComplete complete}, and has only a {@link
 * #width} and a {@link #heuristic}.
 */
public final class Elimination {
    /** The parent of a root. */
    public static final int NONE = -1;

    private static final int[] EMPTY = {};

    private final String heuristic;
    private final int[] order;
    private final int[] ranks;
    private final int[] parents;

    /** Where each separator starts, by rank. */
    private final int[] starts;

    private final int[] separators;
    private final int width;
    private final double cost;

    private Elimination(Builder built, double cost) {
        this.heuristic = built.heuristic;
        this.order = built.order;
        this.ranks = built.ranks;
        this.parents = built.parents;
        this.starts = built.starts;
        this.separators = built.separators;
        this.width = built.width;
        this.cost = cost;
    }

    private Elimination(String heuristic, int width) {
        this.heuristic = heuristic;
        this.order = EMPTY;
        this.ranks = EMPTY;
        this.parents = EMPTY;
        this.starts = EMPTY;
        this.separators = EMPTY;
        this.width = width;
        this.cost = Double.POSITIVE_INFINITY;
    }

    static Elimination givenUp(String heuristic, int widthReached) {
        return new Elimination(heuristic, widthReached);
    }

    /**
     * Eliminates all vertices in a given order, and gives up at a separator larger than {@code maxWidth}.
     *
     * <p>A separator is the vertex's later neighbours together with the separators of its children, so this takes time
     * linear in the graph and the result.
     */
    public static Elimination inOrder(
            String heuristic, Adjacency graph, int[] order, JoinCost joinCost, int maxWidth, Budget budget) {
        int size = graph.size();
        Builder result = new Builder(heuristic, size, budget);
        try (Budget scope = budget.scope()) {
            // Ranks are stored plus one in these three, so that 0 is none.
            int[] firstChild = scope.ints(size);
            int[] nextSibling = scope.ints(size);
            int[] seenAt = scope.ints(size);
            int[] separator = scope.ints(size);
            int[] ranks = result.ranks;
            for (int rank = 0; rank < size; rank++) {
                ranks[order[rank]] = rank;
            }
            for (int rank = 0; rank < size; rank++) {
                int vertex = order[rank];
                int count = 0;
                seenAt[vertex] = rank + 1;
                for (int i = graph.start(vertex); i < graph.end(vertex); i++) {
                    int other = graph.neighbour(i);
                    if (ranks[other] > rank) {
                        seenAt[other] = rank + 1;
                        separator[count++] = other;
                    }
                }
                for (int child = firstChild[rank]; child != 0; child = nextSibling[child - 1]) {
                    for (int i = result.starts[child - 1]; i < result.starts[child]; i++) {
                        int other = result.separators[i];
                        if (seenAt[other] != rank + 1) {
                            seenAt[other] = rank + 1;
                            separator[count++] = other;
                        }
                    }
                }
                if (count > maxWidth) {
                    return givenUp(heuristic, count);
                }
                result.add(vertex, separator, count);
                int parent = result.firstOfSeparator(rank);
                if (parent != NONE) {
                    nextSibling[rank] = firstChild[parent];
                    firstChild[parent] = rank + 1;
                }
            }
        }
        return result.build(joinCost);
    }

    public boolean isComplete() {
        return cost != Double.POSITIVE_INFINITY;
    }

    /** Returns the number of vertices. */
    public int size() {
        return order.length;
    }

    /** Returns the vertex that goes after {@code rank} others. */
    public int vertex(int rank) {
        return order[rank];
    }

    public int rank(int vertex) {
        return ranks[vertex];
    }

    /** Returns the first vertex of the separator to be eliminated, or {@link #NONE} if it is empty. */
    public int parent(int vertex) {
        return parents[vertex];
    }

    public int separatorStart(int vertex) {
        return starts[ranks[vertex]];
    }

    public int separatorEnd(int vertex) {
        return starts[ranks[vertex] + 1];
    }

    public int separatorSize(int vertex) {
        return separatorEnd(vertex) - separatorStart(vertex);
    }

    /** Returns a vertex of a separator. They are in no particular order. */
    public int separator(int index) {
        return separators[index];
    }

    /** Returns the size of the largest separator, or of the one at which the elimination was given up. */
    public int width() {
        return width;
    }

    /** Returns the work of a dynamic program over the bags, as {@link JoinCost} counts it. */
    public double cost() {
        return cost;
    }

    /** Returns the name of what chose the order. */
    public String heuristic() {
        return heuristic;
    }

    long bytes() {
        return Integer.BYTES * (4L * order.length + separators.length);
    }

    /** Records the vertices as they go. */
    static final class Builder {
        private final String heuristic;
        private final Budget budget;
        private final int[] order;
        private final int[] ranks;
        private final int[] parents;
        private final int[] starts;
        private int[] separators;
        private int size;
        private int width;

        Builder(String heuristic, int vertexCount, Budget budget) {
            this.heuristic = heuristic;
            this.budget = budget;
            order = budget.ints(vertexCount);
            ranks = budget.ints(vertexCount);
            parents = budget.ints(vertexCount);
            starts = budget.ints(vertexCount + 1L);
            separators = budget.ints(2L * vertexCount + 16);
        }

        void add(int vertex, int[] separator, int count) {
            int start = starts[size];
            if (count > separators.length - start) {
                separators = budget.grow(separators, (long) start + count);
            }
            for (int i = 0; i < count; i++) {
                separators[start + i] = separator[i];
            }
            budget.tick(size);
            width = Math.max(width, count);
            order[size] = vertex;
            ranks[vertex] = size;
            starts[++size] = start + count;
        }

        Elimination build(JoinCost joinCost) {
            double cost = 0;
            for (int rank = 0; rank < size; rank++) {
                // Until its turn, a vertex's entry in parents counts the vertices that its children have brought.
                int own = starts[rank + 1] - starts[rank];
                int above = firstOfSeparator(rank);
                cost += joinCost.states(own + 1);
                parents[order[rank]] = above == NONE ? NONE : order[above];
                if (above != NONE) {
                    int bag = starts[above + 1] - starts[above] + 1;
                    int brought = parents[order[above]];
                    if (brought > 0) {
                        cost += joinCost == JoinCost.ENTRYWISE
                                ? joinCost.states(bag)
                                : joinCost.states(brought) * joinCost.states(own);
                    }
                    parents[order[above]] = Math.min(bag, brought + own);
                }
                budget.tick(rank);
            }
            return new Elimination(this, cost);
        }

        /** Returns the least rank in the separator of the vertex of this rank. */
        private int firstOfSeparator(int rank) {
            int first = Integer.MAX_VALUE;
            for (int i = starts[rank]; i < starts[rank + 1]; i++) {
                first = Math.min(first, ranks[separators[i]]);
            }
            return first == Integer.MAX_VALUE ? NONE : first;
        }
    }
}
