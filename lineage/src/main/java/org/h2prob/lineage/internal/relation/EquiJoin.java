package org.h2prob.lineage.internal.relation;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;

/** Joins on shared variables, in time linear in the tables and the result. */
public final class EquiJoin {
    private EquiJoin() {}

    /** Joins distinct tables into one that has all their variables. Each row gets one gate, however many they are. */
    public static Table absorb(Table guard, List<Table> covered, RowLabels gates, Budget budget) {
        int[] labels = budget.ints(guard.size());
        try (Budget scratch = budget.scope()) {
            int[][] partners = new int[covered.size() + 1][];
            partners[0] = guard.labels();
            for (int i = 1; i < partners.length; i++) {
                partners[i] = lookUp(guard, covered.get(i - 1), scratch);
            }
            int[] inputs = new int[partners.length];
            for (int row = 0; row < labels.length; row++) {
                boolean matched = true;
                for (int i = 0; i < partners.length; i++) {
                    inputs[i] = partners[i][row];
                    matched &= inputs[i] != Circuit.FALSE;
                }
                labels[row] = matched ? gates.and(inputs, 0, inputs.length) : Circuit.FALSE;
            }
        }
        return guard.withLabels(labels, budget);
    }

    /** Keeps the rows of a table in the worlds where a distinct table over some of its variables lacks their tuple. */
    public static Table subtract(Table guard, Table covered, Gates gates, Budget budget) {
        int[] labels = lookUp(guard, covered, budget);
        for (int row = 0; row < labels.length; row++) {
            labels[row] = gates.and(guard.labels()[row], gates.not(labels[row]));
        }
        return guard.withLabels(labels, budget);
    }

    /** Returns the number of rows in the join, without making it. */
    public static long size(Table left, Table right, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(left, right, left.variablesWhere(right::has), scratch);
            int[] counts = scratch.ints(keys.bound());
            for (int row = 0; row < right.size(); row++) {
                counts[keys.right()[row]]++;
            }
            long size = 0;
            for (int row = 0; row < left.size(); row++) {
                size += counts[keys.left()[row]];
            }
            return size;
        }
    }

    /** Returns the natural join. One too large for the budget is refused before any of it is made. */
    public static Table join(Table left, Table right, RowLabels gates, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(left, right, left.variablesWhere(right::has), scratch);
            Buckets buckets = Buckets.of(keys.right(), right.size(), keys.bound(), scratch);
            long size = 0;
            for (int row = 0; row < left.size(); row++) {
                size += buckets.end(keys.left()[row]) - buckets.start(keys.left()[row]);
            }
            int[] leftRows = scratch.ints(size);
            int[] rightRows = scratch.ints(size);
            int count = 0;
            for (int row = 0; row < left.size(); row++) {
                for (int i = buckets.start(keys.left()[row]); i < buckets.end(keys.left()[row]); i++) {
                    leftRows[count] = row;
                    rightRows[count++] = buckets.rows()[i];
                }
            }
            Table joined = left.select(leftRows, count, budget);
            for (int variable : right.variablesWhere(candidate -> !left.has(candidate))) {
                joined = joined.withColumn(variable, Table.gather(right.column(variable), rightRows, count, budget));
            }
            int[] labels = joined.labels();
            for (int row = 0; row < count; row++) {
                budget.tick(row);
                labels[row] = gates.and(labels[row], right.labels()[rightRows[row]]);
            }
            return new Table(count, joined.variables(), joined.columns(), labels, left.distinct() && right.distinct())
                    .withLabels(labels, budget);
        }
    }

    /** Returns, for each row of the guard, the label of its tuple in the covered table, or false. */
    private static int[] lookUp(Table guard, Table covered, Budget budget) {
        budget.check();
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(guard, covered, covered.variables(), scratch);
            int[] labelOfKey = scratch.ints(keys.bound());
            for (int row = 0; row < covered.size(); row++) {
                labelOfKey[keys.right()[row]] = covered.labels()[row];
            }
            return Table.gather(labelOfKey, keys.left(), guard.size(), budget);
        }
    }
}
