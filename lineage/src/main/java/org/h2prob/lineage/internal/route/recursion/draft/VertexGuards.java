package org.h2prob.lineage.internal.route.recursion.draft;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Makes two-way links between nodes that can fail symmetric.
 *
 * <p>Such a link is {@code e ∧ up(b)} one way and {@code e ∧ up(a)} back. But if every way into {@code a} needs {@code
 * up(a)}, then so does every use of an arc out of it, and adding that condition changes nothing. Both directions become
 * {@code e ∧ up(a) ∧ up(b)}, which halves the gates that a bag keeps alive.
 */
final class VertexGuards {
    /** A conjunction is taken apart into at most this many literals. */
    private static final int MAX_CONJUNCTS = 8;

    private VertexGuards() {}

    /** Strengthens the arcs of a graph whose rows hold those that enter. Returns whether any has changed. */
    static boolean spread(Digraph graph, Draft draft, Budget budget) {
        try (Budget scope = budget.scope()) {
            int[] guards = scope.ints(graph.size());
            IntArrayList common = new IntArrayList();
            IntArrayList conjuncts = new IntArrayList();
            boolean found = false;
            for (int vertex = 0; vertex < graph.size(); vertex++) {
                common.clear();
                boolean seeded = graph.seed(vertex) != Circuit.FALSE || graph.start(vertex) == graph.end(vertex);
                addConjuncts(seeded ? graph.seed(vertex) : graph.literal(graph.start(vertex)), draft, common);
                int ways = seeded ? 1 : 0;
                for (int arc = graph.start(vertex); arc < graph.end(vertex) && !common.isEmpty(); arc++) {
                    conjuncts.clear();
                    addConjuncts(graph.literal(arc), draft, conjuncts);
                    common.retainAll(conjuncts);
                    ways++;
                }
                // With one way in, its link would count as a guard, and stay alive for nothing.
                guards[vertex] = ways > 1 ? draft.gates.andRange(common.elements(), 0, common.size()) : Circuit.TRUE;
                found |= guards[vertex] != Circuit.TRUE;
                scope.tick(vertex);
            }
            for (int arc = 0; arc < graph.arcCount() && found; arc++) {
                conjuncts.clear();
                addConjuncts(graph.literal(arc), draft, conjuncts);
                addConjuncts(guards[graph.other(arc)], draft, conjuncts);
                graph.setLiteral(arc, draft.gates.andRange(conjuncts.elements(), 0, conjuncts.size()));
                scope.tick(arc);
            }
            return found;
        }
    }

    private static void addConjuncts(int literal, Draft draft, IntArrayList conjuncts) {
        Circuit circuit = draft.upTo(literal);
        int start = conjuncts.size();
        conjuncts.add(literal);
        int next = start;
        for (int opened = 0; next < conjuncts.size() && opened < MAX_CONJUNCTS; ) {
            int node = Circuit.node(conjuncts.getInt(next));
            if (Circuit.isNegated(conjuncts.getInt(next))
                    || circuit.kind(node) != Circuit.Kind.AND
                    || conjuncts.size() - start + circuit.inputCount(node) > MAX_CONJUNCTS) {
                next++;
                continue;
            }
            conjuncts.removeInt(next);
            for (int i = 0; i < circuit.inputCount(node); i++) {
                conjuncts.add(circuit.input(node, i));
            }
            opened++;
        }
    }
}
