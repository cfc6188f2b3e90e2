package org.h2prob.compiler.internal.format;

import java.io.IOException;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Graph;

/** The PACE challenge's format for graphs: a header {@code p tw VERTICES EDGES}, then an edge to a line. */
public final class GrFormat {
    private static final String HEADER = "the header 'p tw VERTICES EDGES'";

    private GrFormat() {}

    /** Reads a graph. Nothing is allocated for the header's counts until the whole file has been found sound. */
    public static Graph read(TokenReader in, Budget budget) throws IOException {
        if (!nextLine(in) || !in.accept("p") || !in.accept("tw")) {
            throw in.expected(HEADER);
        }
        int vertexCount = in.nextInt("the number of vertices", 0, Integer.MAX_VALUE);
        long edgeCount = in.nextLong("the number of edges", 0, Long.MAX_VALUE);
        in.endLine();
        Graph.Builder graph = Graph.builder(vertexCount, budget);
        long found = 0;
        while (nextLine(in)) {
            graph.edge(in.nextInt("a vertex", 1, vertexCount) - 1, in.nextInt("a vertex", 1, vertexCount) - 1);
            in.endLine();
            if (++found > edgeCount) {
                throw in.error("more edges than the " + edgeCount + " of the header");
            }
        }
        if (found < edgeCount) {
            throw in.error("the file ends after " + found + " of the header's " + edgeCount + " edges");
        }
        return graph.build();
    }

    public static void write(Graph graph, Appendable out) throws IOException {
        out.append("p tw " + graph.vertexCount() + " " + graph.edgeCount() + "\n");
        for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
            for (int i = 0; i < graph.degree(vertex); i++) {
                if (graph.neighbour(vertex, i) > vertex) {
                    out.append((vertex + 1) + " " + (graph.neighbour(vertex, i) + 1) + "\n");
                }
            }
        }
    }

    /** Moves to the next line that is not a comment. */
    static boolean nextLine(TokenReader in) throws IOException {
        while (in.nextLine()) {
            if (in.peekChar() != 'c') {
                return true;
            }
        }
        return false;
    }
}
