package org.h2prob.compiler.internal.graph;

import java.util.Objects;
import org.h2prob.compiler.Budget;

/**
 * A simple undirected graph in compressed sparse rows. Immutable.
 *
 * <p>The neighbours of {@code v} are {@code neighbour(i)} for {@code start(v) <= i < end(v)}, in the order in which
 * their edges were first added.
 */
public final class Adjacency {
    private final int[] starts;
    private final int[] neighbours;

    private Adjacency(int[] starts, int[] neighbours) {
        this.starts = starts;
        this.neighbours = neighbours;
    }

    /** Returns a builder of a graph on the vertices from 0 up to {@code vertexCount}, for one use. */
    public static Builder builder(int vertexCount, Budget budget) {
        return new Builder(vertexCount, budget);
    }

    /** Returns the number of vertices. */
    public int size() {
        return starts.length - 1;
    }

    public int edgeCount() {
        return starts[size()] / 2;
    }

    public int start(int vertex) {
        return starts[vertex];
    }

    public int end(int vertex) {
        return starts[vertex + 1];
    }

    public int neighbour(int index) {
        return neighbours[index];
    }

    public int degree(int vertex) {
        return starts[vertex + 1] - starts[vertex];
    }

    void copyNeighbours(int vertex, int[] target, int offset) {
        System.arraycopy(neighbours, starts[vertex], target, offset, degree(vertex));
    }

    /** Collects edges, and sorts them into rows in linear time. */
    public static final class Builder {
        private final int vertexCount;
        private final Budget budget;
        private int[] ends = new int[64];
        private int length;

        private Builder(int vertexCount, Budget budget) {
            if (vertexCount < 0) {
                throw new IllegalArgumentException("A graph cannot have " + vertexCount + " vertices");
            }
            this.vertexCount = vertexCount;
            this.budget = budget;
        }

        /** Adds an edge, unless it is a loop or is there already. */
        public void edge(int a, int b) {
            if (Objects.checkIndex(a, vertexCount) != Objects.checkIndex(b, vertexCount)) {
                if (length == ends.length) {
                    ends = budget.grow(ends, length + 2L);
                }
                budget.tick(length >> 1);
                ends[length++] = a;
                ends[length++] = b;
            }
        }

        /** Returns the graph, and empties the builder. */
        public Adjacency build() {
            int[] starts = budget.ints(vertexCount + 1L);
            int[] neighbours = budget.ints(length);
            for (int i = 0; i < length; i++) {
                starts[ends[i]]++;
            }
            for (int vertex = 0; vertex < vertexCount; vertex++) {
                starts[vertex + 1] += starts[vertex];
            }
            for (int i = length - 1; i >= 0; i--) {
                neighbours[--starts[ends[i]]] = ends[i ^ 1];
                budget.tick(i);
            }
            if (ends.length > 64) {
                budget.release((long) Integer.BYTES * ends.length);
                ends = new int[64];
            }
            length = 0;
            dropRepeats(starts, neighbours);
            return new Adjacency(starts, neighbours);
        }

        private void dropRepeats(int[] starts, int[] neighbours) {
            try (Budget scope = budget.scope()) {
                int[] seenFrom = scope.ints(vertexCount);
                int kept = 0;
                for (int vertex = 0; vertex < vertexCount; vertex++) {
                    int start = starts[vertex];
                    starts[vertex] = kept;
                    for (int i = start; i < starts[vertex + 1]; i++) {
                        int neighbour = neighbours[i];
                        if (seenFrom[neighbour] != vertex + 1) {
                            seenFrom[neighbour] = vertex + 1;
                            neighbours[kept++] = neighbour;
                        }
                    }
                    budget.tick(vertex);
                }
                starts[vertexCount] = kept;
            }
        }
    }
}
