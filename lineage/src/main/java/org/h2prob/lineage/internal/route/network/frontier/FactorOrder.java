package org.h2prob.lineage.internal.route.network.frontier;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.graph.Elimination;
import org.jspecify.annotations.Nullable;

/**
 * Puts the items of a network in order along a tree decomposition.
 *
 * <p>Each bag hands its table on to its parent if it is the heaviest child. Any other child's subtree is summed up in a table of its
 * own, which then acts as one more link among the nodes of its separator. Items and such subtrees are <em>factors</em>. The
 * decomposition takes nodes with one or two neighbours first, so this is also the classic reduction of hanging trees, of links in
 * series and in parallel, and of parts behind a cut vertex, for every question and with nodes that fail.
 *
 * <p>A factor is applied as soon as a table has all its nodes, which can be long before its own bag. The sooner a vertex has its
 * links, the less likely it is to look cut off, and the fewer states are heavy.
 */
final class FactorOrder {
    private static final int NONE = -1;

    /** Up to this width there are too few states for an early factor to save anything. */
    private static final int MAX_LAZY_WIDTH = 3;

    /** A node with more factors is not searched for early ones, since it may enter very many tables. */
    private static final int MAX_SEARCHED_FACTORS = 256;

    private final NetworkGraph graph;
    private final Elimination order;
    private final Visitor visitor;
    private final Budget budget;

    /** Factors are the items, and after those the subtrees by the node at their top. */
    private final int itemCount;

    private final int[] heaviestChildren;

    /** For each node, the top of the path of heaviest children that it is on. */
    private final int[] paths;

    /** For each factor, the first of its nodes to be eliminated. The number of nodes if it has none, and one more for no factor. */
    private final int[] homes;

    private final Buckets byHome;
    private final IntVector incidences;
    private final @Nullable Buckets byNode;
    private final BitSet applied = new BitSet();

    /** Takes the items in order. */
    interface Visitor {
        void open();

        void apply(int item);

        /** The table that was opened last is joined to the one before. */
        void join();
    }

    private FactorOrder(NetworkGraph graph, Elimination order, Visitor visitor, Budget budget) {
        this.graph = graph;
        this.order = order;
        this.visitor = visitor;
        this.budget = budget;
        itemCount = graph.causes.network.itemCount();
        heaviestChildren = heaviestChildren();
        paths = budget.ints(order.size());
        for (int rank = order.size() - 1; rank >= 0; rank--) {
            int node = order.vertex(rank);
            int parent = order.parent(node);
            paths[node] = parent != Elimination.NONE && heaviestChildren[parent] == node ? paths[parent] : node;
        }
        homes = budget.ints((long) itemCount + order.size());
        Arrays.setAll(homes, this::home);
        byHome = Buckets.of(homes, homes.length, order.size() + 2, budget);
        incidences = new IntVector(budget);
        byNode = order.width() <= MAX_LAZY_WIDTH ? null : factorsByNode();
    }

    static void walk(NetworkGraph graph, Elimination order, Visitor visitor, Budget budget) {
        try (Budget scope = budget.scope()) {
            FactorOrder factors = new FactorOrder(graph, order, visitor, scope);
            factors.applyAll(order.size(), new IntArrayList());
        }
    }

    private int[] heaviestChildren() {
        int[] children = budget.ints(order.size());
        Arrays.fill(children, NONE);
        double[] weights = budget.doubles(order.size());
        for (int rank = 0; rank < order.size(); rank++) {
            int node = order.vertex(rank);
            int parent = order.parent(node);
            weights[node] += Math.scalb(1.0, Math.min(Frontier.MAX_SLOTS, order.separatorSize(node)));
            if (parent != Elimination.NONE) {
                weights[parent] += weights[node];
                children[parent] =
                        children[parent] == NONE || weights[node] > weights[children[parent]] ? node : children[parent];
            }
        }
        return children;
    }

    private int home(int factor) {
        if (factor < itemCount
                ? graph.causes.isCoupledWithPrevious(factor)
                : paths[factor - itemCount] != factor - itemCount) {
            return order.size() + 1;
        }
        int rank = order.size();
        for (int i = 0; i < nodeCount(factor); i++) {
            rank = Math.min(rank, order.rank(node(factor, i)));
        }
        return rank == order.size() ? rank : order.vertex(rank);
    }

    private Buckets factorsByNode() {
        IntVector nodes = new IntVector(budget);
        for (int factor = 0; factor < homes.length; factor++) {
            for (int i = 0; homes[factor] < order.size() && i < nodeCount(factor); i++) {
                nodes.add(node(factor, i));
                incidences.add(factor);
            }
            budget.tick(factor);
        }
        return Buckets.of(nodes.array(), nodes.size(), order.size(), budget);
    }

    private int nodeCount(int factor) {
        return factor < itemCount ? graph.nodeCount(factor) : order.separatorSize(factor - itemCount);
    }

    private int node(int factor, int index) {
        return factor < itemCount
                ? graph.node(factor, index)
                : order.separator(order.separatorStart(factor - itemCount) + index);
    }

    /** A subtree that is not the heaviest weighs less than half of its parent's, so calls nest only to a logarithmic depth. */
    private void walkPath(int top) {
        int node = top;
        while (heaviestChildren[node] != NONE) {
            node = heaviestChildren[node];
        }
        IntArrayList present = new IntArrayList();
        while (true) {
            int known = present.size();
            applyAll(node, present);
            for (int i = known; byNode != null && i < present.size(); i++) {
                applyEarly(byNode, present.getInt(i), top, present);
            }
            if (node == top) {
                return;
            }
            present.rem(node);
            node = order.parent(node);
        }
    }

    private void applyAll(int home, IntArrayList present) {
        for (int i = byHome.start(home); i < byHome.end(home); i++) {
            int factor = byHome.rows()[i];
            for (int j = 0; byNode != null && j < nodeCount(factor); j++) {
                if (!present.contains(node(factor, j))) {
                    present.add(node(factor, j));
                }
            }
            apply(factor);
        }
    }

    private void applyEarly(Buckets factors, int node, int path, IntArrayList present) {
        if (factors.end(node) - factors.start(node) > MAX_SEARCHED_FACTORS) {
            return;
        }
        for (int i = factors.start(node); i < factors.end(node); i++) {
            int factor = incidences.get(factors.rows()[i]);
            boolean fits = paths[homes[factor]] == path;
            for (int j = 0; fits && j < nodeCount(factor); j++) {
                fits = present.contains(node(factor, j));
            }
            if (fits) {
                apply(factor);
            }
        }
    }

    private void apply(int factor) {
        if (applied.get(factor)) {
            return;
        }
        applied.set(factor);
        budget.tick(factor);
        if (factor < itemCount) {
            visitor.apply(factor);
        } else if (heaviestChildren[factor - itemCount] != NONE
                || byHome.start(factor - itemCount) < byHome.end(factor - itemCount)) {
            visitor.open();
            walkPath(factor - itemCount);
            visitor.join();
        }
    }
}
