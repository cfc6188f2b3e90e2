package org.h2prob.compiler.internal.theory.structured;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;

/** Makes vtrees from other vtrees. */
public final class Vtrees {
    private Vtrees() {}

    /** Returns one more than the largest variable. */
    public static int variableBound(Vtree vtree) {
        int bound = 0;
        for (int node = 0; node < vtree.size(); node++) {
            if (vtree.isLeaf(node)) {
                bound = Math.max(bound, vtree.variable(node) + 1);
            }
        }
        return bound;
    }

    /** Returns the same tree with its nodes numbered in post-order, so that the numbers depend on the shape alone. */
    public static Vtree normalised(Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            VtreeIndex index = new VtreeIndex(vtree, scratch);
            int[] ranks = scratch.ints(vtree.size());
            int[] nodes = scratch.ints(vtree.size());
            for (int node = vtree.root(); node >= 0; node--) {
                if (node == vtree.root()) {
                    ranks[node] = node;
                }
                nodes[ranks[node]] = node;
                if (!vtree.isLeaf(node)) {
                    ranks[vtree.right(node)] = ranks[node] - 1;
                    ranks[vtree.left(node)] = ranks[node] - 2 * index.leafCount(vtree.right(node));
                }
            }
            Vtree.Builder builder = Vtree.builder(budget);
            for (int node : nodes) {
                if (vtree.isLeaf(node)) {
                    builder.leaf(vtree.variable(node));
                } else {
                    builder.join(ranks[vtree.left(node)], ranks[vtree.right(node)]);
                }
            }
            return builder.build();
        }
    }

    /** Returns whether two {@linkplain #normalised normalised} vtrees are the same. */
    public static boolean same(Vtree a, Vtree b) {
        return a.size() == b.size()
                && IntStream.range(0, a.size())
                        .allMatch(node -> a.parent(node) == b.parent(node)
                                && (!a.isLeaf(node) || a.variable(node) == b.variable(node)));
    }

    /** Returns the reduction of a vtree to some variables: each other leaf goes, and its sibling takes its parent's place. */
    public static Vtree reduced(Vtree vtree, IntPredicate keeps, Budget budget) {
        Vtree.Builder builder = Vtree.builder(budget);
        copy(vtree, variable -> keeps.test(variable) ? variable : Vtree.NONE, builder, budget);
        return builder.build();
    }

    /** Returns the vtree with any variable below the count that it lacks added above its root. */
    public static Vtree covering(Vtree vtree, int variableCount, Budget budget) {
        try (Budget scratch = budget.scope()) {
            VtreeIndex index = new VtreeIndex(vtree, scratch);
            Vtree.Builder builder = Vtree.builder(budget);
            int root = copy(vtree, variable -> variable, builder, budget);
            for (int variable = variableCount - 1; variable >= 0; variable--) {

                if (index.leaf(variable) == Vtree.NONE) {
                    root = builder.join(builder.leaf(variable), root);
                }
            }
            return builder.build();
        }
    }

    /** Returns the variables in the order of a walk that takes the lighter child first. */
    public static int[] lightFirst(VtreeIndex index, Budget budget) {
        Vtree vtree = index.vtree();
        int[] order = budget.ints((vtree.size() + 1) / 2);
        try (Budget scratch = budget.scope()) {
            int[] firsts = scratch.ints(vtree.size());
            for (int node = vtree.root(); node >= 0; node--) {
                if (vtree.isLeaf(node)) {
                    order[firsts[node]] = vtree.variable(node);
                    continue;
                }
                int light = index.isLeftLighter(node) ? vtree.left(node) : vtree.right(node);
                int heavy = index.isLeftLighter(node) ? vtree.right(node) : vtree.left(node);
                firsts[light] = firsts[node];
                firsts[heavy] = firsts[node] + index.leafCount(light);
            }
        }
        return order;
    }

    /** Adds a vtree to another with its variables renamed, less those named {@link Vtree#NONE}. Returns the copy's root. */
    public static int copy(Vtree vtree, IntUnaryOperator names, Vtree.Builder builder, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int[] copies = scratch.ints(vtree.size());
            int last = Vtree.NONE;
            for (int node = 0; node < vtree.size(); node++) {
                if (vtree.isLeaf(node)) {
                    int name = names.applyAsInt(vtree.variable(node));
                    last = name == Vtree.NONE ? Vtree.NONE : builder.leaf(name);
                } else {
                    last = builder.join(copies[vtree.left(node)], copies[vtree.right(node)]);
                }
                copies[node] = last;
            }
            return last;
        }
    }
}
