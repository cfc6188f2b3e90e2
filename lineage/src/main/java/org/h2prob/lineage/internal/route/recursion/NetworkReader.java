package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.draft.Core;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.FinalCircuit;
import org.h2prob.lineage.internal.route.recursion.draft.Linearity;
import org.h2prob.lineage.internal.route.recursion.draft.Links;
import org.h2prob.lineage.internal.route.recursion.draft.NetworkCopies;
import org.h2prob.lineage.internal.route.recursion.draft.StrongComponents;
import org.jspecify.annotations.Nullable;

/** Reads the graph of a draft, and what some of its literals ask of that graph, as a {@link Network}. */
final class NetworkReader {
    /** A seed is searched for an arc's literal among only this many of its disjuncts, so that the time stays linear. */
    private static final int MAX_SEED_DISJUNCTS = 8;

    private final Draft draft;
    private final Core core;
    private final Digraph graph;
    private final boolean isAcyclic;
    private final Links links;
    private final Budget budget;

    private NetworkReader(Draft draft, BitSet needed, Budget budget) {
        this.draft = draft;
        this.budget = budget;
        core = Core.of(draft.entering(), needed, draft.gates, budget);
        graph = core.graph();
        dropReturnsToStart();
        isAcyclic = StrongComponents.of(graph, false, budget).count() == graph.size();
        links = isAcyclic ? new Links(graph, draft.gates, budget) : Links.evenedOut(graph, draft, budget);
    }

    /**
     * Returns the network of some answers, each in the worlds where a condition holds too. Returns null if one uncertain recursion reads
     * another, or if the answers are not what {@link Flags} can read.
     */
    static @Nullable Network read(Draft draft, int[] answers, int condition, Distribution facts, Budget budget) {
        if (IntStream.range(1, draft.depth())
                .anyMatch(depth -> !draft.uncertainVertices(depth).isEmpty())) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            int[] roots = IntStream.concat(Arrays.stream(answers), IntStream.of(condition))
                    .toArray();
            Linearity linearity = new Linearity(draft, roots, draft.uncertainVertices(draft.depth()), scope);
            NetworkReader reader = new NetworkReader(draft, linearity.vertices(), scope);
            for (boolean allowsMissed : new boolean[] {!reader.isAcyclic, false}) {
                Flags flags = Flags.of(draft, linearity, answers, condition, allowsMissed, scope);
                Network network = flags == null
                        ? null
                        : reader.network(flags, answers.length == 1 ? 0 : answers.length, facts, budget);
                if (network == null || network.suitsStates(scope)) {
                    return network;
                }
            }
            return null;
        }
    }

    /**
     * A recursion that starts from the links of a node, and not from the node, comes back to that node over the same links. An arc that is
     * also a way to seed its head adds nothing, and one that is a way to seed its tail is a seed of its head. Without both, each link is read
     * once again.
     */
    private void dropReturnsToStart() {
        for (int head = 0; head < graph.size(); head++) {
            for (int arc = graph.start(head); arc < graph.end(head); arc++) {
                int literal = graph.literal(arc);
                if (seeds(literal, head)) {
                    graph.setLiteral(arc, Circuit.FALSE);
                } else if (seeds(literal, graph.other(arc))) {
                    graph.setSeed(head, draft.gates.or(graph.seed(head), literal));
                    graph.setLiteral(arc, Circuit.FALSE);
                }
            }
            budget.tick(head);
        }
    }

    /** Returns whether a literal is the seed of a vertex, or one of a few disjuncts of that. */
    private boolean seeds(int literal, int vertex) {
        int seed = graph.seed(vertex);
        if (seed == Circuit.FALSE || seed == literal) {
            return seed == literal;
        }
        Circuit circuit = draft.upTo(seed);
        int node = Circuit.node(seed);
        return !Circuit.isNegated(seed)
                && circuit.kind(node) == Circuit.Kind.OR
                && IntStream.range(0, Math.min(MAX_SEED_DISJUNCTS, circuit.inputCount(node)))
                        .anyMatch(i -> circuit.input(node, i) == literal);
    }

    private Network network(Flags flags, int answerCount, Distribution facts, Budget result) {
        Circuit.Builder gates = Circuit.builder(result);
        gates.declareVariables(facts.factCount());
        ItemList items =
                new ItemList(new FinalCircuit(draft, gates, new Placement.Recorder(gates, budget), budget), result);
        for (int vertex = 0; vertex < graph.size(); vertex++) {
            items.add(Network.Kind.ARC, Network.SOURCE, vertex, graph.seed(vertex));
        }
        int[] entrances = entrances();
        for (int link = 0; link < links.count(); link++) {
            int a = links.end(link, 0);
            int b = links.end(link, 1);
            // The way back from a vertex with one entrance is of no use, so it may as well be like the way there.
            int forward = links.from(link, entrances[a] == 1 && links.from(link, 1) != Circuit.FALSE ? 1 : 0);
            int backward = entrances[b] == 1 && forward != Circuit.FALSE ? forward : links.from(link, 1);
            if (forward == backward) {
                items.add(Network.Kind.LINK, a, b, forward);
            } else {
                items.add(Network.Kind.ARC, a, b, forward);
                items.add(Network.Kind.ARC, b, a, backward);
            }
            budget.tick(link);
        }
        IntVector marks = flags.marks;
        for (int at = 0; at < marks.size(); at += 4) {
            int vertex = marks.get(at + 1) == Network.SOURCE ? Network.SOURCE : core.images()[marks.get(at + 1)];
            items.add(
                    marks.get(at) == 0 ? Network.Kind.MARK : Network.Kind.PROBE,
                    vertex,
                    marks.get(at + 2),
                    marks.get(at + 3));
        }
        int[] places = result.ints(graph.size());
        System.arraycopy(NetworkCopies.of(links, graph.size(), budget).groups(), 0, places, 0, places.length);
        return new Network(
                places,
                items.list,
                answerCount,
                isAcyclic,
                flags.verdicts(),
                new ArcConditions(gates.build(Circuit.FALSE), facts, result));
    }

    /** Returns for each vertex of a graph with cycles the number of others that lead to it, or more if it has a seed. */
    private int[] entrances() {
        int[] entrances = budget.ints(graph.size());
        if (isAcyclic || links.isSymmetric()) {
            return entrances;
        }
        Arrays.setAll(entrances, vertex -> graph.seed(vertex) == Circuit.FALSE ? 0 : 2);
        for (int link = 0; link < links.count(); link++) {
            for (int side = 0; side < 2; side++) {
                entrances[links.end(link, 1 - side)] += links.from(link, side) == Circuit.FALSE ? 0 : 1;
            }
        }
        return entrances;
    }

    /** Items with their conditions copied from the draft. A disjunction becomes parallel items, which read fewer facts each. */
    private final class ItemList {
        final IntVector list;
        private final FinalCircuit circuit;
        private final IntVector disjuncts = new IntVector(budget);

        ItemList(FinalCircuit circuit, Budget result) {
            this.circuit = circuit;
            list = new IntVector(result);
        }

        void add(Network.Kind kind, int tail, int head, int condition) {
            if (kind == Network.Kind.PROBE) {
                Network.add(list, kind, tail, head, circuit.copy(condition));
                return;
            }
            ArcConditions.flatten(draft.upTo(condition), condition, Circuit.Kind.OR, disjuncts);
            for (int i = 0; i < disjuncts.size(); i++) {
                Network.add(list, kind, tail, head, circuit.copy(disjuncts.get(i)));
            }
        }
    }
}
