package org.h2prob.compiler;

import java.util.BitSet;

/**
 * A full binary tree with a different variable at each leaf. Immutable.
 *
 * <p>Nodes are numbered from 0 with children before parents, so the root is last. A vtree of no variables has no nodes.
 */
public final class Vtree {
    /** Stands for no node: the root of an empty vtree, or the parent of a root. */
    public static final int NONE = -1;

    /** The left child of each inner node, or {@link #NONE} for a leaf. */
    private final int[] lefts;

    /** The right child of each inner node, or the variable of a leaf. */
    private final int[] rights;

    private final int[] parents;
    private final int size;

    private Vtree(int[] lefts, int[] rights, int[] parents, int size) {
        this.lefts = lefts;
        this.rights = rights;
        this.parents = parents;
        this.size = size;
    }

    /** Returns an empty builder whose memory counts against the budget. */
    public static Builder builder(Budget budget) {
        return new Builder(budget);
    }

    /** Returns the vtree of an OBDD with this order: every left child is a leaf. */
    public static Vtree rightLinear(int[] order, Budget budget) {
        Builder vtree = builder(budget);
        int root = NONE;
        for (int i = order.length - 1; i >= 0; i--) {
            root = vtree.join(vtree.leaf(order[i]), root);
        }
        return vtree.build();
    }

    /** Returns the vtree with these variables from left to right in which every right child is a leaf. */
    public static Vtree leftLinear(int[] order, Budget budget) {
        Builder vtree = builder(budget);
        int root = NONE;
        for (int variable : order) {
            root = vtree.join(root, vtree.leaf(variable));
        }
        return vtree.build();
    }

    /** Returns a vtree of the least depth with these variables from left to right. */
    public static Vtree balanced(int[] order, Budget budget) {
        Builder vtree = builder(budget);
        halve(order, 0, order.length, vtree);
        return vtree.build();
    }

    private static int halve(int[] order, int from, int to, Builder vtree) {
        if (to - from < 2) {
            return from == to ? NONE : vtree.leaf(order[from]);
        }
        int middle = (from + to) >>> 1;
        return vtree.join(halve(order, from, middle, vtree), halve(order, middle, to, vtree));
    }

    /** Returns the number of nodes. */
    public int size() {
        return size;
    }

    /** Returns the root, or {@link #NONE} if there are no nodes. */
    public int root() {
        return size - 1;
    }

    /** Returns whether a node is a leaf. */
    public boolean isLeaf(int node) {
        return lefts[node] == NONE;
    }

    /** Returns the variable of a leaf. */
    public int variable(int leaf) {
        return rights[leaf];
    }

    /** Returns the left child of an inner node. */
    public int left(int node) {
        return lefts[node];
    }

    /** Returns the right child of an inner node. */
    public int right(int node) {
        return rights[node];
    }

    /** Returns the parent of a node, or {@link #NONE} for the root. */
    public int parent(int node) {
        // The builder shares the array, and may since have given the root a parent.
        return node == root() ? NONE : parents[node];
    }

    /** Makes one vtree from its leaves up. */
    public static final class Builder {
        private final Budget budget;
        private final BitSet variables = new BitSet();
        private int[] lefts = new int[8];
        private int[] rights = new int[8];
        private int[] parents = new int[8];
        private int size;

        private Builder(Budget budget) {
            this.budget = budget;
        }

        /** Adds a leaf for a variable that has none, and returns it. */
        public int leaf(int variable) {
            if (variables.get(variable)) {
                throw new IllegalArgumentException("Variable " + variable + " is at two leaves of the vtree");
            }
            if (variable >= variables.size()) {
                // There is a bit for each variable up to the largest, in an array that doubles.
                budget.reserve(variable / 4);
            }
            variables.set(variable);
            return add(NONE, variable);
        }

        /** Joins two trees and returns the new root. If one is {@link #NONE}, returns the other. */
        public int join(int left, int right) {
            if (left == NONE || right == NONE) {
                return Math.max(left, right);
            }
            if (left == right || parents[left] != NONE || parents[right] != NONE) {
                throw new IllegalArgumentException("A node of the vtree has two parents");
            }
            int node = add(left, right);
            parents[left] = node;
            parents[right] = node;
            return node;
        }

        /** Returns the vtree. All nodes must have been joined into one tree. */
        public Vtree build() {
            if (size != Math.max(0, 2 * variables.cardinality() - 1)) {
                throw new IllegalArgumentException("The nodes of the vtree do not form one tree");
            }
            return new Vtree(lefts, rights, parents, size);
        }

        private int add(int left, int right) {
            lefts = budget.grow(lefts, size + 1L);
            rights = budget.grow(rights, size + 1L);
            parents = budget.grow(parents, size + 1L);
            lefts[size] = left;
            rights[size] = right;
            parents[size] = NONE;
            budget.tick(size);
            return size++;
        }
    }
}
