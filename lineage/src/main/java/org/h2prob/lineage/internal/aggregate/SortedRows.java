package org.h2prob.lineage.internal.aggregate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.lineage.internal.relation.RadixSort;
import org.h2prob.lineage.internal.relation.Table;

/** The rows of a numbering in their order, group by group, cut into runs of rows that tie. */
final class SortedRows {
    private final Groups groups;
    private final int[] order;

    /** The positions at which a run starts. */
    private final BitSet starts = new BitSet();

    SortedRows(Numbering numbering, Groups groups, Evaluation evaluation) {
        this.groups = groups;
        Table rows = groups.rows();
        Budget budget = evaluation.budget();
        List<int[]> columns = new ArrayList<>(List.of(groups.ofRow()));
        int[] sorted = groups.members().rows();
        markRuns(sorted, groups.ofRow());
        // Most of the columns are only there to break ties, and are not looked at once there is none.
        for (Numbering.SortKey key : numbering.order()) {
            if (starts.cardinality() == rows.size()) {
                break;
            }
            int[] ranks = evaluation.conditions().ranks(numbering.rows().domains()[key.column()]);
            int[] positions = positions(key, rows, ranks, budget);
            columns.add(positions);
            sorted = RadixSort.order(rows.size(), budget, columns.toArray(int[][]::new));
            markRuns(sorted, positions);
        }
        order = sorted;
    }

    private static int[] positions(Numbering.SortKey key, Table rows, int[] ranks, Budget budget) {
        int[] codes = rows.column(key.column());
        int[] positions = budget.ints(rows.size());
        for (int row = 0; row < positions.length; row++) {
            if (codes[row] == 0) {
                positions[row] = key.nullsFirst() ? 0 : ranks.length;
            } else {
                positions[row] = key.isDescending() ? ranks.length - ranks[codes[row]] : ranks[codes[row]];
            }
        }
        return positions;
    }

    private void markRuns(int[] sorted, int[] column) {
        for (int at = 0; at < groups.rows().size(); at++) {
            if (at == 0 || column[sorted[at]] != column[sorted[at - 1]]) {
                starts.set(at);
            }
        }
    }

    int start(int group) {
        return groups.members().start(group);
    }

    int end(int group) {
        return groups.members().end(group);
    }

    /** Returns where the run ends that has a position. */
    int endOfRun(int at) {
        int next = starts.nextSetBit(at + 1);
        return next < 0 ? groups.rows().size() : next;
    }

    int row(int at) {
        return order[at];
    }

    int label(int at) {
        return groups.rows().labels()[order[at]];
    }
}
