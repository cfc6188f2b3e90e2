package org.h2prob.internal.h2.read;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Objects;
import org.h2.index.Cursor;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.LongIndex;

/**
 * Says which rows of one table are present in a random world. A row's draw is a hash of the world, the table's name and
 * the row's id, so it does not depend on what else is read. The rows of a block share the draw of their first, and each has
 * an interval of its own.
 */
final class RowDraws {
    /** The fractional bits of the golden ratio, with which SplitMix steps from one seed to the next. */
    private static final long STEP = 0x9E3779B97F4A7C15L;

    private final TableFacts facts;
    private final Budget budget;
    private final LongIndex rowIds;
    private final long tableKey;

    // For each row that has been met: what its draws are made from, and the interval in which they make it present.
    private long[] keys = {};
    private double[] lows = {};
    private double[] highs = {};

    RowDraws(UncertainTable uncertain, Facts all) {
        facts = all.of(uncertain);
        budget = all.budget;
        rowIds = new LongIndex(budget);
        Table table = uncertain.table();
        tableKey = table.getSQL(HasSQL.DEFAULT_SQL_FLAGS).chars().asLongStream().reduce(0, RowDraws::hash);
        if (facts.blocks() != null) {
            readBlocks(table, all);
        }
    }

    /** Returns a number that looks random, and unrelated to that of any other pair. */
    static long hash(long key, long value) {
        return HashCommon.murmurHash3(HashCommon.murmurHash3(key) + STEP * (value + 1));
    }

    /** Returns whether the row that a filter stands on is present. Only a row that is new has to be fetched. */
    boolean isPresent(TableFilter filter, long worldKey) {
        Column rowId = filter.getTable().getRowIdColumn();
        long id = rowId == null ? filter.get().getKey() : filter.getValue(rowId).getLong();
        int row = rowIds.find(id);
        if (row == LongIndex.ABSENT) {
            row = add(id, id, 0, facts.probability(filter.get()));
        }
        double draw = (HashCommon.murmurHash3(keys[row] + worldKey) >>> 11) * 0x1p-53;
        return draw >= lows[row] && draw < highs[row];
    }

    /** A row's interval starts where those of the earlier rows of its block end, so this reads the whole table. */
    private void readBlocks(Table table, Facts all) {
        for (Cursor cursor = table.getScanIndex(all.session).find(all.session, null, null, false); cursor.next(); ) {
            budget.tick(facts.fact(cursor.get()));
        }
        facts.markComplete();
        Distribution distribution = all.distribution();
        double[] taken = budget.doubles(distribution.rests().length);
        for (int number = 0; number < facts.size(); number++) {
            int fact = facts.factAt(number);
            int block = Objects.requireNonNull(distribution.blocks())[fact];
            int row = add(
                    facts.rowId(number),
                    all.blockLeaders()[block],
                    taken[block],
                    distribution.probabilities()[fact]);
            taken[block] = highs[row];
        }
    }

    private int add(long rowId, long drawnBy, double low, double probability) {
        int row = rowIds.number(rowId);
        keys = budget.grow(keys, row + 1L);
        lows = budget.grow(lows, row + 1L);
        highs = budget.grow(highs, row + 1L);
        keys[row] = hash(tableKey, drawnBy);
        lows[row] = low;
        highs[row] = low + probability;
        return row;
    }
}
