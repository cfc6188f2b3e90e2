package org.h2prob.lineage.internal.aggregate;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Keys;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;

/**
 * The rows of a table by group.
 *
 * @param keys a row for each group, with the table's names for the columns
 * @param ofRow the group of each row of the table
 */
record Groups(Table keys, Table rows, int[] ofRow, Buckets members) {
    /** Returns the groups that have a row. */
    static Groups of(Table rows, int[] keys, Budget budget) {
        return of(rows, Projection.possible(rows, keys, budget), budget);
    }

    /** Returns the groups of some different keys, among which is that of every row. */
    static Groups of(Table rows, Table keys, Budget budget) {
        int[] ofRow = Keys.positions(keys, rows, budget);
        return new Groups(keys, rows, ofRow, Buckets.of(ofRow, rows.size(), keys.size(), budget));
    }

    int count() {
        return keys.size();
    }

    int size(int group) {
        return members.end(group) - members.start(group);
    }

    /** Returns one of the rows of a group, which ascend. */
    int row(int group, int index) {
        return members.rows()[members.start(group) + index];
    }

    /** Returns the label that says that a group has a row. */
    int exists(int group, Gates gates) {
        int[] labels = new int[size(group)];
        Arrays.setAll(labels, i -> rows.labels()[row(group, i)]);
        return gates.or(labels, 0, labels.length);
    }
}
