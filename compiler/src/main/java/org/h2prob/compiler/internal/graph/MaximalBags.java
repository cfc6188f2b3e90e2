package org.h2prob.compiler.internal.graph;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.TreeDecomposition;

/** Turns an elimination into a tree decomposition in which no bag is part of another. */
public final class MaximalBags {
    private MaximalBags() {}

    /** Returns the decomposition of a complete elimination, which has one empty bag if there is no vertex. */
    public static TreeDecomposition of(Elimination elimination, Budget budget) {
        int size = elimination.size();
        TreeDecomposition.Builder result = TreeDecomposition.builder(size, budget);
        try (Budget scope = budget.scope()) {
            // A bag that is all of a child's separator gives its place to the child's bag.
            int[] standIns = scope.ints(size);
            int[] bags = scope.ints(size);
            int[] members = scope.ints(elimination.width() + 1L);
            Arrays.setAll(standIns, vertex -> vertex);
            for (int rank = 0; rank < size; rank++) {
                int vertex = elimination.vertex(rank);
                int parent = elimination.parent(vertex);
                if (parent != Elimination.NONE
                        && standIns[parent] == parent
                        && elimination.separatorSize(vertex) > elimination.separatorSize(parent)) {
                    standIns[parent] = standIns[vertex];
                    bags[vertex] = TreeDecomposition.NONE;
                } else {
                    bags[vertex] = result.bagRange(members, 0, fill(members, elimination, standIns[vertex]));
                }
            }
            for (int rank = size - 1; rank >= 0; rank--) {
                int vertex = elimination.vertex(rank);
                int parent = elimination.parent(vertex);
                if (bags[vertex] == TreeDecomposition.NONE) {
                    bags[vertex] = bags[parent];
                } else if (parent != Elimination.NONE) {
                    result.attach(bags[vertex], bags[parent]);
                }
            }
        }
        if (size == 0) {
            result.bag();
        }
        return result.build();
    }

    private static int fill(int[] members, Elimination elimination, int vertex) {
        int count = 0;
        members[count++] = vertex;
        for (int i = elimination.separatorStart(vertex); i < elimination.separatorEnd(vertex); i++) {
            members[count++] = elimination.separator(i);
        }
        return count;
    }
}
