package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * Splits a network with many answers into parts that are solved on their own.
 *
 * <p>An answer needs only the components that its probes are in, and those with a mark, which hold the evidence. So the paths from each of many
 * starts, which are copies of one network that read the same facts, never meet. Answers with one probe share a part with the others of their
 * component, and so share a pass. An answer with several probes has a part to itself.
 */
final class NetworkParts {
    private static final int BYTES_PER_PART = 128;

    private final Network whole;

    /** The items on the source alone count as one more component. */
    private final DisjointSets components;

    /** The edges and marks by component, and the probes by answer. */
    private final Buckets items;

    private final Buckets probes;
    private final IntSortedSet marked = new IntRBTreeSet();

    /** While a part is being built, the number there of each vertex and of each place, plus one. */
    private final int[] vertexNumbers;

    private final int[] placeNumbers;
    private final List<IntList> parts = new ArrayList<>();

    /** Takes whether answers may share a part at all. */
    NetworkParts(Network whole, boolean shares, Budget budget) {
        this.whole = whole;
        components = new DisjointSets(whole.vertexCount() + 1, budget);
        for (int item = 0; item < whole.itemCount(); item++) {
            if (whole.isEdge(item) && whole.tail(item) != Network.SOURCE) {
                components.unite(whole.tail(item), whole.head(item));
            }
            budget.tick(item);
        }
        int none = whole.vertexCount() + 1;
        int[] keys = budget.ints(whole.itemCount());
        Arrays.setAll(keys, item -> whole.kind(item) == Network.Kind.PROBE ? none : componentOf(item));
        items = Buckets.of(keys, keys.length, none + 1, budget);
        Arrays.setAll(keys, item -> whole.kind(item) == Network.Kind.PROBE ? whole.head(item) : whole.answerCount());
        probes = Buckets.of(keys, keys.length, whole.answerCount() + 1, budget);
        IntStream.range(0, keys.length)
                .filter(item -> whole.kind(item) == Network.Kind.MARK)
                .forEach(item -> marked.add(componentOf(item)));
        vertexNumbers = budget.ints(whole.vertexCount());
        placeNumbers = budget.ints(whole.vertexCount());
        group(shares, budget);
    }

    int count() {
        return parts.size();
    }

    /** Returns the answers of the whole that the results of a part belong to. */
    IntList answers(int part) {
        return parts.get(part);
    }

    /** Returns a part. If it has one answer, that is its one question. */
    Network network(int part, Budget budget) {
        if (whole.answerCount() == 0) {
            return whole;
        }
        IntList answers = parts.get(part);
        IntSortedSet needed = new IntRBTreeSet(marked);
        answers.forEach((int answer) -> rows(probes, answer).forEach(probe -> needed.add(componentOf(probe))));
        IntVector vertices = new IntVector(budget);
        IntVector kept = new IntVector(budget);
        try {
            for (int component : needed) {
                for (int i = items.start(component); i < items.end(component); i++) {
                    int item = items.rows()[i];
                    int head = whole.isEdge(item) ? number(whole.head(item), vertices) : whole.head(item);
                    Network.add(
                            kept, whole.kind(item), number(whole.tail(item), vertices), head, whole.condition(item));
                }
            }
            boolean isAlone = answers.size() == 1;
            for (int index = 0; index < answers.size(); index++) {
                int head = isAlone ? whole.probeFlag() : index;
                rows(probes, answers.getInt(index))
                        .forEach(probe -> Network.add(
                                kept,
                                isAlone ? Network.Kind.MARK : Network.Kind.PROBE,
                                number(whole.tail(probe), vertices),
                                head,
                                whole.condition(probe)));
            }
            int[] places = budget.ints(vertices.size());
            Arrays.setAll(places, vertex -> placeNumbers[whole.place(vertices.get(vertex))] - 1);
            return whole.with(places, kept, isAlone ? 0 : answers.size());
        } finally {
            for (int i = 0; i < vertices.size(); i++) {
                vertexNumbers[vertices.get(i)] = 0;
                placeNumbers[whole.place(vertices.get(i))] = 0;
            }
        }
    }

    private int number(int vertex, IntVector vertices) {
        if (vertex == Network.SOURCE) {
            return vertex;
        }
        if (vertexNumbers[vertex] == 0) {
            vertices.add(vertex);
            vertexNumbers[vertex] = vertices.size();
            placeNumbers[whole.place(vertex)] = vertices.size();
        }
        return vertexNumbers[vertex] - 1;
    }

    /** Solving the evidence again for each component would be slow, so those that share no condition with it go in one part with it. */
    private void group(boolean shares, Budget budget) {
        Int2ObjectMap<IntList> byComponent = new Int2ObjectOpenHashMap<>();
        IntList withEvidence = new IntArrayList();
        BitSet conditions = new BitSet();
        marked.forEach((int component) -> {
            byComponent.put(component, withEvidence);
            conditionsOf(component).forEach(conditions::set);
        });
        if (whole.answerCount() == 0) {
            parts.add(IntList.of(0));
        }
        for (int answer = 0; answer < whole.answerCount(); answer++) {
            budget.reserve(BYTES_PER_PART);
            boolean hasOneProbe = probes.end(answer) - probes.start(answer) == 1;
            IntList part = !shares || !hasOneProbe
                    ? new IntArrayList(1)
                    : byComponent.computeIfAbsent(componentOf(probes.rows()[probes.start(answer)]), (int component) -> {
                        if (marked.isEmpty() || conditionsOf(component).anyMatch(conditions::get)) {
                            return new IntArrayList();
                        }
                        conditionsOf(component).forEach(conditions::set);
                        return withEvidence;
                    });
            if (part.isEmpty()) {
                parts.add(part);
            }
            part.add(answer);
            budget.tick(answer);
        }
    }

    private IntStream conditionsOf(int component) {
        return rows(items, component)
                .map(item -> Circuit.node(whole.condition(item)))
                .filter(node -> node != 0);
    }

    private int componentOf(int item) {
        int vertex = whole.isEdge(item) ? whole.head(item) : whole.tail(item);
        return components.leader(vertex == Network.SOURCE ? whole.vertexCount() : vertex);
    }

    private static IntStream rows(Buckets buckets, int key) {
        return Arrays.stream(buckets.rows(), buckets.start(key), buckets.end(key));
    }
}
