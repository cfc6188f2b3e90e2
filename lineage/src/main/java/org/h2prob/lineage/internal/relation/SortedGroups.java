package org.h2prob.lineage.internal.relation;

import org.h2prob.compiler.Budget;

/**
 * A table grouped by a key, with the different values of one more column ascending in each group.
 *
 * @param starts for each key, where its entries start; they end where those of the next key start
 * @param labels for each entry, the disjunction of the rows with that key and value
 * @param rows for each entry, one of those rows
 */
record SortedGroups(int[] starts, int[] values, int[] labels, int[] rows) {
    static SortedGroups of(Table table, int[] keys, int bound, int[] values, RowLabels gates, Budget budget) {
        int size = table.size();
        int[] rows = RadixSort.order(size, budget, keys, values);
        int[] labels = Table.gather(table.labels(), rows, size, budget);
        int[] sorted = Table.gather(values, rows, size, budget);
        int[] starts = budget.ints(bound + 1L);
        int entries = 0;
        int from = 0;
        while (from < size) {
            int key = keys[rows[from]];
            int to = from + 1;
            while (to < size && sorted[to] == sorted[from] && keys[rows[to]] == key) {
                to++;
            }
            labels[entries] = gates.or(labels, from, to);
            sorted[entries] = sorted[from];
            rows[entries++] = rows[from];
            starts[key + 1]++;
            from = to;
        }
        for (int key = 0; key < bound; key++) {
            starts[key + 1] += starts[key];
        }
        return new SortedGroups(starts, sorted, labels, rows);
    }

    int start(int key) {
        return starts[key];
    }

    int end(int key) {
        return starts[key + 1];
    }
}
