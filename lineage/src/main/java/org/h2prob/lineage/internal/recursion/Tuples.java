package org.h2prob.lineage.internal.recursion;

import it.unimi.dsi.fastutil.HashCommon;
import org.h2prob.compiler.Budget;

/** A set of tuples of codes, numbered in the order in which they were added. */
final class Tuples {
    static final int ABSENT = -1;

    private final int[][] columns;
    private final int[] key;
    private final Budget budget;

    /** Open addressing, with numbers plus one. Codes are dense, so a single column is addressed by its code. */
    private int[] table = new int[16];

    private int size;

    Tuples(int arity, Budget budget) {
        this.budget = budget;
        columns = new int[arity][8];
        key = new int[arity];
    }

    int size() {
        return size;
    }

    /** Returns the tuples by column. The arrays may be longer than needed. */
    int[][] columns() {
        return columns;
    }

    /** Returns the number of the tuple that has {@code values[places[i]]} in column i, or {@link #ABSENT}. */
    int find(int[] values, int[] places) {
        if (key.length == 1) {
            int code = values[places[0]];
            key[0] = code;
            return code < table.length ? table[code] - 1 : ABSENT;
        }
        for (int column = 0; column < key.length; column++) {
            key[column] = values[places[column]];
        }
        return table[slotOfKey()] - 1;
    }

    /** As {@link #find}, but adds a tuple that is absent. */
    int add(int[] values, int[] places) {
        int known = find(values, places);
        if (known != ABSENT) {
            return known;
        }
        for (int column = 0; column < key.length; column++) {
            if (size == columns[column].length) {
                columns[column] = budget.grow(columns[column], size + 1L);
            }
            columns[column][size] = key[column];
        }
        if (key.length == 1) {
            table = budget.grow(table, key[0] + 1L);
            table[key[0]] = ++size;
        } else {
            table[slotOfKey()] = ++size;
            if (2 * size > table.length) {
                rehash();
            }
        }
        return size - 1;
    }

    private int slotOfKey() {
        int hash = 0;
        for (int code : key) {
            hash = HashCommon.mix(hash + code);
        }
        int slot = hash & (table.length - 1);
        while (table[slot] != 0 && !isKey(table[slot] - 1)) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    private boolean isKey(int tuple) {
        for (int column = 0; column < key.length; column++) {
            if (columns[column][tuple] != key[column]) {
                return false;
            }
        }
        return true;
    }

    private void rehash() {
        int length = table.length;
        table = budget.ints(2L * length);
        budget.release((long) Integer.BYTES * length);
        for (int tuple = 0; tuple < size; tuple++) {
            for (int column = 0; column < key.length; column++) {
                key[column] = columns[column][tuple];
            }
            table[slotOfKey()] = tuple + 1;
            budget.tick(tuple);
        }
    }
}
