package org.h2prob.lineage.internal.recursion;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Union-find with path halving. */
final class DisjointSets {
    private final int[] leaders;
    private int count;

    DisjointSets(int size, Budget budget) {
        leaders = budget.ints(size);
        Arrays.setAll(leaders, member -> member);
        count = size;
    }

    /** Returns the number of sets. */
    int count() {
        return count;
    }

    /** Returns the least member of a member's set. */
    int leader(int member) {
        int leader = member;
        while (leaders[leader] != leader) {
            leaders[leader] = leaders[leaders[leader]];
            leader = leaders[leader];
        }
        return leader;
    }

    void unite(int a, int b) {
        int first = leader(a);
        int second = leader(b);
        leaders[Math.max(first, second)] = Math.min(first, second);
        count -= first == second ? 0 : 1;
    }
}
