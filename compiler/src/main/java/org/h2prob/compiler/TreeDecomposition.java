package org.h2prob.compiler;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import org.h2prob.compiler.internal.format.TdFormat;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.compiler.internal.graph.MaximalBags;
import org.h2prob.compiler.internal.graph.WidthSearch;

/**
 * A rooted tree of sets of vertices, called bags. Immutable.
 *
 * <p>It decomposes a graph if every vertex is in a bag, both ends of every edge share a bag, and the bags that hold any
 * one vertex are connected. Bags are numbered from 0 with children before parents, so the root is last.
 */
public final class TreeDecomposition {
    /** The parent of the root. */
    public static final int NONE = -1;

    private final int vertexCount;
    private final int bagCount;
    private final int[] starts;
    private final int[] vertices;
    private final int[] parents;
    private final int width;

    private TreeDecomposition(Builder built) {
        vertexCount = built.vertexCount;
        bagCount = built.bagCount;
        starts = built.starts;
        vertices = built.vertices;
        parents = Arrays.copyOf(built.parents, bagCount);
        width = built.largestBag - 1;
    }

    /**
     * Returns the narrowest decomposition that heuristics find with a few seconds of work, or for a large graph with
     * work about linear in its size. The same graph always gets the same result.
     */
    public static TreeDecomposition of(Graph graph, Budget budget) {
        try (Budget scope = budget.scope()) {
            return MaximalBags.of(WidthSearch.narrowest(graph.adjacency, scope), budget);
        }
    }

    /** Returns an empty builder for a graph with this many vertices. Its memory counts against the budget. */
    public static Builder builder(int vertexCount, Budget budget) {
        return new Builder(vertexCount, budget);
    }

    /**
     * Reads a decomposition in the {@code td} format of the PACE challenge, rooted at the bag with the highest number.
     *
     * @throws FormatException if the file is malformed, or its bags do not form a tree
     */
    public static TreeDecomposition read(Path file, Budget budget) throws IOException {
        try (TokenReader in = TokenReader.open(file, budget)) {
            return TdFormat.read(in, budget);
        }
    }

    /** Writes the decomposition in the {@code td} format. */
    public void write(Appendable out) throws IOException {
        TdFormat.write(this, out);
    }

    /** Returns the number of vertices of the graph. */
    public int vertexCount() {
        return vertexCount;
    }

    /** Returns the number of bags. */
    public int bagCount() {
        return bagCount;
    }

    /** Returns the parent of a bag, or {@link #NONE} for the root. */
    public int parent(int bag) {
        return parents[bag];
    }

    /** Returns the number of vertices in a bag. */
    public int bagSize(int bag) {
        return starts[Objects.checkIndex(bag, bagCount) + 1] - starts[bag];
    }

    /** Returns one of a bag's vertices, which ascend. */
    public int vertex(int bag, int index) {
        return vertices[starts[bag] + Objects.checkIndex(index, bagSize(bag))];
    }

    /** Returns whether a bag holds a vertex, in time logarithmic in the width. */
    public boolean contains(int bag, int vertex) {
        return Arrays.binarySearch(vertices, starts[bag], starts[bag] + bagSize(bag), vertex) >= 0;
    }

    /** Returns the size of the largest bag, less one. */
    public int width() {
        return width;
    }

    /**
     * Checks that this decomposes a graph, in about linear time.
     *
     * @throws IllegalArgumentException if it does not, naming a vertex or an edge by numbers from 0
     */
    public void check(Graph graph) {
        if (graph.vertexCount() != vertexCount) {
            throw new IllegalArgumentException(
                    "The decomposition is for " + vertexCount + " vertices, but the graph has " + graph.vertexCount());
        }
        int[] tops = topBags();
        for (int vertex = 0; vertex < vertexCount; vertex++) {
            if (tops[vertex] == NONE) {
                throw new IllegalArgumentException("Vertex " + vertex + " is in no bag");
            }
            // Two subtrees meet exactly if one holds the top of the other, which is then the lower top.
            for (int i = 0; i < graph.degree(vertex); i++) {
                int other = graph.neighbour(vertex, i);
                if (tops[vertex] < tops[other] && !contains(tops[vertex], other)) {
                    throw new IllegalArgumentException("No bag holds the edge from " + vertex + " to " + other);
                }
            }
        }
    }

    private int[] topBags() {
        int[] tops = new int[vertexCount];
        Arrays.fill(tops, NONE);
        for (int bag = 0; bag < bagCount; bag++) {
            for (int i = starts[bag]; i < starts[bag + 1]; i++) {
                int vertex = vertices[i];
                if (parents[bag] == NONE || !contains(parents[bag], vertex)) {
                    if (tops[vertex] != NONE) {
                        throw new IllegalArgumentException(
                                "The bags that hold vertex " + vertex + " are not connected");
                    }
                    tops[vertex] = bag;
                }
            }
        }
        return tops;
    }

    /** Makes a decomposition from its leaves up. */
    public static final class Builder {
        private final int vertexCount;
        private final Budget budget;
        private int[] starts = new int[9];
        private int[] vertices = new int[16];
        private int[] parents = new int[8];
        private int bagCount;
        private int largestBag;

        private Builder(int vertexCount, Budget budget) {
            if (vertexCount < 0) {
                throw new IllegalArgumentException("A graph cannot have " + vertexCount + " vertices");
            }
            this.vertexCount = vertexCount;
            this.budget = budget;
        }

        /** Adds a bag and returns it. Repeated vertices count once. */
        public int bag(int... members) {
            return bagRange(members, 0, members.length);
        }

        /** Adds a bag of the vertices from index {@code from} up to, but not including, {@code to}. */
        public int bagRange(int[] members, int from, int to) {
            int start = starts[bagCount];
            vertices = budget.grow(vertices, (long) start + to - from);
            System.arraycopy(members, from, vertices, start, to - from);
            Arrays.sort(vertices, start, start + to - from);
            int end = start;
            for (int i = start; i < start + to - from; i++) {
                if (end == start || vertices[i] != vertices[end - 1]) {
                    vertices[end++] = Objects.checkIndex(vertices[i], vertexCount);
                }
            }
            starts = budget.grow(starts, bagCount + 2L);
            parents = budget.grow(parents, bagCount + 1L);
            starts[bagCount + 1] = end;
            parents[bagCount] = NONE;
            largestBag = Math.max(largestBag, end - start);
            budget.tick(bagCount);
            return bagCount++;
        }

        /** Hangs a bag that has no parent below one that was added later. */
        public void attach(int child, int parent) {
            if (Objects.checkIndex(child, bagCount) >= Objects.checkIndex(parent, bagCount) || parents[child] != NONE) {
                throw new IllegalArgumentException("Bag " + child + " needs one parent, added after it");
            }
            parents[child] = parent;
        }

        /** Returns the decomposition, with every other bag that has no parent hung below the last. */
        public TreeDecomposition build() {
            budget.reserve((long) Integer.BYTES * bagCount);
            TreeDecomposition built = new TreeDecomposition(this);
            for (int bag = 0; bag < bagCount - 1; bag++) {
                built.parents[bag] = parents[bag] == NONE ? bagCount - 1 : parents[bag];
            }
            return built;
        }
    }
}
