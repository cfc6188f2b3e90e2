package org.h2prob.lineage.internal.route.instance;

import java.util.Arrays;
import org.h2prob.compiler.Budget;

/**
 * Some disjunctions in the making, as a list of entries. An entry is the key of a disjunction and one of its
 * <em>terms</em>: the conjunction of a left and a right gate, where gate 0 is true.
 */
final class Terms {
    static final int MAX_GATES = 1 << 15;

    private final Budget budget;
    private long[] entries = new long[64];
    private int size;

    Terms(Budget budget) {
        this.budget = budget;
    }

    static int term(int left, int right) {
        return left << 16 | right;
    }

    static int left(int term) {
        return term >> 16;
    }

    static int right(int term) {
        return term & 0xFFFF;
    }

    int size() {
        return size;
    }

    int key(int index) {
        return (int) (entries[index] >> Integer.SIZE);
    }

    int term(int index) {
        return (int) entries[index];
    }

    void add(int key, int term) {
        if (size == entries.length) {
            entries = budget.grow(entries, size + 1L);
        }
        entries[size++] = (long) key << Integer.SIZE | term;
    }

    void clear() {
        size = 0;
    }

    /** Returns the index after the last entry with the same key as this one. The entries must be sorted. */
    int endOf(int index) {
        int end = index + 1;
        while (end < size && key(end) == key(index)) {
            end++;
        }
        return end;
    }

    void sort() {
        Arrays.sort(entries, 0, size);
    }

    /** Sorts the entries, and drops each term that repeats or implies another of its disjunction. */
    void simplify() {
        sort();
        int kept = 0;
        int first = 0;
        for (int i = 0; i < size; i++) {
            if (kept == 0 || key(i) != key(first)) {
                first = kept;
            } else if (isImplied(i, first, kept)) {
                continue;
            }
            entries[kept++] = entries[i];
        }
        size = kept;
    }

    private boolean isImplied(int index, int first, int end) {
        long entry = entries[index];
        if (term(first) == 0 || entries[end - 1] == entry || entries[end - 1] == (entry & ~0xFFFFL)) {
            return true;
        }
        return left(term(first)) == 0 && Arrays.binarySearch(entries, first, end, entry & ~0xFFFF0000L) >= 0;
    }
}
