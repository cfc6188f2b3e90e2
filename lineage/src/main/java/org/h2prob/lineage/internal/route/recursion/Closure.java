package org.h2prob.lineage.internal.route.recursion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.FinalCircuit;
import org.h2prob.lineage.internal.route.recursion.draft.Links;
import org.h2prob.lineage.internal.route.recursion.draft.NetworkCopies;
import org.h2prob.lineage.internal.route.recursion.draft.Target;
import org.jspecify.annotations.Nullable;

/**
 * Reachability in a graph with cycles, by Gaussian elimination over the Boolean semiring.
 *
 * <p>The walk goes up the graph's tree decomposition with a {@link BoundaryPaths} for each open subtree. The seeds are links
 * from one more vertex, the source, and each target has links into a sink. Those stay on the boundary, so at the top the
 * boundary tells which sinks are reached. For a graph of width k that takes O(k²) gates a link, of which O(k²) are live, in
 * an order in which each gate follows from earlier ones.
 */
final class Closure implements BagTree.Visitor {

    /**
     * A graph wider than {@link Tuning#MAX_CLOSED_WIDTH} gets a circuit only for questions that need no solver. It is
     * refused past this width, or past this many pairs of vertices in all bags, each of which costs gates.
     */
    private static final int MAX_WIDTH = 100;

    private static final int MAX_PAIRS = 1 << 17;

    private final Digraph graph;
    private final Links links;
    private final FinalCircuit circuit;
    private final Circuit.Builder gates;
    private final Budget budget;
    private final int source;
    private final List<Target> targets;
    private final Elimination order;

    /** Links back from a terminal change no answer, and make one state of all that differ in where it was entered. */
    private final boolean twoWaySource;

    private final boolean twoWaySink;
    private final boolean saturates;

    /** The vertices and the links of each bag, by rank. */
    private final Buckets bagVertices;

    private final Buckets bagLinks;
    private final List<Subtree> subtrees = new ArrayList<>();
    private int depth = -1;
    private @Nullable BackSubstitution trail;

    /** An open subtree, and for each target that asks for it, whether a vertex with a condition is already cut off there. */
    private record Subtree(BoundaryPaths boundary, int[] missed) {}

    private Closure(Digraph graph, Links links, List<Target> targets, FinalCircuit circuit, Budget budget) {
        this.graph = graph;
        this.links = links;
        this.targets = targets;
        this.circuit = circuit;
        this.gates = circuit.gates;
        this.budget = budget;
        source = graph.size();
        NetworkCopies copies = NetworkCopies.of(links, graph.size(), budget);
        boolean undirected = links.isSymmetric() && copies.componentCount() == 1;
        twoWaySource = undirected
                && IntStream.range(0, source)
                                .filter(v -> graph.seed(v) != Circuit.FALSE)
                                .count()
                        > 1;
        twoWaySink = undirected
                && targets.size() == 1
                && !targets.get(0).missed()
                && targets.get(0).hasSeveralVertices();
        saturates = targets.stream().noneMatch(Target::missed) && (!links.isSymmetric() || targets.size() > 1);
        order = decompose(copies);
        int[] ranks = budget.ints(graph.size());
        Arrays.setAll(ranks, vertex -> order.rank(copies.groups()[vertex]));
        bagVertices = Buckets.of(ranks, ranks.length, order.size(), budget);
        int[] linkRanks = budget.ints(links.count());
        Arrays.setAll(linkRanks, link -> Math.min(ranks[links.end(link, 0)], ranks[links.end(link, 1)]));
        bagLinks = Buckets.of(linkRanks, linkRanks.length, order.size(), budget);
    }

    /** Returns the literal of each target. One that asks for a vertex to be missed needs symmetric links. */
    static int[] targets(Digraph graph, Links links, List<Target> targets, FinalCircuit circuit, Budget budget) {
        Closure closure = new Closure(graph, links, targets, circuit, budget);
        Subtree top = closure.walk();
        int[] found = top.missed.clone();
        for (int i = 0; i < found.length; i++) {
            found[i] = targets.get(i).missed() ? found[i] : top.boundary.between(closure.source, closure.sink(i));
        }
        return found;
    }

    /** Returns for each vertex the literal that says that it is reached. */
    static int[] vertices(Digraph graph, Links links, FinalCircuit circuit, Budget budget) {
        Closure closure = new Closure(graph, links, List.of(), circuit, budget);
        BackSubstitution trail = new BackSubstitution(circuit.placement, budget);
        closure.trail = trail;
        closure.walk();
        return trail.solve(closure.source, circuit.gates);
    }

    private Subtree walk() {
        circuit.placement.start(order.width(), true);
        open();
        BagTree.of(order, budget).walk(this);
        circuit.placement.finish();
        return subtrees.get(0);
    }

    @Override
    public void open() {
        if (depth >= 0) {
            circuit.placement.open();
        }
        if (++depth == subtrees.size()) {
            subtrees.add(new Subtree(
                    new BoundaryPaths(gates, order.width() <= Tuning.MAX_CLOSED_WIDTH, budget),
                    new int[targets.size()]));
        }
        subtrees.get(depth).boundary.clear();
        Arrays.fill(subtrees.get(depth).missed, Circuit.FALSE);
    }

