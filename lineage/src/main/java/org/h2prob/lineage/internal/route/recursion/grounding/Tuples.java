package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.SequenceTable;

/** A set of tuples of codes, numbered in the order in which they were added, and kept by column. */
final class Tuples {
    static final int ABSENT = SequenceTable.ABSENT;

    private final int[][] columns;
    private final Budget budget;
    private final SequenceTable numbers;

    /** Codes are dense, so a single column needs no hashing: this has the number of each code, plus one. */
    private int[] byCode = {};

    private int size;

    Tuples(int arity, Budget budget) {
        this.budget = budget;
        columns = new int[arity][8];
        numbers = new SequenceTable(budget);
    }

    int size() {
        return size;
    }

    /** Returns the tuples by column. The arrays may be longer than needed. */
    int[][] columns() {
        return columns;
    }

    /** Returns the tuple that has {@code values[places[i]]} in column i. */
    static int[] pick(int[] values, int[] places) {
        return Arrays.stream(places).map(place -> values[place]).toArray();
    }

    /** Returns the number of the tuple that has {@code values[places[i]]} in column i, or {@link #ABSENT}. */
    int find(int[] values, int[] places) {
        if (places.length == 1) {
            return values[places[0]] < byCode.length ? byCode[values[places[0]]] - 1 : ABSENT;
        }
        return spell(values, places).find();
    }

    /** As {@link #find}, but adds a tuple that is absent. */
    int add(int[] values, int[] places) {
        int number = places.length == 1
                ? find(values, places)
                : spell(values, places).finish();
        if (number != ABSENT && number < size) {
            return number;
        }
        for (int column = 0; column < places.length; column++) {
            columns[column] = budget.grow(columns[column], size + 1L);
            columns[column][size] = values[places[column]];
        }
        if (places.length == 1) {
            byCode = budget.grow(byCode, values[places[0]] + 1L);
            byCode[values[places[0]]] = size + 1;
        }
        return size++;
    }

    /** Adds the tuple that each row of a table has in some of its columns, and returns their numbers. */
    int[] addAll(int[][] table, int rowCount, int[] kept, Budget result) {
        int[] added = result.ints(rowCount);
        int[] values = new int[table.length];
        for (int row = 0; row < rowCount; row++) {
            for (int column : kept) {
                values[column] = table[column][row];
            }
            added[row] = add(values, kept);
            budget.tick(row);
        }
        return added;
    }

    private SequenceTable spell(int[] values, int[] places) {
        for (int place : places) {
            numbers.add(values[place]);
        }
        return numbers;
    }
}
