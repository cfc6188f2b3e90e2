package org.h2prob.lineage.internal.route.recursion.draft;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/** The arcs of a graph gathered by the pair of vertices that they join, with one literal for each direction. */
public final class Links {

    /** Four entries to a link: its two ends, the literal from the first to the second, and the literal back. */
    private int[] entries;

    private int count;
    private boolean symmetric = true;

    /** As the constructor, but first tries to make the two directions of each link alike with {@link VertexGuards}. */
    public static Links evenedOut(Digraph entering, Draft draft, Budget budget) {
        Links plain = new Links(entering, draft.gates, budget);
        return !plain.symmetric && VertexGuards.spread(entering, draft, budget)
                ? new Links(entering, draft.gates, budget)
                : plain;
    }

    /** Takes a graph whose rows hold the arcs that enter. */
    public Links(Digraph entering, Circuit.Builder gates, Budget budget) {

        entries = budget.ints(2L * entering.arcCount() + 4);
        try (Budget scope = budget.scope()) {
            gather(entering, entering.transpose(scope), gates, budget, scope);
        }
    }

    public int count() {
        return count;
    }

    /** Returns whether every link has the same literal both ways. */
    public boolean isSymmetric() {
        return symmetric;
    }

    /** Returns end 0 or end 1 of a link. */
    public int end(int link, int side) {
        return entries[4 * link + side];
    }

    /** Returns the literal under which a link leads from one end to the other. */
    public int from(int link, int side) {
        return entries[4 * link + 2 + side];
    }

    private void gather(Digraph entering, Digraph leaving, Circuit.Builder gates, Budget budget, Budget scope) {
        long[] keys = new long[16];
        int[] run = new int[16];
        for (int vertex = 0; vertex < entering.size(); vertex++) {
            int degree = entering.end(vertex) - entering.start(vertex) + leaving.end(vertex) - leaving.start(vertex);
            keys = scope.grow(keys, degree);
            run = scope.grow(run, degree);
            int length = addKeys(entering, vertex, 1, keys, addKeys(leaving, vertex, 0, keys, 0));
            Arrays.sort(keys, 0, length);
            int next = 0;
            while (next < length) {
                int other = (int) (keys[next] >>> 33);
                entries = budget.grow(entries, 4L * count + 4);
                entries[4 * count] = vertex;
                entries[4 * count + 1] = other;
                for (int side = 0; side < 2; side++) {
                    int parallel = 0;
                    while (next < length && keys[next] >>> 32 == 2L * other + side) {
                        run[parallel++] = (int) keys[next++];
                    }
                    entries[4 * count + 2 + side] = parallel == 1 ? run[0] : gates.orRange(run, 0, parallel);
                }
                symmetric &= from(count, 0) == from(count, 1);
                count++;
            }
            scope.tick(vertex);
        }
    }

    /** Writes the later vertex, the direction and the literal of each arc in a row, packed so that they sort so. */
    private static int addKeys(Digraph graph, int vertex, int side, long[] keys, int start) {
        int length = start;
        for (int arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
            if (graph.other(arc) > vertex && graph.literal(arc) != Circuit.FALSE) {
                keys[length++] = (2L * graph.other(arc) + side) << 32 | graph.literal(arc);
            }
        }
        return length;
    }
}