    @Override
    public void join() {
        circuit.placement.join();
        Subtree light = subtrees.get(depth--);
        Subtree heavy = subtrees.get(depth);
        heavy.boundary.absorb(light.boundary);
        Arrays.setAll(heavy.missed, i -> gates.or(heavy.missed[i], light.missed[i]));
    }

    @Override
    public void visit(int bag) {
        BoundaryPaths boundary = subtrees.get(depth).boundary;
        for (int i = bagVertices.start(bag); i < bagVertices.end(bag); i++) {
            linkTerminals(bagVertices.rows()[i], boundary);
        }
        // Links within the boundary go first, while it is small: each one changes every pair.
        int[] rows = bagLinks.rows();
        int done = bagLinks.start(bag);
        for (int i = done; i < bagLinks.end(bag); i++) {
            int link = rows[i];
            if (boundary.contains(links.end(link, 0)) && boundary.contains(links.end(link, 1))) {
                rows[i] = rows[done];
                rows[done++] = link;
            }
        }
        for (int i = bagLinks.start(bag); i < bagLinks.end(bag); i++) {
            int link = rows[i];
            add(link, boundary);
        }
        for (int i = bagVertices.start(bag); i < bagVertices.end(bag); i++) {
            eliminate(bagVertices.rows()[i], subtrees.get(depth));
        }
        saturate(boundary);
        circuit.placement.endBag();
    }

    /** Two different directions are two steps, so that the boundary is in its one form wherever a new fact comes in. */
    private void add(int link, BoundaryPaths boundary) {
        int a = links.end(link, 0);
        int b = links.end(link, 1);
        int forward = links.from(link, 0);
        int backward = links.from(link, 1);
        if (forward == backward) {
            boundary.link(a, b, circuit.copy(forward), circuit.copy(forward));
            return;
        }
        if (forward != Circuit.FALSE) {
            boundary.link(a, b, circuit.copy(forward), Circuit.FALSE);
            saturate(boundary);
        }
        if (backward != Circuit.FALSE) {
            boundary.link(a, b, Circuit.FALSE, circuit.copy(backward));
            saturate(boundary);
        }
    }

    private void saturate(BoundaryPaths boundary) {
        if (saturates) {
            boundary.saturate(source, targets.size() == 1 ? sink(0) : Digraph.NONE);
        }
    }

    private Elimination decompose(NetworkCopies copies) {
        budget.stage("decomposing");
        Adjacency.Builder edges = Adjacency.builder(copies.count(), budget);
        for (int link = 0; link < links.count(); link++) {
            edges.edge(copies.groups()[links.end(link, 0)], copies.groups()[links.end(link, 1)]);
        }
        Adjacency adjacency = edges.build();
        Elimination found = EliminationSearch.best(adjacency, JoinCost.RELATIONS, Tuning.MAX_CLOSED_WIDTH, budget);
        if (!found.isComplete()) {
            found = EliminationSearch.quick(adjacency, JoinCost.ENTRYWISE, MAX_WIDTH, budget);
        }
        long pairs = 0;
        for (int vertex = 0; vertex < found.size() && found.width() > Tuning.MAX_CLOSED_WIDTH; vertex++) {
            pairs += (long) found.separatorSize(vertex) * found.separatorSize(vertex);
        }
        if (!found.isComplete() || pairs > MAX_PAIRS) {
            throw new LimitExceededException("The graph of the recursion is too wide for an exact answer. The best"
                    + " decomposition found has width " + found.width() + (found.isComplete() ? "" : " or more")
                    + ". PROB_APPROX and PROB_ANSWERS_APPROX give an estimate with a guarantee; or follow fewer rows");
        }
        budget.stage("building the lineage");
        return found;
    }

    private int sink(int target) {
        return source + 1 + target;
    }

    private void linkTerminals(int vertex, BoundaryPaths boundary) {
        int seed = circuit.copy(graph.seed(vertex));
        if (seed != Circuit.FALSE) {
            boundary.link(source, vertex, seed, twoWaySource ? seed : Circuit.FALSE);
        }
        for (int target = 0; target < targets.size(); target++) {
            int condition = circuit.copy(targets.get(target).conditions()[vertex]);
            if (condition != Circuit.FALSE) {
                boundary.link(vertex, sink(target), condition, twoWaySink ? condition : Circuit.FALSE);
            }
        }
    }

    private void eliminate(int vertex, Subtree subtree) {
        int index = subtree.boundary.indexOf(vertex);
        if (index < 0) {
            return;
        }
        if (trail != null) {
            trail.record(subtree.boundary, index);
        }
        for (int target = 0; target < targets.size(); target++) {
            if (targets.get(target).missed()) {
                subtree.missed[target] =
                        gates.or(subtree.missed[target], isCutOff(subtree.boundary, index, sink(target)));
            }
        }
        subtree.boundary.forget(index);
    }

    /** Over two-way links, the fate of a component is known when its last vertex leaves the boundary. */
    private int isCutOff(BoundaryPaths boundary, int index, int sink) {
        int cutOff = boundary.between(boundary.vertex(index), sink);
        for (int i = 0; i < boundary.size(); i++) {
            if (boundary.vertex(i) <= source) {
                cutOff = gates.and(cutOff, Circuit.not(boundary.leads(i, index)));
            }
        }
        return cutOff;
    }
}
