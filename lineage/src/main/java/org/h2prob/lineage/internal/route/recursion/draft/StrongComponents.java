package org.h2prob.lineage.internal.route.recursion.draft;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Tarjan's algorithm, with its stack in an array.
 *
 * @param numbers the component of each vertex; the arcs in a vertex's row lead to components that are not later
 */
public record StrongComponents(int count, int[] numbers) {
    /** Finds the components along all arcs, or along those that are true in every world. */
    public static StrongComponents of(Digraph graph, boolean certainOnly, Budget budget) {
        int size = graph.size();
        int[] numbers = budget.ints(size);
        int count = 0;
        try (Budget scope = budget.scope()) {
            // A vertex's low link is 0 before its visit, then a place in the open stack plus one, and at last the
            // maximum.
            int[] lows = scope.ints(size);
            int[] open = scope.ints(size);
            int[] places = scope.ints(size);
            int[] cursors = scope.ints(size);
            int openCount = 0;
            long steps = 0;
            for (int root = 0; root < size; root++) {
                int depth = -1;
                int entering = lows[root] == 0 ? root : Digraph.NONE;
                while (entering != Digraph.NONE || depth >= 0) {
                    scope.tick(steps++);
                    if (entering != Digraph.NONE) {
                        places[++depth] = openCount;
                        cursors[depth] = graph.start(entering);
                        open[openCount++] = entering;
                        lows[entering] = openCount;
                        entering = Digraph.NONE;
                    }
                    int vertex = open[places[depth]];
                    int arc = cursors[depth];
                    if (arc == graph.end(vertex)) {
                        if (lows[vertex] == places[depth] + 1) {
                            while (openCount > places[depth]) {
                                lows[open[--openCount]] = Integer.MAX_VALUE;
                                numbers[open[openCount]] = count;
                            }
                            count++;
                        }
                        depth--;
                    } else if (certainOnly ? graph.literal(arc) != Circuit.TRUE : graph.literal(arc) == Circuit.FALSE) {
                        cursors[depth]++;
                    } else if (lows[graph.other(arc)] == 0) {
                        entering = graph.other(arc);
                    } else {
                        lows[vertex] = Math.min(lows[vertex], lows[graph.other(arc)]);
                        cursors[depth]++;
                    }
                }
            }
        }
        return new StrongComponents(count, numbers);
    }
}
