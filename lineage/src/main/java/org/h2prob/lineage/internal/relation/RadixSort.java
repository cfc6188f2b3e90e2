package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;

/** Sorts rows by several columns of non-negative ints, last column first, with a counting sort for each. */
public final class RadixSort {
    private RadixSort() {}

    /** Returns the rows in lexicographic order. */
    public static int[] order(int size, Budget budget, int[]... columns) {
        int[] order = budget.ints(size);
        for (int row = 0; row < size; row++) {
            order[row] = row;
        }
        if (!isSorted(size, columns)) {
            for (int column = columns.length - 1; column >= 0; column--) {
                budget.check();
                try (Budget scratch = budget.scope()) {
                    reorder(order, Table.gather(columns[column], order, size, scratch), scratch);
                }
            }
        }
        return order;
    }

    /** Returns the first position from {@code from} on with at least this value, in time logarithmic in the distance. */
    static int seek(int[] sorted, int from, int to, int value) {
        int low = from;
        int high = from;
        for (long step = 1; high < to && sorted[high] < value; step *= 2) {
            low = high + 1;
            high = (int) Math.min(to, high + step);
        }
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static boolean isSorted(int size, int[][] columns) {
        for (int row = 1; row < size; row++) {
            for (int[] column : columns) {
                if (column[row - 1] < column[row]) {
                    break;
                }
                if (column[row - 1] > column[row]) {
                    return false;
                }
            }
        }
        return true;
    }

    private static void reorder(int[] order, int[] keys, Budget scratch) {
        int size = order.length;
        int bound = Buckets.boundOf(keys, size);
        int[] positions;
        if (bound <= Keys.denseLimit(size)) {
            positions = Buckets.of(keys, size, bound, scratch).rows();
        } else {
            // A few rows out of a large domain, for which counting would cost more than comparing.
            long[] pairs = scratch.longs(size);
            Arrays.setAll(pairs, position -> (long) keys[position] << Integer.SIZE | position);
            Arrays.sort(pairs);
            positions = scratch.ints(size);
            Arrays.setAll(positions, position -> (int) pairs[position]);
        }
        System.arraycopy(Table.gather(order, positions, size, scratch), 0, order, 0, size);
    }
}
