package org.h2prob.lineage.internal.route.recursion.grounding;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.jspecify.annotations.Nullable;

/**
 * Drops from a derivation graph the columns that the query does not read, where they do not matter to the others.
 *
 * <p>A count of hops that only guards against cycles, as in {@code WHERE hops < 100}, makes a copy of the network for
 * each count, and so multiplies its width. Merging the copies can only add paths. It adds none that matters if every
 * vertex that is fewer steps from a seed than a simple path is long has all the arcs of its copies.
 */
final class UnreadColumns {
    private static final int[] ARC = {0, 1, 2};

    private final Digraph graph;
    private final int base;
    private final Tuples merged;
    private final int[] images;

    /** The distinct arcs between merged vertices: tail, head and literal. */
    private final Tuples arcs;

    /** How many of those each vertex has. */
    private final int[] arcCounts;

    private final Budget scope;

    private UnreadColumns(Digraph graph, Tuples tuples, int[] read, Budget result, Budget scope) {
        this.graph = graph;
        this.base = graph.size() - tuples.size();
        this.scope = scope;
        merged = new Tuples(read.length, result);
        images = merged.addAll(tuples.columns(), tuples.size(), read, scope);
        arcs = new Tuples(ARC.length, scope);
        arcCounts = scope.ints(tuples.size());
    }

    /**
     * Tries to merge the last vertices of a graph, which are these tuples in breadth-first order.
     *
     * @return the tuples over the columns read, whose vertices have been added to the graph, or null
     */
    static @Nullable Tuples drop(Digraph graph, Tuples tuples, int[] read, Circuit.Builder gates, Budget budget) {
        try (Budget scope = budget.scope()) {
            UnreadColumns columns = new UnreadColumns(graph, tuples, read, budget, scope);
            if (columns.merged.size() == tuples.size()) {
                return null;
            }
            columns.mergeArcs();
            if (!columns.keepsAllSimplePaths()) {
                return null;
            }
            columns.append(gates);
            return columns.merged;
        }
    }

    private void mergeArcs() {
        int[] key = new int[ARC.length];
        int[] lastOwners = new int[16];
        for (int tuple = 0; tuple < images.length; tuple++) {
            for (int arc = graph.start(base + tuple); arc < graph.end(base + tuple); arc++) {
                key[0] = images[tuple];
                key[1] = images[graph.other(arc) - base];
                key[2] = graph.literal(arc);
                if (key[0] != key[1]) {
                    int number = arcs.add(key, ARC);
                    lastOwners = scope.grow(lastOwners, number + 1L);
                    arcCounts[tuple] += lastOwners[number] == tuple + 1 ? 0 : 1;
                    lastOwners[number] = tuple + 1;
                }
                scope.tick(arc);
            }
        }
    }

    private boolean keepsAllSimplePaths() {
        int[] degrees = scope.ints(merged.size());
        DisjointSets components = new DisjointSets(merged.size(), scope);
        for (int arc = 0; arc < arcs.size(); arc++) {
            degrees[arcs.columns()[0][arc]]++;
            components.unite(arcs.columns()[0][arc], arcs.columns()[1][arc]);
        }
        int[] sizes = scope.ints(merged.size());
        for (int vertex = 0; vertex < sizes.length; vertex++) {
            sizes[components.leader(vertex)]++;
        }
        int[] depths = scope.ints(images.length);
        for (int tuple = 0; tuple < images.length; tuple++) {
            int longestPath = sizes[components.leader(images[tuple])] - 1;
            if (depths[tuple] < longestPath && arcCounts[tuple] < degrees[images[tuple]]) {
                return false;
            }
            for (int arc = graph.start(base + tuple); arc < graph.end(base + tuple); arc++) {
                int head = graph.other(arc);
                if (depths[head - base] == 0 && graph.seed(head) == Circuit.FALSE) {
                    depths[head - base] = depths[tuple] + 1;
                }
            }
        }
        return true;
    }

    private void append(Circuit.Builder gates) {
        int first = graph.size();
        Buckets rows = Buckets.of(arcs.columns()[0], arcs.size(), merged.size(), scope);
        for (int vertex = 0; vertex < merged.size(); vertex++) {
            graph.addVertex();
            for (int i = rows.start(vertex); i < rows.end(vertex); i++) {
                graph.addArc(first + arcs.columns()[1][rows.rows()[i]], arcs.columns()[2][rows.rows()[i]]);
            }
            graph.endRow();
        }
        for (int tuple = 0; tuple < images.length; tuple++) {
            int image = first + images[tuple];
            graph.setSeed(image, gates.or(graph.seed(image), graph.seed(base + tuple)));
        }
        for (int arc = graph.start(base); arc < graph.start(first); arc++) {
            graph.setLiteral(arc, Circuit.FALSE);
        }
    }
}
