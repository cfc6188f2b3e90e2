package org.h2prob.lineage.internal.relation;

import org.h2prob.compiler.Budget;

/** Rows with a number each. Their labels mean nothing. */
public record WeightedRows(Table rows, double[] weights) {
    /** Returns the sum of the weights for each row of a distinct table over some of the same columns. */
    public double[] sumsBy(Table groups, Budget budget) {
        double[] sums = budget.doubles(groups.size());
        int[] groupOfRow = Keys.positions(groups, rows, budget);
        for (int row = 0; row < rows.size(); row++) {
            if (groupOfRow[row] >= 0) {
                sums[groupOfRow[row]] += weights[row];
            }
        }
        return sums;
    }
}
