package org.h2prob.lineage.internal.route.recursion;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.lineage.internal.route.recursion.draft.Digraph;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;
import org.h2prob.lineage.internal.route.recursion.draft.Linearity;

/**
 * Sorts answers into batches that can share a pass.
 *
 * <p>The paths from each of many starts are as many copies of one network. Each is narrow, but they read the same facts,
 * so together they are not. Parts of the graph that have no arc literal in common, as islands do, can go together.
 */
final class Batches {
    private Batches() {}

    /** Groups the indexes of the answers, which are literals of the draft. */
    static Buckets of(Draft draft, int[] answers, Linearity linearity, Budget budget) {
        try (Budget scope = budget.scope()) {
            Digraph graph = draft.graph;
            DisjointSets parts = new DisjointSets(graph.size(), scope);
            for (int vertex = 0; vertex < graph.size(); vertex++) {
                for (int arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
                    if (graph.literal(arc) != Circuit.FALSE) {
                        parts.unite(vertex, graph.other(arc));
                    }
                }
                budget.tick(vertex);
            }
            Circuit circuit = draft.gates.build(Circuit.FALSE);
            int[] vertices = vertexUnderEachNode(circuit, linearity.dependentNodes(), parts, scope);
            int[] batchOfPart = colour(graph, parts, circuit.size(), scope);
            int[] batches = scope.ints(answers.length);
            for (int i = 0; i < answers.length; i++) {
                int vertex = vertices[Circuit.node(answers[i])];
                batches[i] = vertex == Digraph.NONE ? 0 : batchOfPart[parts.leader(vertex)];
            }
            return Buckets.of(batches, batches.length, Buckets.boundOf(batches, batches.length), budget);
        }
    }

    /** Also unites the parts that one gate reads. */
    private static int[] vertexUnderEachNode(Circuit circuit, BitSet dependent, DisjointSets parts, Budget budget) {
        int[] vertices = budget.ints(circuit.size());
        Arrays.fill(vertices, Digraph.NONE);
        for (int node = dependent.nextSetBit(0); node >= 0; node = dependent.nextSetBit(node + 1)) {
            if (!circuit.isGate(node)) {
                vertices[node] = Draft.index(circuit.variable(node));
            }
            for (int i = 0; i < circuit.inputCount(node); i++) {
                int below = vertices[Circuit.node(circuit.input(node, i))];
                if (below != Digraph.NONE) {
                    vertices[node] = vertices[node] == Digraph.NONE ? below : vertices[node];
                    parts.unite(vertices[node], below);
                }
            }
        }
        return vertices;
    }

    /** Puts each part in the batch after the last that has one of its literals. */
    private static int[] colour(Digraph graph, DisjointSets parts, int nodeCount, Budget budget) {
        int[] batches = budget.ints(graph.size());
        Arrays.setAll(batches, parts::leader);
        Buckets members = Buckets.of(batches, batches.length, batches.length, budget);
        int[] firstFree = budget.ints(nodeCount);
        for (int part = 0; part < batches.length; part++) {
            int batch = 0;
            for (int pass = 0; pass < 2; pass++) {
                for (int i = members.start(part); i < members.end(part); i++) {
                    for (int arc = graph.start(members.rows()[i]); arc < graph.end(members.rows()[i]); arc++) {
                        int node = Circuit.node(graph.literal(arc));
                        if (pass == 0) {
                            batch = Math.max(batch, firstFree[node]);
                        } else if (node != 0) {
                            firstFree[node] = batch + 1;
                        }
                    }
                }
            }
            batches[part] = batch;
            budget.tick(part);
        }
        return batches;
    }
}
