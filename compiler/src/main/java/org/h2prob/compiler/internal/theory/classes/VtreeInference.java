package org.h2prob.compiler.internal.theory.classes;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * Finds a vtree that structures a circuit, if there is one.
 *
 * <p>Each conjunction asks for a node that parts the variables of its two sides. This is the problem of building a tree
 * from rooted triples, and {@link #exact} is Aho, Sagiv, Szymanski and Ullman's algorithm for it: variables on one side
 * of a conjunction that is not yet parted must stay together, and all else may be parted at once.
 */
final class VtreeInference {
    private final Nnf nnf;
    private final int[] gates;
    private final int[] variables;
    private final Budget budget;

    /** For each node, the positive literal of one of its variables, or 0 if it has none. */
    private final int[] witnesses;

    /** The literals that must stay together. */
    private final DisjointSets groups;

    private final BitSet glued = new BitSet();
    private final IntVector pending;

    /** The tree of each group, while one is being built. */
    private final int[] trees;

    private Vtree.@Nullable Builder builder;

    VtreeInference(Nnf nnf, int[] gates, int[] variables, Budget budget) {
        this.nnf = nnf;
        this.gates = gates;
        this.variables = variables;
        this.budget = budget;
        witnesses = budget.ints(nnf.size());
        groups = new DisjointSets(nnf.firstGate(), budget);
        trees = budget.ints(nnf.firstGate());
        pending = new IntVector(budget);
        for (int variable : variables) {
            witnesses[Nnf.literal(variable, true)] = Nnf.literal(variable, true);
            witnesses[Nnf.literal(variable, false)] = Nnf.literal(variable, true);
        }
        for (int gate : gates) {
            for (int element = nnf.start(gate); witnesses[gate] == 0 && element < nnf.end(gate); element++) {
                witnesses[gate] = Math.max(witnesses[nnf.left(element)], witnesses[nnf.right(element)]);
            }
        }
    }

    /** Joins the sides of each conjunction as it comes. That is right if the circuit is smooth and has a vtree at all. */
    Vtree guess(Budget result) {
        Vtree.Builder vtree = startTree(result);
        for (int gate : gates) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                budget.tick(element);
                unite(nnf.left(element), nnf.right(element));
            }
        }
        return finishTree(vtree);
    }

    /** Returns a vtree, or null if there is none. It takes a pass over the circuit for each level of the vtree. */
    @Nullable
    Vtree exact(Budget result) {
        builder = null;
        IntVector open = new IntVector(budget);
        for (int gate : gates) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                if (witnesses[nnf.left(element)] != 0 && witnesses[nnf.right(element)] != 0) {
                    open.add(element);
                }
            }
        }
        // Each round moves the conjunctions that it parts to the end of those still open.
        for (int count = open.size(); count > 0; ) {
            reset();
            for (int i = 0; i < count; i++) {
                glue(open.get(i));
            }
            int before = count;
            for (int i = count - 1; i >= 0; i--) {
                int element = open.get(i);
                if (groups.leader(witnesses[nnf.left(element)]) != groups.leader(witnesses[nnf.right(element)])) {
                    open.set(i, open.get(--count));
                    open.set(count, element);
                }
            }
            if (count == before) {
                return null;
            }
        }
        Vtree.Builder vtree = startTree(result);
        for (int i = 0; i < open.size(); i++) {
            glue(open.get(i));
        }
        return finishTree(vtree);
    }

    /** Puts the variables of each side of an element in one group. */
    private void glue(int element) {
        budget.tick(element);
        pending.add(nnf.left(element));
        pending.add(nnf.right(element));
        while (!pending.isEmpty()) {
            int node = pending.pop();
            if (nnf.isGate(node) && !glued.get(node)) {
                glued.set(node);
                for (int below = nnf.start(node); below < nnf.end(node); below++) {
                    budget.tick(below);
                    unite(node, nnf.left(below));
                    unite(node, nnf.right(below));
                    pending.add(nnf.left(below));
                    pending.add(nnf.right(below));
                }
            }
        }
    }

    private void reset() {
        budget.check();
        glued.clear();
        groups.separate();
    }

    private Vtree.Builder startTree(Budget result) {
        reset();
        Vtree.Builder vtree = Vtree.builder(result);
        for (int variable : variables) {
            trees[Nnf.literal(variable, true)] = vtree.leaf(variable);
        }
        builder = vtree;
        return vtree;
    }

    private Vtree finishTree(Vtree.Builder vtree) {
        for (int variable : variables) {
            unite(Nnf.literal(variable, true), Nnf.literal(variables[0], true));
        }
        return vtree.build();
    }

    private void unite(int node, int other) {
        int a = groups.leader(witnesses[node]);
        int b = groups.leader(witnesses[other]);
        if (a != 0 && b != 0 && a != b) {
            groups.unite(a, b);
            if (builder != null) {
                trees[groups.leader(a)] = builder.join(trees[a], trees[b]);
            }
        }
    }
}
