package org.h2prob.internal.h2.read;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.h2.engine.SessionLocal;
import org.h2.index.Cursor;
import org.h2.index.Index;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.tree.Portable;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.internal.h2.values.Domain;
import org.h2prob.internal.h2.values.Literals;
import org.h2prob.internal.h2.values.LongIndex;
import org.jspecify.annotations.Nullable;

/** The blocks that the facts of one table are in, numbered from 0, and the way to their other rows. */
final class Blocks {
    /** A search in an index costs about as much as scanning this many rows. */
    private static final int ROWS_PER_SEARCH = 16;

    private final Table table;
    private final List<Column> key;
    private final SessionLocal session;
    private final Budget budget;
    private final Dictionary[] dictionaries;

    /** Entry i numbers the pairs of a number for the first i key columns and a code for the next. */
    private final LongIndex[] prefixes;

    private int[] blockOfFact = {};
    private long[] sampleRowIds = {};

    Blocks(UncertainTable uncertain, SessionLocal session, Budget budget) {
        table = uncertain.table();
        key = uncertain.blockKey();
        this.session = session;
        this.budget = budget;
        dictionaries = key.stream()
                .map(column -> Domain.keys(column.getType(), session).open(session, budget))
                .toArray(Dictionary[]::new);
        prefixes = key.stream().map(column -> new LongIndex(budget)).toArray(LongIndex[]::new);
    }

    int size() {
        return prefixes[prefixes.length - 1].size();
    }

    /** Returns the block of a fact, given by its number within the table. */
    int of(int number) {
        return blockOfFact[number];
    }

    void add(int number, Row row) {
        int block = block(row, true);
        blockOfFact = budget.grow(blockOfFact, number + 1L);
        blockOfFact[number] = block;
        sampleRowIds = budget.grow(sampleRowIds, block + 1L);
        sampleRowIds[block] = row.getKey();
    }

    private int block(Row row, boolean mayAdd) {
        int prefix = 0;
        for (int i = 0; i < prefixes.length && prefix != LongIndex.ABSENT; i++) {
            long pair = (long) prefix << Integer.SIZE
                    | dictionaries[i].code(row.getValue(key.get(i).getColumnId()));
            prefix = mayAdd ? prefixes[i].number(pair) : prefixes[i].find(pair);
        }
        return prefix;
    }

    /** Passes on every row of these blocks with its block, through an index on the key if that is quicker. */
    void forEachRow(ObjIntConsumer<Row> action) {
        Index index = keyIndex();
        if (index == null || (long) size() * ROWS_PER_SEARCH > table.getRowCountApproximation(session)) {
            visit(table.getScanIndex(session).find(session, null, null, false), action);
            return;
        }
        for (int block = 0; block < size(); block++) {
            budget.tick(block);
            Row sample = table.getRow(session, sampleRowIds[block]);
            SearchRow sought = table.getTemplateRow();
            key.forEach(column -> sought.setValue(column.getColumnId(), sample.getValue(column.getColumnId())));
            visit(index.find(session, sought, sought, false), action);
        }
    }

    private void visit(Cursor cursor, ObjIntConsumer<Row> action) {
        for (long visited = 0; cursor.next(); visited++) {
            budget.tick(visited);
            Row row = cursor.get();
            int block = block(row, false);
            if (block != LongIndex.ABSENT) {
                action.accept(row, block);
            }
        }
    }

    private @Nullable Index keyIndex() {
        for (Index index : Portable.indexes(table)) {
            Column[] columns = index.getColumns();
            if (!index.getIndexType().isScan()
                    && !index.getIndexType().isSpatial()
                    && columns.length >= key.size()
                    && List.of(columns).subList(0, key.size()).containsAll(key)) {
                return index;
            }
        }
        return null;
    }

    /** Returns a block as an error names it. */
    String describe(int block) {
        Row sample = table.getRow(session, sampleRowIds[block]);
        return table.getTraceSQL() + " with "
                + key.stream()
                        .map(column ->
                                column.getTraceSQL() + " = " + Literals.of(sample.getValue(column.getColumnId())))
                        .collect(Collectors.joining(" and "));
    }
}
