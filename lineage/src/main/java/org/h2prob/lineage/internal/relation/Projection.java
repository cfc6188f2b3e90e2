package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;

/** Removes duplicates, in linear time. */
public final class Projection {

    /** Rows: with fewer, numbering the tuples is as quick as looking for a key first. */
    private static final int MIN_ROWS_TO_SEEK_KEY = 1 << 12;

    private Projection() {}

    /** Returns a row for each tuple, labelled with the disjunction of the rows that it had. */
    public static Table distinct(Table table, RowLabels gates, Budget budget) {
        if (table.distinct()) {
            return table;
        }
        if (table.arity() > 1 && hasKeyColumn(table)) {
            return new Table(table.size(), table.variables(), table.columns(), table.labels(), true);
        }
        try (Budget scratch = budget.scope()) {
            if (table.arity() == 0) {
                int[] labels = scratch.ints(table.size());
                System.arraycopy(table.labels(), 0, labels, 0, labels.length);
                return Table.scalar(gates.or(labels, 0, labels.length));
            }
            Keys keys = Keys.of(table, table.variables(), scratch);
            int count = countDifferent(keys, table.size(), scratch);
            if (count == table.size()) {
                return new Table(count, table.variables(), table.columns(), table.labels(), true);
            }
            Buckets buckets = Buckets.of(keys.left(), table.size(), keys.bound(), scratch);
            int[] grouped = Table.gather(table.labels(), buckets.rows(), table.size(), scratch);
            int[] rows = scratch.ints(count);
            int[] labels = budget.ints(count);
            int tuple = 0;
            for (int key = 0; key < keys.bound(); key++) {
                if (buckets.start(key) < buckets.end(key)) {
                    rows[tuple] = buckets.rows()[buckets.start(key)];
                    labels[tuple++] = gates.or(grouped, buckets.start(key), buckets.end(key));
                }
            }
            return tuples(table, rows, labels, budget);
        }
    }

    /** Returns each tuple that the table may have in these variables, as a certain row. It makes no gates. */
    public static Table possible(Table table, int[] variables, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(table, variables, scratch);
            byte[] seen = scratch.bytes(keys.bound());
            int[] rows = scratch.ints(Math.min(table.size(), keys.bound()));
            int count = 0;
            for (int row = 0; row < table.size(); row++) {
                if (seen[keys.left()[row]] == 0) {
                    seen[keys.left()[row]] = 1;
                    rows[count++] = row;
                }
            }
            int[] labels = budget.ints(count);
            Arrays.fill(labels, Circuit.TRUE);
            return tuples(table.keep(variables), rows, labels, budget);
        }
    }

    /** Returns whether no two rows are equal. */
    public static boolean isDistinct(Table table, Budget budget) {
        if (table.distinct() || hasKeyColumn(table)) {
            return true;
        }
        try (Budget scratch = budget.scope()) {
            return countDifferent(Keys.of(table, table.variables(), scratch), table.size(), scratch) == table.size();
        }
    }

    /** The rows under an aggregate end with a row id, which mostly tells them apart. Other columns soon repeat. */
    private static boolean hasKeyColumn(Table table) {
        if (table.arity() == 0 || table.size() < MIN_ROWS_TO_SEEK_KEY) {
            return false;
        }
        int[] codes = table.columns()[table.arity() - 1];
        BitSet seen = new BitSet();
        for (int row = 0; row < table.size(); row++) {
            if (seen.get(codes[row])) {
                return false;
            }
            seen.set(codes[row]);
        }
        return true;
    }

    private static int countDifferent(Keys keys, int size, Budget scratch) {
        byte[] seen = scratch.bytes(keys.bound());
        int[] numbers = keys.left();
        int repeats = 0;
        for (int row = 0; row < size; row++) {
            repeats += seen[numbers[row]];
            seen[numbers[row]] = 1;
        }
        return size - repeats;
    }

    private static Table tuples(Table table, int[] rows, int[] labels, Budget budget) {
        int[][] columns = new int[table.arity()][];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = Table.gather(table.columns()[column], rows, labels.length, budget);
        }
        return new Table(labels.length, table.variables(), columns, labels, true);
    }
}
