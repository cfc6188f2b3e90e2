package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;

/** Answers where a variable is in a vtree, what lies below a node, and where two nodes meet. */
public final class VtreeIndex {
    private final Vtree vtree;
    private final int[] leaves;
    private final int[] firsts;
    private final int[] leafCounts;

    /** An ancestor of each node, at skew-binary distances, so that any ancestor is a logarithm of steps away. */
    private final int[] jumps;

    public VtreeIndex(Vtree vtree, Budget budget) {
        this.vtree = vtree;
        leaves = budget.ints(Vtrees.variableBound(vtree));
        firsts = budget.ints(vtree.size());
        leafCounts = budget.ints(vtree.size());
        jumps = budget.ints(vtree.size());
        Arrays.fill(leaves, Vtree.NONE);
        for (int node = 0; node < vtree.size(); node++) {
            if (vtree.isLeaf(node)) {
                leaves[vtree.variable(node)] = node;
                leafCounts[node] = 1;
            } else {
                leafCounts[node] = leafCounts[vtree.left(node)] + leafCounts[vtree.right(node)];
            }
        }
        int[] depths = budget.ints(vtree.size());
        for (int node = vtree.root(); node >= 0; node--) {
            int parent = vtree.parent(node);
            if (parent == Vtree.NONE) {
                jumps[node] = node;
                continue;
            }
            firsts[node] = firsts[parent] + (node == vtree.left(parent) ? 0 : leafCounts[vtree.left(parent)]);
            depths[node] = depths[parent] + 1;
            int far = jumps[parent];
            jumps[node] = depths[parent] - depths[far] == depths[far] - depths[jumps[far]] ? jumps[far] : parent;
        }
    }

    public Vtree vtree() {
        return vtree;
    }

    /** Returns one more than the largest variable. */
    public int variableBound() {
        return leaves.length;
    }

    /** Returns the leaf of a variable, or {@link Vtree#NONE} if it has none. */
    public int leaf(int variable) {
        return variable < leaves.length ? leaves[variable] : Vtree.NONE;
    }

    /** Returns the leaf of a variable that must have one. */
    public int requireLeaf(int variable) {
        if (leaf(variable) == Vtree.NONE) {
            throw new IllegalArgumentException("Variable " + variable + " is read, but is not in the vtree or order");
        }
        return leaves[variable];
    }

    /** Returns how many leaves are to the left of a node. For a leaf, that is its position. */
    public int first(int node) {
        return firsts[node];
    }

    public int leafCount(int node) {
        return leafCounts[node];
    }

    /** Returns whether the left child of an inner node has no more leaves than the right. */
    public boolean isLeftLighter(int node) {
        return leafCounts[vtree.left(node)] <= leafCounts[vtree.right(node)];
    }

    /** Returns the rank of a node in an in-order walk, by which the SDD package names it. */
    public int inOrder(int node) {
        return vtree.isLeaf(node) ? 2 * firsts[node] : 2 * firsts[vtree.right(node)] - 1;
    }

    /** Returns whether a node is the ancestor or is below it. */
    public boolean contains(int ancestor, int node) {
        return firsts[ancestor] <= firsts[node]
                && firsts[node] + leafCounts[node] <= firsts[ancestor] + leafCounts[ancestor];
    }

    /** Returns the lowest node that contains both. If one is {@link Vtree#NONE}, returns the other. */
    public int commonAncestor(int a, int b) {
        int node = Math.max(a, b);
        int other = Math.min(a, b);
        while (other != Vtree.NONE && !contains(node, other)) {
            node = contains(jumps[node], other) ? vtree.parent(node) : jumps[node];
        }
        return node;
    }
}
