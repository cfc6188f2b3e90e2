package org.h2prob.lineage.internal.aggregate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.relation.Table;

/** The tuples of a grouped relation in the making: rows of some table, each with computed codes and a new label. */
final class Outcomes {
    private final IntVector rows;
    private final IntVector labels;
    private final IntVector[] values;

    Outcomes(int valueCount, Budget budget) {
        rows = new IntVector(budget);
        labels = new IntVector(budget);
        values = new IntVector[valueCount];
        Arrays.setAll(values, column -> new IntVector(budget));
    }

    /** Adds a tuple, unless its label is false. Only as many codes are read as there are computed columns. */
    void add(int row, int label, int... codes) {
        if (label != Circuit.FALSE) {
            rows.add(row);
            labels.add(label);
            for (int column = 0; column < values.length; column++) {
                values[column].add(codes[column]);
            }
        }
    }

    /** Returns the tuples, in columns named 0, 1, and so on. */
    Table after(Table base, Budget budget) {
        int[][] columns =
                Arrays.copyOf(base.select(rows.array(), rows.size(), budget).columns(), base.arity() + values.length);
        for (int column = 0; column < values.length; column++) {
            columns[base.arity() + column] = copy(values[column], budget);
        }
        return new Table(
                rows.size(), IntStream.range(0, columns.length).toArray(), columns, copy(labels, budget), true);
    }

    private static int[] copy(IntVector values, Budget budget) {
        int[] copy = budget.ints(values.size());
        System.arraycopy(values.array(), 0, copy, 0, copy.length);
        return copy;
    }
}
