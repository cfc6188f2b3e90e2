package org.h2prob.compiler.internal.base;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** Union-find with path halving. */
public final class DisjointSets {
    private int[] leaders;
    private int size;
    private int count;

    public DisjointSets(int size, Budget budget) {
        leaders = budget.ints(size);
        Arrays.setAll(leaders, member -> member);
        this.size = size;
        count = size;
    }

    /** Starts with no member, for the few parts of a query. */
    public DisjointSets() {
        leaders = new int[8];
    }

    public DisjointSets copy() {
        DisjointSets copy = new DisjointSets();
        copy.leaders = leaders.clone();
        copy.size = size;
        copy.count = count;
        return copy;
    }

    /** Adds a member in a set of its own, and returns it. */
    public int add() {
        if (size == leaders.length) {
            leaders = Arrays.copyOf(leaders, 2 * size + 1);
        }
        leaders[size] = size;
        count++;
        return size++;
    }

    /** Puts every member in a set of its own again. */
    public void separate() {
        reset(size);
    }

    /** Starts again with this many members, each in a set of its own, in a time that depends on their number alone. */
    public void reset(int members) {
        leaders = members <= leaders.length ? leaders : new int[members];
        for (int member = 0; member < members; member++) {
            leaders[member] = member;
        }
        size = members;
        count = members;
    }

    /** Returns the number of sets. */
    public int count() {
        return count;
    }

    /** Returns the least member of a member's set. */
    public int leader(int member) {
        int leader = member;
        while (leaders[leader] != leader) {
            leaders[leader] = leaders[leaders[leader]];
            leader = leaders[leader];
        }
        return leader;
    }

    public void unite(int a, int b) {
        int first = leader(a);
        int second = leader(b);
        leaders[Math.max(first, second)] = Math.min(first, second);
        count -= first == second ? 0 : 1;
    }
}
