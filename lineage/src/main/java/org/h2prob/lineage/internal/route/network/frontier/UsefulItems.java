package org.h2prob.lineage.internal.route.network.frontier;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Incidence;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * Finds the items that lie on a simple path from the source to a mark, whichever way its links lead. No other can matter, and over
 * independent two-way links each of these does.
 *
 * <p>Let every mark be an edge back to the source. Then those are the items of the biconnected components that have such an edge, which a
 * depth-first search finds (Hopcroft and Tarjan, "Efficient Algorithms for Graph Manipulation").
 */
final class UsefulItems {
    private UsefulItems() {}

    static BitSet of(Network network, Budget budget) {
        try (Budget scope = budget.scope()) {
            Incidence incidence = new Incidence(network, scope);
            int size = incidence.source + 1;
            // Each vertex's place in the search, from 1; the earliest that its subtree has an edge to; and whether the
            // subtree has a mark.
            int[] numbers = scope.ints(size);
            int[] lows = scope.ints(size);
            BitSet hasMark = new BitSet();
            int[] parents = scope.ints(size);
            int[] cursors = scope.ints(size);
            Arrays.setAll(cursors, incidence::start);
            IntVector order = new IntVector(scope);
            order.add(incidence.source);
            numbers[incidence.source] = 1;
            parents[incidence.source] = -1;
            for (int vertex = incidence.source; vertex >= 0; ) {
                int index = cursors[vertex]++;
                if (index == incidence.end(vertex)) {
                    int parent = parents[vertex];
                    if (parent >= 0) {
                        lows[parent] = Math.min(lows[parent], lows[vertex]);
                        hasMark.set(parent, hasMark.get(parent) || hasMark.get(vertex));
                    }
                    vertex = parent;
                } else if (!network.isEdge(incidence.item(index))) {
                    hasMark.set(vertex);
                } else if (numbers[incidence.other(index)] == 0) {
                    int child = incidence.other(index);
                    order.add(child);
                    numbers[child] = order.size();
                    lows[child] = order.size();
                    parents[child] = vertex;
                    vertex = child;
                } else {
                    lows[vertex] = Math.min(lows[vertex], numbers[incidence.other(index)]);
                }
                scope.tick(index);
            }
            BitSet useful = new BitSet();
            useful.set(incidence.source);
            for (int i = 1; i < order.size(); i++) {
                int vertex = order.get(i);
                // A subtree with no mark is a dead end if it is left only through its parent.
                useful.set(
                        vertex,
                        useful.get(parents[vertex])
                                && (hasMark.get(vertex) || lows[vertex] < numbers[parents[vertex]]));
            }
            BitSet items = new BitSet();
            for (int item = 0; item < network.itemCount(); item++) {
                items.set(
                        item,
                        !network.isEdge(item) || (useful.get(incidence.tail(item)) && useful.get(network.head(item))));
            }
            return items;
        }
    }
}
