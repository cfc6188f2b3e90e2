package org.h2prob.lineage.internal.route.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.jspecify.annotations.Nullable;

/**
 * An order for the vertices of an acyclic network in which every choice is read at one moment only.
 *
 * <p>Vertices whose items read the same choice share a <em>stage</em>, and every arc leads to a later one. In a Markov chain whose blocks
 * have the time in their key, no stage spans two times. The source comes after the network's own vertices.
 *
 * @param ofVertex the number of each vertex's stage
 * @param items the items by their tail
 */
record Stages(int count, int[] ofVertex, Buckets items) {
    /** Returns null if there is no such order, or if no two conditions can exclude each other, so that no step is a choice. */
    static @Nullable Stages of(Network network, Budget budget) {
        int source = network.vertexCount();
        int[] tails = budget.ints(network.itemCount());
        Arrays.setAll(tails, item -> network.tail(item) == Network.SOURCE ? source : network.tail(item));
        DisjointSets together = new DisjointSets(source + 1, budget);
        if (!uniteReaders(network, tails, together, budget)) {
            return null;
        }
        int[] leaders = budget.ints(tails.length);
        Arrays.setAll(leaders, item -> together.leader(tails[item]));
        Buckets leaving = Buckets.of(leaders, leaders.length, source + 1, budget);
        int[] entering = budget.ints(source + 1L);
        IntStream.range(0, tails.length)
                .filter(network::isEdge)
                .forEach(item -> entering[together.leader(network.head(item))]++);
        IntVector order = new IntVector(budget);
        IntStream.rangeClosed(0, source)
                .filter(vertex -> together.leader(vertex) == vertex && entering[vertex] == 0)
                .forEach(order::add);
        int[] stages = budget.ints(source + 1L);
        for (int stage = 0; stage < order.size(); stage++) {
            stages[order.get(stage)] = stage;
            for (int i = leaving.start(order.get(stage)); i < leaving.end(order.get(stage)); i++) {
                int item = leaving.rows()[i];
                if (network.isEdge(item) && --entering[together.leader(network.head(item))] == 0) {
                    order.add(together.leader(network.head(item)));
                }
            }
            budget.tick(stage);
        }
        Arrays.setAll(stages, vertex -> stages[together.leader(vertex)]);
        return order.size() < together.count()
                ? null
                : new Stages(order.size(), stages, Buckets.of(tails, tails.length, source + 1, budget));
    }

    /** Returns whether some condition reads a block or a negation, and none is too involved. */
    private static boolean uniteReaders(Network network, int[] tails, DisjointSets together, Budget budget) {
        ArcConditions conditions = network.conditions;
        IntVector read = new IntVector(budget);
        boolean mayExclude = false;
        try {
            for (int item = 0; item < tails.length; item++) {
                List<int[]> terms = conditions.terms(network.condition(item));
                if (terms == null) {
                    return false;
                }
                for (int[] term : terms) {
                    for (int literal : term) {
                        int choice = conditions.choiceOf(conditions.factOf(literal));
                        mayExclude |= Circuit.isNegated(literal) || choice != conditions.factOf(literal);
                        if (conditions.scratch[choice] == 0) {
                            read.add(choice);
                            conditions.scratch[choice] = tails[item] + 1;
                        }
                        together.unite(tails[item], conditions.scratch[choice] - 1);
                    }
                }
                budget.tick(item);
            }
            return mayExclude;
        } finally {
            IntStream.range(0, read.size()).forEach(i -> conditions.scratch[read.get(i)] = 0);
        }
    }
}
