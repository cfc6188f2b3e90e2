package org.h2prob.lineage.internal.relation;

import java.util.List;
import org.h2prob.compiler.Budget;

/**
 * Drops rows that join nothing, before any gate is made for them.
 *
 * <p>For an acyclic join this leaves exactly the rows that are in a match, as Yannakakis's full reducer does. It needs no
 * join tree: it repeats the semi-joins between tables that have changed, and a change crosses the tree in as many rounds
 * as there are tables. A cyclic join stops there too, and may keep rows that are in no match.
 */
public final class SemiJoin {
    private SemiJoin() {}

    /** Replaces each table of the list by its reduction. */
    public static void reduce(List<Table> tables, Budget budget) {
        int count = tables.size();
        long pairs = (long) count * count;
        long[] changedAt = new long[count];
        long now = 0;
        for (int round = 0; round < count; round++) {
            long roundStart = now;
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    now++;
                    // This pair was last looked at one round ago, which is "pairs" ticks.
                    if (i < j && Math.max(changedAt[i], changedAt[j]) > now - pairs - (round == 0 ? 1 : 0)) {
                        int leftSize = tables.get(i).size();
                        int rightSize = tables.get(j).size();
                        reducePair(tables, i, j, budget);
                        changedAt[i] = tables.get(i).size() < leftSize ? now : changedAt[i];
                        changedAt[j] = tables.get(j).size() < rightSize ? now : changedAt[j];
                    }
                }
            }
            if (!changedSince(changedAt, roundStart)) {
                return;
            }
        }
    }

    private static boolean changedSince(long[] changedAt, long time) {
        for (long change : changedAt) {
            if (change > time) {
                return true;
            }
        }
        return false;
    }

    private static void reducePair(List<Table> tables, int i, int j, Budget budget) {
        Table left = tables.get(i);
        Table right = tables.get(j);
        int[] shared = left.variablesWhere(right::has);
        if (shared.length == 0 || Keys.haveSameColumns(left, right, shared)) {
            return;
        }
        budget.check();
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(left, right, shared, scratch);
            tables.set(i, matching(left, keys.left(), mark(keys.right(), right.size(), keys.bound(), scratch), budget));
            tables.set(j, matching(right, keys.right(), mark(keys.left(), left.size(), keys.bound(), scratch), budget));
        }
    }

    private static byte[] mark(int[] keys, int size, int bound, Budget scratch) {
        byte[] present = scratch.bytes(bound);
        for (int row = 0; row < size; row++) {
            present[keys[row]] = 1;
        }
        return present;
    }

    private static Table matching(Table table, int[] keys, byte[] present, Budget budget) {
        int count = 0;
        for (int row = 0; row < table.size(); row++) {
            count += present[keys[row]];
        }
        if (count == table.size()) {
            return table;
        }
        try (Budget scratch = budget.scope()) {
            int[] rows = scratch.ints(count + 1L);
            int kept = 0;
            for (int row = 0; row < table.size(); row++) {
                rows[kept] = row;
                kept += present[keys[row]];
            }
            return table.select(rows, count, budget);
        }
    }
}
