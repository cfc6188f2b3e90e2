package org.h2prob.compiler.internal.base;

import org.h2prob.compiler.Budget;

/**
 * Rows grouped by a small key with a counting sort. Within a bucket they keep their order.
 *
 * @param starts for each key, where its rows start; they end where those of the next key start
 */
public record Buckets(int[] starts, int[] rows) {
    /** Groups the rows from 0 to {@code size}, whose keys are below the bound. */
    public static Buckets of(int[] keys, int size, int bound, Budget budget) {
        int[] starts = budget.ints(bound + 2L);
        int[] rows = budget.ints(size);
        for (int row = 0; row < size; row++) {
            starts[keys[row] + 2]++;
        }
        for (int key = 2; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        for (int row = 0; row < size; row++) {
            rows[starts[keys[row] + 1]++] = row;
        }
        return new Buckets(starts, rows);
    }

    /** Returns a number above each of the first {@code size} keys. */
    public static int boundOf(int[] keys, int size) {
        int max = 0;
        for (int row = 0; row < size; row++) {
            max = Math.max(max, keys[row]);
        }
        return max + 1;
    }

    public int bound() {
        return starts.length - 2;
    }

    public int start(int key) {
        return starts[key];
    }

    public int end(int key) {
        return starts[key + 1];
    }
}
