package org.h2prob.compiler;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.h2prob.compiler.internal.format.GrFormat;
import org.h2prob.compiler.internal.format.TokenReader;
import org.h2prob.compiler.internal.graph.Adjacency;

/** A simple undirected graph whose vertices are numbered from 0. Immutable. */
public final class Graph {
    final Adjacency adjacency;

    Graph(Adjacency adjacency) {
        this.adjacency = adjacency;
    }

    /** Returns a builder, for one use, of a graph with this many vertices. Its memory counts against the budget. */
    public static Builder builder(int vertexCount, Budget budget) {
        return new Builder(Adjacency.builder(vertexCount, budget));
    }

    /**
     * Reads a graph in the {@code gr} format of the PACE challenge. Loops and repeated edges are dropped.
     *
     * @throws FormatException if the file is malformed
     */
    public static Graph read(Path file, Budget budget) throws IOException {
        try (TokenReader in = TokenReader.open(file, budget)) {
            return GrFormat.read(in, budget);
        }
    }

    /** Writes the graph in the {@code gr} format. */
    public void write(Appendable out) throws IOException {
        GrFormat.write(this, out);
    }

    /** Returns the number of vertices. */
    public int vertexCount() {
        return adjacency.size();
    }

    /** Returns the number of edges. */
    public int edgeCount() {
        return adjacency.edgeCount();
    }

    /** Returns the number of neighbours of a vertex. */
    public int degree(int vertex) {
        return adjacency.degree(vertex);
    }

    /** Returns one of a vertex's neighbours, for an index below its degree. */
    public int neighbour(int vertex, int index) {
        return adjacency.neighbour(adjacency.start(vertex) + Objects.checkIndex(index, degree(vertex)));
    }

    /** Collects the edges of a graph. */
    public static final class Builder {
        private final Adjacency.Builder edges;

        private Builder(Adjacency.Builder edges) {
            this.edges = edges;
        }

        /** Adds an edge, unless it is a loop or is there already. */
        public Builder edge(int a, int b) {
            edges.edge(a, b);
            return this;
        }

        /** Returns the graph, in linear time. */
        public Graph build() {
            return new Graph(edges.build());
        }
    }
}
