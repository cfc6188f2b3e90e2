package org.h2prob.lineage.internal.route.network.model;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;

/** The items at each vertex of a network, whichever way they lead. Here the source is the vertex after the network's own. */
public final class Incidence {
    public final int source;
    private final Network network;

    /** Entry 2i is item i at its tail, and 2i + 1 at its head. */
    private final Buckets ends;

    public Incidence(Network network, Budget budget) {
        this.network = network;
        source = network.vertexCount();
        int[] vertices = budget.ints(2L * network.itemCount());
        Arrays.setAll(
                vertices,
                end -> end % 2 == 0 ? tail(end / 2) : network.isEdge(end / 2) ? network.head(end / 2) : source + 1);
        ends = Buckets.of(vertices, vertices.length, source + 2, budget);
    }

    public int start(int vertex) {
        return ends.start(vertex);
    }

    public int end(int vertex) {
        return ends.end(vertex);
    }

    public int item(int index) {
        return ends.rows()[index] / 2;
    }

    public int tail(int item) {
        return network.tail(item) == Network.SOURCE ? source : network.tail(item);
    }

    /** Returns the other end of an edge. */
    public int other(int index) {
        return ends.rows()[index] % 2 == 0 ? network.head(item(index)) : tail(item(index));
    }

    /** Returns whether an item is an edge that leads away from the vertex at hand, or one that leads to it. */
    public boolean leads(int index, boolean away) {
        Network.Kind kind = network.kind(item(index));
        return kind == Network.Kind.LINK || (kind == Network.Kind.ARC && (ends.rows()[index] % 2 == 0) == away);
    }
}
