package org.h2prob.lineage.internal.route.recursion.draft;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * The part of the derivation graph from which a needed vertex can be reached, with each cycle of certain arcs made one
 * vertex.
 *
 * @param graph has rows of entering arcs
 * @param images what each vertex of the whole graph has become
 */
public record Core(Digraph graph, int[] images) {
    /** Takes the whole graph with rows of entering arcs. */
    public static Core of(Digraph entering, BitSet needed, Circuit.Builder draft, Budget budget) {
        int[] images = budget.ints(entering.size());
        try (Budget scope = budget.scope()) {
            BitSet kept = (BitSet) needed.clone();
            int[] queue = scope.ints(entering.size());
            int size = 0;
            for (int vertex = kept.nextSetBit(0); vertex >= 0; vertex = kept.nextSetBit(vertex + 1)) {
                queue[size++] = vertex;
            }
            boolean hasCertainArc = false;
            for (int next = 0; next < size; next++) {
                for (int arc = entering.start(queue[next]); arc < entering.end(queue[next]); arc++) {
                    hasCertainArc |= entering.literal(arc) == Circuit.TRUE;
                    if (!kept.get(entering.other(arc))) {
                        kept.set(entering.other(arc));
                        queue[size++] = entering.other(arc);
                    }
                }
                budget.tick(next);
            }
            int[] merged =
                    hasCertainArc ? StrongComponents.of(entering, true, scope).numbers() : null;
            int[] numbers = scope.ints(entering.size());
            int count = 0;
            Arrays.fill(images, Digraph.NONE);
            for (int vertex = kept.nextSetBit(0); vertex >= 0; vertex = kept.nextSetBit(vertex + 1)) {
                int component = merged == null ? vertex : merged[vertex];
                if (numbers[component] == 0) {
                    numbers[component] = ++count;
                }
                images[vertex] = numbers[component] - 1;
            }
            return new Core(entering.quotient(images, count, draft, budget), images);
        }
    }
}
