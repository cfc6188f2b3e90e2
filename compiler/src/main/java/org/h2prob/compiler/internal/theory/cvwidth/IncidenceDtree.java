package org.h2prob.compiler.internal.theory.cvwidth;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * Oztok and Darwiche's Algorithm 2: turns a dtree of the incidence graph, which is a binary tree of its edges, into a
 * vtree whose CV-width is at most the dtree's width.
 *
 * <p>The dtree comes from an elimination order, and is no wider: each vertex in turn joins the trees that hold its edges.
 * It is kept as a {@link Vtree} whose leaves are the edges, numbered as the literals of the formula in a row.
 */
public final class IncidenceDtree {
    /** No vtree this wide could be compiled, so the search for a better order stops there. */
    private static final int MAX_WIDTH = 256;

    private IncidenceDtree() {}

    public static Vtree vtree(Cnf cnf, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Elimination order = EliminationSearch.best(
                    FormulaGraphs.incidence(cnf, scratch), JoinCost.PAIRWISE, MAX_WIDTH, scratch);
            if (order.width() > MAX_WIDTH) {
                throw new LimitExceededException(
                        "No decomposition of the incidence graph was found of width " + MAX_WIDTH + " or less");
            }
            return vtree(cnf, order, budget);
        }
    }

    private static Vtree vtree(Cnf cnf, Elimination order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            VtreeIndex dtree = new VtreeIndex(dtree(cnf, order, scratch), scratch);
            // A variable is in the cutset of the node where its edges meet, or at the leaf of its only edge.
            int[] meetings = scratch.ints(cnf.variableCount());
            Arrays.fill(meetings, Vtree.NONE);
            for (int clause = 0, edge = 0; clause < cnf.clauseCount(); clause++) {
                for (int literal : cnf.clause(clause)) {
                    scratch.tick(edge);
                    int variable = Cnf.variable(literal);
                    meetings[variable] = dtree.commonAncestor(meetings[variable], dtree.leaf(edge++));
                }
            }
            PairVector cutsets = new PairVector(scratch);
            for (int variable = 0; variable < meetings.length; variable++) {
                if (meetings[variable] != Vtree.NONE) {
                    cutsets.add(meetings[variable], variable);
                }
            }
            cutsets.sortDistinct(0);
            return chainCutsets(
                    dtree.vtree(), cutsets, scratch.ints(dtree.vtree().size()), budget);
        }
    }

    private static Vtree chainCutsets(Vtree dtree, PairVector cutsets, int[] trees, Budget budget) {
        Vtree.Builder vtree = Vtree.builder(budget);
        for (int node = 0, next = 0; node < dtree.size(); node++) {
            trees[node] =
                    dtree.isLeaf(node) ? Vtree.NONE : vtree.join(trees[dtree.left(node)], trees[dtree.right(node)]);
            for (; next < cutsets.size() && cutsets.first(next) == node; next++) {
                trees[node] = vtree.join(vtree.leaf(cutsets.second(next)), trees[node]);
            }
        }
        return vtree.build();
    }

    /** An edge waits at its first end to go, and the tree of a vertex at its parent, the next to go that it holds. */
    private static Vtree dtree(Cnf cnf, Elimination order, Budget budget) {
        Vtree.Builder dtree = Vtree.builder(budget);
        int[] trees = budget.ints(order.size());
        Arrays.fill(trees, Vtree.NONE);
        for (int clause = 0, edge = 0; clause < cnf.clauseCount(); clause++) {
            for (int literal : cnf.clause(clause)) {
                int first = order.vertex(
                        Math.min(order.rank(Cnf.variable(literal)), order.rank(cnf.variableCount() + clause)));
                trees[first] = dtree.join(dtree.leaf(edge++), trees[first]);
            }
        }
        int root = Vtree.NONE;
        for (int rank = 0; rank < order.size(); rank++) {
            int vertex = order.vertex(rank);
            int parent = order.parent(vertex);
            if (parent == Elimination.NONE) {
                root = dtree.join(trees[vertex], root);
            } else {
                trees[parent] = dtree.join(trees[parent], trees[vertex]);
            }
        }
        return dtree.build();
    }
}
