package org.h2prob.internal.h2.read;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.h2.command.query.Select;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.Parameter;
import org.h2.index.Cursor;
import org.h2.index.Index;
import org.h2.index.IndexCursor;
import org.h2.mvstore.db.MVTable;
import org.h2.result.Row;
import org.h2.result.SearchRow;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Portable;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Domain;
import org.jspecify.annotations.Nullable;

/**
 * A SELECT from one table, as H2 has planned it. We step its table filter ourselves, which spares the array and the
 * result entry that H2 makes for each row, and shows us the row's id.
 */
final class PreparedScan {
    private static final int ROW_ID = SearchRow.ROWID_INDEX;
    private static final int COMPUTED = ROW_ID - 1;

    final @Nullable UncertainTable uncertain;
    final LiveQueries live;
    private final Select select;
    private final SessionLocal session;
    private final TableFilter filter;
    private final Parameter key;
    private final Position position;
    private final Expression[] outputs;
    private final int[] storedAt;
    private final @Nullable Boolean[] indexed;
    private final boolean computes;
    private final double shareVisited;

    /** How many rows a scan has visited, with the one that it is on. */
    static final class Position {
        long visited;
    }

    PreparedScan(
            Select select,
            List<Expression> columns,
            @Nullable UncertainTable uncertain,
            Parameter key,
            Position position,
            LiveQueries live) {
        this.position = position;
        this.select = select;
        this.uncertain = uncertain;
        this.key = key;
        this.live = live;
        session = select.getSession();
        filter = select.getTopTableFilter();
        outputs = columns.toArray(Expression[]::new);
        storedAt = Arrays.stream(outputs)
                .mapToInt(output -> output instanceof ExpressionColumn column
                        ? column.getColumn().getColumnId()
                        : COMPUTED)
                .toArray();
        indexed = new Boolean[outputs.length];
        computes = Arrays.stream(storedAt).anyMatch(column -> column == COMPUTED);
        // H2 charges 10 for each row of a table scan, and as if every table had some more rows than it has.
        double fullScan = 10.0 * (tableRows() + Constants.COST_ROW_OFFSET);
        shareVisited = isStored() && !isWholeTable() ? Math.min(1, select.getCost() / fullScan) : 1;
    }

    /** Returns whether the scan has every row of a stored table. */
    boolean isWholeTable() {
        return select.getCondition() == null && isStored();
    }

    private boolean isStored() {
        return filter.getTable() instanceof MVTable;
    }

    private long tableRows() {
        return isStored() ? filter.getTable().getRowCountApproximation(session) : Constants.COST_ROW_OFFSET;
    }

    /** Returns about how many rows the scan visits. */
    long cost() {
        return (long) Math.ceil(shareVisited * tableRows());
    }

    /** Returns whether an output is the first column of an index whose order is that of the domain. */
    boolean isIndexed(int output, Domain domain) {
        Boolean known = indexed[output];
        if (known == null) {
            known = findIndex(output, domain);
            indexed[output] = known;
        }
        return known;
    }

    private boolean findIndex(int output, Domain domain) {
        if (!isStored() || !(outputs[output] instanceof ExpressionColumn reference)) {
            return false;
        }
        Column column = reference.getColumn();
        if (!domain.equals(Domain.keys(column.getType(), session))) {
            return false;
        }
        for (Index index : Portable.indexes(filter.getTable())) {
            if (!index.getIndexType().isScan() && !index.getIndexType().isSpatial() && index.isFirstColumn(column)) {
                return true;
            }
        }
        return column.isRowId();
    }

    /** Sets the value that a look-up seeks. */
    void key(@Nullable Value value) {
        key.setValue(value);
    }

    /** Passes each row to an action, which may ask for its {@link #value}s. */
    void forEach(Budget budget, Consumer<Row> action) {

        filter.startQuery(session);
        filter.reset();
        filter.lock(session);
        long visited = 0;
        if (isWholeTable()) {
            Table table = filter.getTable();
            long total = tableRows();
            for (Cursor cursor = table.getScanIndex(session).find(session, null, null, false); cursor.next(); ) {
                if ((++visited & 0xFFF) == 0) {
                    budget.advance(visited, total);
                }
                action.accept(cursor.get());
            }
        } else {
            Expression condition = select.getCondition();
            while (filter.next()) {
                // A condition may be a slow subquery or function.
                position.visited = ++visited;
                if ((visited & 0xF) == 0) {
                    budget.check();
                }
                if (condition == null || condition.getBooleanValue(session)) {
                    action.accept(filter.get());
                }
            }
        }
        filter.set(null);
        if (!isStored()) {
            // The filter outlives the call, and its cursor holds the whole result of a view or function.
            Fields.set(Fields.get(filter, "cursor", IndexCursor.class), "cursor", null);
        }
    }

    Value value(Row row, int output) {
        int column = storedAt[output];
        if (column != COMPUTED) {
            return column == ROW_ID ? ValueBigint.get(row.getKey()) : row.getValue(column);
        }
        filter.set(row);
        return outputs[output].getValue(session);
    }

    /** Returns whether an output needs H2 to evaluate an expression, which may take any time. */
    boolean computes() {
        return computes;
    }
}
