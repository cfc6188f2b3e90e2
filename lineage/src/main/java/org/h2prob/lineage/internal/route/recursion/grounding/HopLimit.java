package org.h2prob.lineage.internal.route.recursion.grounding;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;

/**
 * Recognises a graph in which going round a cycle never helps, as under {@code WHERE hops < 10}.
 *
 * <p>Its vertices are copies of some <em>places</em>, one for each number of steps from a seed, and a later copy has no arc that an earlier one
 * lacks. So whatever a walk does after it comes back to a place, it could have done at its first visit.
 */
final class HopLimit {
    private static final int[] ARC = {0, 1, 2};

    private HopLimit() {}

    /** Returns for each tuple the first one that agrees with it in some columns. */
    static int[] places(Tuples tuples, int[] columns, Budget budget) {
        try (Budget scope = budget.scope()) {
            int[] places = new Tuples(columns.length, scope).addAll(tuples.columns(), tuples.size(), columns, budget);
            IntVector firsts = new IntVector(scope);
            for (int tuple = 0; tuple < places.length; tuple++) {
                if (places[tuple] == firsts.size()) {
                    firsts.add(tuple);
                }
                places[tuple] = firsts.get(places[tuple]);
            }
            return places;
        }
    }

    /** Looks at the last vertices of a graph, which are in breadth-first order and have all their arcs. */
    static boolean holds(Digraph graph, int[] places, Budget budget) {
        int base = graph.size() - places.length;
        try (Budget scope = budget.scope()) {
            int[] depths = scope.ints(places.length);
            int[] lastCopies = scope.ints(places.length);
            // The arcs between places, and for each the last copy that has had it.
            Tuples arcs = new Tuples(ARC.length, scope);
            IntVector owners = new IntVector(scope);
            for (int tuple = 0; tuple < places.length; tuple++) {
                int earlier = places[tuple] == tuple ? Digraph.NONE : lastCopies[places[tuple]];
                if (earlier != Digraph.NONE && depths[earlier] >= depths[tuple]) {
                    return false;
                }
                lastCopies[places[tuple]] = tuple;
                for (int arc = graph.start(base + tuple); arc < graph.end(base + tuple); arc++) {
                    int head = graph.other(arc) - base;
                    int number = arcs.add(new int[] {places[tuple], places[head], graph.literal(arc)}, ARC);
                    if (number == owners.size()) {
                        owners.add(Digraph.NONE);
                    }
                    boolean isNew =
                            earlier != Digraph.NONE && owners.get(number) != earlier && owners.get(number) != tuple;
                    if (isNew
                            || graph.seed(base + head) != Circuit.FALSE
                            || (depths[head] != 0 && depths[head] != depths[tuple] + 1)) {
                        return false;
                    }
                    owners.set(number, tuple);
                    depths[head] = depths[tuple] + 1;
                    scope.tick(arc);
                }
            }
            return true;
        }
    }
}
