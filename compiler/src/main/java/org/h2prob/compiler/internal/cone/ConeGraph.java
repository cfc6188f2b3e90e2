package org.h2prob.compiler.internal.cone;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.graph.Adjacency;

/**
 * The graph to decompose for a cone. Its vertices are the nodes that stay live between wires: not the output, which is
 * a number beside the table, nor terms and the leaves that are read once. What one wire needs is a clique.
 */
public final class ConeGraph {
    private final int[] vertices;
    private final Adjacency graph;

    public ConeGraph(Cone cone, Budget budget) {
        vertices = budget.ints(cone.size);
        int count = 0;
        for (int node = 0; node < cone.output(); node++) {
            vertices[node] = count;
            count += cone.isTerm(node) || (cone.isLeaf(node) && cone.fanouts[node] == 1) ? 0 : 1;
        }
        Adjacency.Builder edges = Adjacency.builder(count, budget);
        int[] support = new int[Cone.MAX_TERM + 2];
        for (int gate = 0; gate < cone.size; gate++) {
            for (int wire = cone.starts[gate]; !cone.isTerm(gate) && wire < cone.starts[gate + 1]; wire++) {
                support[0] = gate;
                int size = cone.support(cone.inputs[wire] >> 1, support, gate == cone.output() ? 0 : 1);
                for (int i = 1; i < size; i++) {
                    for (int j = 0; j < i; j++) {
                        edges.edge(vertices[support[i]], vertices[support[j]]);
                    }
                }
                budget.tick(wire);
            }
        }
        graph = edges.build();
    }

    public Adjacency graph() {
        return graph;
    }

    public int vertex(int node) {
        return vertices[node];
    }
}
