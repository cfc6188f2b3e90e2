package org.h2prob.compiler.internal.base;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/** A growing list of pairs of non-negative ints whose memory counts against a budget. */
public final class PairVector {
    private final Budget budget;
    private long[] pairs = new long[8];
    private int size;

    public PairVector(Budget budget) {
        this.budget = budget;
    }

    public int size() {
        return size;
    }

    public int first(int index) {
        return (int) (pairs[index] >>> Integer.SIZE);
    }

    public int second(int index) {
        return (int) pairs[index];
    }

    public void add(int first, int second) {
        pairs = budget.grow(pairs, size + 1L);
        pairs[size++] = (long) first << Integer.SIZE | second;
        budget.tick(size);
    }

    public void clear() {
        size = 0;
    }

    /** Sorts the pairs from an index on and drops those that repeat among them. Returns whether any did. */
    public boolean sortDistinct(int from) {
        Arrays.sort(pairs, from, size);
        int end = from;
        for (int i = from; i < size; i++) {
            if (end == from || pairs[i] != pairs[end - 1]) {
                pairs[end++] = pairs[i];
            }
        }
        boolean repeated = end < size;
        size = end;
        return repeated;
    }

    /** Returns the end of the run of pairs that have the same first value as the one at an index. */
    public int endOfRun(int index) {
        int end = index + 1;
        while (end < size && first(end) == first(index)) {
            end++;
        }
        return end;
    }

    /** Compares two ranges of the list lexicographically. */
    public int compare(int from, int to, int otherFrom, int otherTo) {
        return Arrays.compare(pairs, from, to, pairs, otherFrom, otherTo);
    }
}
