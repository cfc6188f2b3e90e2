package org.h2prob.internal.h2.translate;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.expression.Expression;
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
 * @param computed the expressions that are columns of the row: aggregates, windows, and whatever reads a group's keys
 * @param guards what must hold of the row for H2 to evaluate the subquery at hand
 */
record Scope(
        Algebra algebra,
        Algebra.Row row,
        Map<TableFilter, Integer> offsets,
        Map<Expression, Integer> computed,
        @Nullable Scope outer,
        List<Guard> guards) {
    Scope(Algebra algebra, Algebra.Row row, Map<TableFilter, Integer> offsets, @Nullable Scope outer) {
        this(algebra, row, offsets, Map.of(), outer, List.of());
    }

    /** Returns the scope of an operator over a later stage of the same SELECT. */
    Scope over(RelNode input, Map<Expression, Integer> columns) {
        return new Scope(algebra, algebra.row(input), offsets, columns, outer, guards);
    }

    Scope guardedBy(List<Guard> more) {
        return new Scope(
                algebra,
                row,
                offsets,
                computed,
                outer,
                Stream.concat(guards.stream(), more.stream()).toList());
    }

    Scope unguarded() {
        return new Scope(algebra, row, offsets, computed, outer == null ? null : outer.unguarded(), List.of());
    }

    boolean computes(Object node) {
        return computed.containsKey(node) || (outer != null && outer.computes(node));
    }

    boolean computesAnything() {
        return !computed.isEmpty() || (outer != null && outer.computesAnything());
    }

    /** Returns the column of an expression that this scope {@link #computes}. */
    RexNode column(Expression expression) {
        Scope scope = this;
        boolean own = true;
        while (!scope.computed.containsKey(expression)) {
            scope = Objects.requireNonNull(scope.outer);
            own = false;
        }
        int index = scope.computed.get(expression);
        return own ? algebra.column(index) : algebra.outerColumn(scope.row, index);
    }

    /** Returns the guards of an expression with these columns, outermost first. A subquery's own rows need none. */
    List<Guard> guardsOf(List<ExpressionColumn> columns) {
        List<ExpressionColumn> further = columns.stream()
                .filter(column -> !offsets.containsKey(column.getTableFilter()))
                .toList();
        boolean ownOnly = further.isEmpty() && !columns.isEmpty() && guards.isEmpty();
        List<Guard> around = outer == null || ownOnly ? List.of() : outer.guardsOf(further);
        return Stream.concat(around.stream(), guards.stream()).toList();
    }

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
