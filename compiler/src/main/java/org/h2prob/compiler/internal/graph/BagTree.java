package org.h2prob.compiler.internal.graph;

import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;

/**
 * A forest of bags, numbered with children before parents, and the walk that a bag program takes over it.
 *
 * <p>A bag's heaviest child hands its table on, and each other child gets a table of its own, so that only
 * logarithmically many are open at once. A child with nothing below it is taken in line, and so is each tree.
 */
public final class BagTree {
    public static final int NONE = -1;

    private final int[] parents;

    /** Children plus one, the heaviest first. */
    private final int[] firstChildren;

    private final int[] siblings;

    /** Takes the steps of a walk. */
    public interface Visitor {
        /** A subtree with a table of its own starts. */
        void open();

        /** That subtree ends, and is joined to the one that was under way. */
        void join();

        /** All children of the bag are done. */
        void visit(int bag);
    }

    /**
     * Makes the forest.
     *
     * @param separatorSize gives the number of vertices that a bag shares with its parent
     */
    public BagTree(int[] parents, IntUnaryOperator separatorSize, Budget budget) {
        this.parents = parents;
        firstChildren = budget.ints(parents.length);
        siblings = budget.ints(parents.length);
        try (Budget scope = budget.scope()) {
            double[] weights = scope.doubles(parents.length);
            for (int bag = 0; bag < parents.length; bag++) {
                weights[bag] += (double) (1L << Math.min(separatorSize.applyAsInt(bag), Long.SIZE - 2));
                int parent = parents[bag];
                if (parent != NONE) {
                    weights[parent] += weights[bag];
                    adopt(parent, bag, weights);
                }
                budget.tick(bag);
            }
        }
    }

    /** Returns the tree of an elimination, with a bag for each rank. */
    public static BagTree of(Elimination elimination, Budget budget) {
        int[] parents = budget.ints(elimination.size());
        for (int rank = 0; rank < parents.length; rank++) {
            int parent = elimination.parent(elimination.vertex(rank));
            parents[rank] = parent == Elimination.NONE ? NONE : elimination.rank(parent);
        }
        return new BagTree(parents, rank -> elimination.separatorSize(elimination.vertex(rank)), budget);
    }

    private void adopt(int parent, int child, double[] weights) {
        int first = firstChildren[parent] - 1;
        if (first == NONE || weights[child] > weights[first]) {
            siblings[child] = first + 1;
            firstChildren[parent] = child + 1;
        } else {
            siblings[child] = siblings[first];
            siblings[first] = child + 1;
        }
    }

    public int size() {
        return parents.length;
    }

    /** Walks the forest in post-order, with no stack. */
    public void walk(Visitor visitor) {
        for (int root = 0; root < parents.length; root++) {
            if (parents[root] == NONE) {
                walk(root, visitor);
            }
        }
    }

    private void walk(int root, Visitor visitor) {
        int bag = lowest(root);
        visitor.visit(bag);
        while (bag != root) {
            if (firstChildren[bag] != 0 && firstChildren[parents[bag]] != bag + 1) {
                visitor.join();
            }
            int sibling = siblings[bag] - 1;
            if (sibling != NONE && firstChildren[sibling] != 0) {
                visitor.open();
            }
            bag = sibling == NONE ? parents[bag] : lowest(sibling);
            visitor.visit(bag);
        }
    }

    private int lowest(int top) {
        int bag = top;
        while (firstChildren[bag] != 0) {
            bag = firstChildren[bag] - 1;
        }
        return bag;
    }
}
