package org.h2prob.lineage.internal.route.network.frontier;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * The graph that is decomposed. Its <em>nodes</em> are the places of a network and some of its variables, and the nodes that one
 * item reads are neighbours.
 *
 * <p>A variable that is read only around one place, as a router is by its links, goes with that place and adds no width.
 */
final class NetworkGraph {
    private static final int UNSEEN = -2;
    private static final int NONE = -1;

    final Causes causes;
    final Adjacency adjacency;

    /** The nodes of each item. An item that is coupled with the one before has none. */
    private final int[] starts;

    private final IntVector nodes;

    NetworkGraph(Causes causes, Budget budget) {
        this.causes = causes;
        Network network = causes.network;
        starts = budget.ints(network.itemCount() + 1L);
        nodes = new IntVector(budget);
        nodes.reserve(2L * network.itemCount());
        int[] nodeOfVariable = homes(budget);
        int count = network.vertexCount();
        for (int variable = 0; variable < nodeOfVariable.length; variable++) {
            nodeOfVariable[variable] = nodeOfVariable[variable] < 0 ? count++ : nodeOfVariable[variable];
        }
        Adjacency.Builder edges = Adjacency.builder(count, budget);
        for (int item = 0; item < network.itemCount(); item++) {
            if (!causes.isCoupledWithPrevious(item)) {
                addNode(place(item, 0), starts[item], edges);
                addNode(place(item, 1), starts[item], edges);
                if (causes.readsVariables(item)) {
                    int start = starts[item];
                    causes.forEachVariable(item, variable -> addNode(nodeOfVariable[variable], start, edges));
                }
            }
            starts[item + 1] = nodes.size();
            budget.tick(item);
        }
        adjacency = edges.build();
    }

    int nodeCount(int item) {
        return starts[item + 1] - starts[item];
    }

    int node(int item, int index) {
        return nodes.get(starts[item] + index);
    }

    private void addNode(int node, int start, Adjacency.Builder edges) {
        boolean isNew = node != NONE;
        for (int i = start; i < nodes.size(); i++) {
            isNew &= nodes.get(i) != node;
        }
        if (isNew) {
            for (int i = start; i < nodes.size(); i++) {
                edges.edge(nodes.get(i), node);
            }
            nodes.add(node);
        }
    }

    /** Returns the place of an item's tail or head, if that is a vertex. */
    private int place(int item, int end) {
        Network network = causes.network;
        int vertex = end == 0 ? network.tail(item) : network.isEdge(item) ? network.head(item) : Network.SOURCE;
        return vertex == Network.SOURCE ? NONE : network.place(vertex);
    }

    /** Returns for each variable a place that all its readers touch, or a negative number. */
    private int[] homes(Budget budget) {
        int[] first = budget.ints(causes.variableCount());
        int[] second = budget.ints(causes.variableCount());
        Arrays.fill(first, UNSEEN);
        for (int item = 0; item < causes.network.itemCount() && first.length > 0; item++) {
            int tail = place(item, 0);
            int head = place(item, 1);
            causes.forEachVariable(item, variable -> {
                boolean isFirst = first[variable] == UNSEEN;
                first[variable] = isFirst ? tail : ifAmong(first[variable], tail, head);
                second[variable] = isFirst ? head : ifAmong(second[variable], tail, head);
            });
            budget.tick(item);
        }
        Arrays.setAll(first, variable -> Math.max(first[variable], second[variable]));
        return first;
    }

    private static int ifAmong(int place, int tail, int head) {
        return place == tail || place == head ? place : NONE;
    }
}
