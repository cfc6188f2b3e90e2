package org.h2prob.compiler.internal.cnf.pswidth;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.JoinCost;

/**
 * Makes branch decompositions of a formula. One is held as a {@link Vtree} over the vertices of the incidence graph:
 * clause c is the leaf {@code variableCount + c}.
 */
public final class BranchDecompositions {
    private BranchDecompositions() {}

    /**
     * Hangs each vertex of a forest above the subtrees of its children. For the elimination forest of the incidence
     * graph at width k, a cut has at most k + 1 vertices on its outer side, so the PS-width is at most 2^(k+1)
     * (Capelli, Corollaries 2.17 and 3.10).
     *
     * @param parents the parent of each vertex, negative for a root
     */
    static Vtree ofForest(int[] parents, Budget budget) {
        Vtree.Builder tree = Vtree.builder(budget);
        int top = parents.length;
        int[] firstChild = budget.ints(top + 1L);
        int[] nextSibling = budget.ints(top);
        int[] subtrees = budget.ints(top + 1L);
        Arrays.fill(firstChild, Vtree.NONE);
        Arrays.fill(subtrees, Vtree.NONE);
        for (int vertex = 0; vertex < top; vertex++) {
            int parent = parents[vertex] < 0 ? top : parents[vertex];
            nextSibling[vertex] = firstChild[parent];
            firstChild[parent] = vertex;
        }
        // Depth first, so that a clause's span of node numbers is short: see ClauseBits.
        int vertex = top;
        while (vertex != top || firstChild[top] != Vtree.NONE) {
            int child = firstChild[vertex];
            if (child != Vtree.NONE) {
                firstChild[vertex] = nextSibling[child];
                vertex = child;
            } else {
                budget.tick(vertex);
                int parent = parents[vertex] < 0 ? top : parents[vertex];
                subtrees[parent] = tree.join(subtrees[parent], tree.join(subtrees[vertex], tree.leaf(vertex)));
                vertex = parent;
            }
        }
        return tree.build();
    }

    static Vtree ofElimination(Elimination incidence, Budget budget) {
        int[] parents = budget.ints(incidence.size());
        Arrays.setAll(parents, incidence::parent);
        return ofForest(parents, budget);
    }

    /** Eliminates each vertex at the highest bag that holds it, which is no wider than the decomposition. */
    public static Vtree ofTreeDecomposition(Cnf cnf, TreeDecomposition incidence, Budget budget) {
        int[] order = budget.ints(incidence.vertexCount());
        int size = 0;
        for (int bag = 0; bag < incidence.bagCount(); bag++) {
            budget.tick(bag);
            int parent = incidence.parent(bag);
            for (int i = 0; i < incidence.bagSize(bag); i++) {
                if (parent == TreeDecomposition.NONE || !incidence.contains(parent, incidence.vertex(bag, i))) {
                    order[size++] = incidence.vertex(bag, i);
                }
            }
        }
        Adjacency graph = FormulaGraphs.incidence(cnf, budget);
        return ofElimination(
                Elimination.inOrder("given", graph, order, JoinCost.PAIRWISE, order.length, budget), budget);
    }
}
