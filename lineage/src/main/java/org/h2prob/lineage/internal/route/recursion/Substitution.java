package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.lineage.internal.route.recursion.draft.Core;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.FinalCircuit;
import org.h2prob.lineage.internal.route.recursion.draft.Linearity;
import org.h2prob.lineage.internal.route.recursion.draft.Links;
import org.h2prob.lineage.internal.route.recursion.draft.StrongComponents;
import org.h2prob.lineage.internal.route.recursion.draft.Target;
import org.jspecify.annotations.Nullable;

/** Builds the final circuit from the draft, with a circuit for reachability in the place of each placeholder. */
final class Substitution {
    private final Draft draft;
    private final Digraph entering;
    private final FinalCircuit circuit;
    private final Circuit.Builder gates;
    private final Budget budget;

    private Substitution(Draft draft, Circuit.Builder gates, Placement.Recorder placement, Budget budget) {
        this.draft = draft;
        this.entering = draft.entering();
        this.circuit = new FinalCircuit(draft, gates, placement, budget);
        this.gates = gates;
        this.budget = budget;
    }

    /**
     * Returns the lineage of some literals of the draft, each in the worlds where a condition holds too.
     *
     * <p>Recursions of one depth make one graph, and the innermost go first. Only the outermost are built to demand.
     *
     * @param monotone whether the result must be free of negation, as the draft then is
     * @param forPaths is null unless {@link SimplePaths} are to be listed where there is a limit on hops
     */
    static Lineage apply(
            Draft draft,
            int[] answers,
            int condition,
            boolean monotone,
            @Nullable Allowance forPaths,
            Distribution facts,
            Budget budget) {
        Circuit.Builder gates = Circuit.builder(budget);
        gates.declareVariables(facts.factCount());
        Placement.Recorder placement = new Placement.Recorder(gates, budget);
        int[] outputs = budget.ints(answers.length);
        try (Budget scope = budget.scope()) {
            int[] roots = scope.ints(answers.length + 1L);
            Arrays.setAll(roots, i -> i < answers.length ? answers[i] : condition);
            Substitution substitution = new Substitution(draft, gates, placement, scope);
            for (int depth = 1; depth < draft.depth(); depth++) {
                substitution.solve(draft.uncertainVertices(depth), null, false);
            }
            Linearity linearity = new Linearity(draft, roots, draft.uncertainVertices(draft.depth()), scope);
            BitSet needed = linearity.vertices();
            if (forPaths != null) {
                substitution.listPaths(needed, forPaths);
            }
            substitution.solve(needed, forPaths == null ? linearity : null, !monotone);
            int[] literals = substitution.circuit.copyAll(roots);
            Arrays.setAll(outputs, i -> gates.and(literals[i], literals[answers.length]));
        }
        return new Lineage(
                gates.build(outputs.length == 1 ? outputs[0] : Circuit.FALSE), outputs, facts, placement.build());
    }

    /** Defines the vertices that are under a limit on hops by their simple paths, and takes them out of the set. */
    private void listPaths(BitSet needed, Allowance allowance) {
        SimplePaths paths = new SimplePaths(draft, circuit, allowance);
        for (int vertex : needed.stream()
                .filter(vertex -> draft.place(vertex) != Digraph.NONE)
                .toArray()) {
            circuit.defineVertex(vertex, paths.to(vertex));
            needed.clear(vertex);
        }
    }

    private void solve(BitSet needed, @Nullable Linearity linearity, boolean allowNegation) {
        try (Budget scope = budget.scope()) {
            Core core = Core.of(entering, needed, draft.gates, scope);
            Digraph graph = core.graph();
            StrongComponents components = StrongComponents.of(graph, false, scope);
            if (components.count() == graph.size()) {
                define(needed, core, inTopologicalOrder(graph, components.numbers(), scope));
                return;
            }
            Links links = Links.evenedOut(graph, draft, scope);
            List<Target> targets = linearity == null
                    ? null
                    : linearity.targets(allowNegation && links.isSymmetric(), core.images(), graph.size());
            if (targets == null) {
                define(needed, core, Closure.vertices(graph, links, circuit, scope));
                return;
            }
            int[] found = Closure.targets(graph, links, targets, circuit, scope);
            for (int i = 0; i < found.length; i++) {
                circuit.defineLiteral(
                        targets.get(i).literal(),
                        gates.or(found[i], circuit.copy(targets.get(i).otherwise())));
            }
        }
    }

    private void define(BitSet needed, Core core, int[] reached) {
        needed.stream().forEach(vertex -> circuit.defineVertex(vertex, reached[core.images()[vertex]]));
    }

    /** Without cycles, the definition of reachability is a circuit as it stands, and as wide as the graph. */
    private int[] inTopologicalOrder(Digraph graph, int[] ranks, Budget scope) {
        int[] order = scope.ints(ranks.length);
        for (int vertex = 0; vertex < ranks.length; vertex++) {
            order[ranks[vertex]] = vertex;
        }
        int[] reached = scope.ints(ranks.length);
        int[] ways = new int[16];
        for (int vertex : order) {
            int count = 0;
            ways = scope.grow(ways, graph.end(vertex) - graph.start(vertex) + 1L);
            ways[count++] = circuit.copy(graph.seed(vertex));
            for (int arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
                ways[count++] = gates.and(reached[graph.other(arc)], circuit.copy(graph.literal(arc)));
            }
            reached[vertex] = gates.orRange(ways, 0, count);
        }
        return reached;
    }
}
