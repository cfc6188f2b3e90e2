package org.h2prob.internal.h2.translate;

import java.util.Map;
import org.apache.calcite.rex.RexNode;
import org.h2.expression.ExpressionColumn;
import org.h2.table.Column;
import org.h2.table.TableFilter;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.jspecify.annotations.Nullable;

/**
 * The tables that an expression can read: those in its operator's input row, and those of the queries around it.
 *
 * @param offsets where the columns of each table start in the row
 */
record Scope(
        Algebra algebra,
        Algebra.Row row,
        Map<TableFilter, Integer> offsets,
        @Nullable Scope outer) {
    RexNode resolve(ExpressionColumn reference) {
        TableFilter filter = reference.getTableFilter();
        Column column = reference.getColumn();
        boolean own = true;
        for (Scope scope = this; scope != null; scope = scope.outer) {
            Integer offset = scope.offsets.get(filter);
            if (offset != null) {
                int index = offset + (column.isRowId() ? filter.getColumns().length : column.getColumnId());
                return own ? algebra.column(index) : algebra.outerColumn(scope.row, index);
            }
            own = false;
        }
        throw new UnsupportedQueryException(
                "Reading " + reference.getTraceSQL() + " from outside an outer join", "Move that condition to WHERE");
    }
}
