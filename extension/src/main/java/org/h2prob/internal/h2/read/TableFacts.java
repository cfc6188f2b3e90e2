package org.h2prob.internal.h2.read;

import org.h2.result.Row;
import org.h2.util.HasSQL;
import org.h2.util.ParserUtil;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.LongIndex;
import org.jspecify.annotations.Nullable;

/** The facts of one table, by row id. Within the table they are numbered from 0 in the order in which they were read. */
final class TableFacts {
    final UncertainTable uncertain;
    private final Facts all;
    private final int id;
    private final int probabilityAt;
    private final LongIndex rowIds;
    private final @Nullable Blocks blocks;
    private int[] facts = {};
    private boolean complete;
    private @Nullable String sqlName;

    TableFacts(Facts all, int id, UncertainTable uncertain) {
        this.all = all;
        this.id = id;
        this.uncertain = uncertain;
        probabilityAt = uncertain.probability().getColumnId();
        rowIds = new LongIndex(all.budget);
        blocks = uncertain.blockKey().isEmpty() ? null : new Blocks(uncertain, all.session, all.budget);
    }

    /** Announces a scan that visits about so many rows, and keeps them all if it is of the whole table. */
    void expect(long rows, boolean wholeTable) {
        rowIds.expect(rows);
        if (wholeTable && rows > size()) {
            facts = all.budget.grow(facts, rows);
            all.makeRoom(rows - size());
        }
    }

    /** Returns the fact of a row, numbering it if it is new. */
    int fact(Row row) {
        int known = rowIds.size();
        int number = rowIds.number(row.getKey());
        if (number == known) {
            if (number == facts.length) {
                facts = all.budget.grow(facts, number + 8L);
            }
            facts[number] = all.add(id, number, probability(row));
            if (blocks != null) {
                blocks.add(number, row);
            }
        }
        return facts[number];
    }

    /** The domain's check can be dropped or skipped, so it is not relied on. */
    double probability(Row row) {
        Value value = row.getValue(probabilityAt);
        double probability = value instanceof ValueNull ? Double.NaN : value.getDouble();
        if (!(probability >= 0 && probability <= 1)) {
            throw Problem.BAD_TABLE.error("Row " + row.getKey() + " of "
                    + uncertain.table().getTraceSQL() + " has the probability " + value.getTraceSQL()
                    + ". Give it one from 0 to 1");
        }
        return probability;
    }

    /** Returns the table's name, in quotes if it needs them. */
    String sqlName() {
        if (sqlName == null) {
            sqlName = ParserUtil.quoteIdentifier(
                            new StringBuilder(), uncertain.table().getName(), HasSQL.TRACE_SQL_FLAGS)
                    .toString();
        }
        return sqlName;
    }

    int size() {
        return rowIds.size();
    }

    int factAt(int number) {
        return facts[number];
    }

    long rowId(int number) {
        return rowIds.key(number);
    }

    boolean isFact(Row row) {
        return rowIds.find(row.getKey()) != LongIndex.ABSENT;
    }

    @Nullable
    Blocks blocks() {
        return blocks;
    }

    /** Notes that every row of the table is a fact. */
    void markComplete() {
        complete = true;
    }

    boolean isComplete() {
        return complete;
    }
}
