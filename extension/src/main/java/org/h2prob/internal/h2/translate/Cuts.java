package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.expression.Expression;
import org.h2.expression.ValueExpression;
import org.h2.result.SortOrder;
import org.h2.value.TypeInfo;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.RankFunction;
import org.h2prob.rules.internal.block.RankFunction.Kind;
import org.h2prob.rules.internal.block.Relationship;
import org.h2prob.rules.internal.block.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Translates LIMIT, OFFSET and DISTINCT ON, as filters on a rank. They take the rows of a query with the hidden columns
 * that H2 adds for its ORDER BY, and give rows with those same columns.
 *
 * <pre>{@code
 * SELECT id FROM claim ORDER BY amount LIMIT 2 OFFSET 1
 *
 * SELECT id FROM claim QUALIFY ROW_NUMBER() OVER (ORDER BY amount, id) BETWEEN 2 AND 3
 * }</pre>
 */
final class Cuts {
    private final Translation translation;
    private final Algebra algebra;
    private final Query query;

    Cuts(Translation translation, Query query) {
        this.translation = translation;
        this.algebra = translation.algebra;
        this.query = query;
    }

    static boolean isLimited(Query query) {
        return query.getFetch() != null || query.getOffset() != null;
    }

    /** Returns whether a query says LIMIT 1. */
    static boolean keepsOneRow(Query query) {
        return query.getFetch() instanceof ValueExpression limit
                && !limit.isNullConstant()
                && limit.getValue(query.getSession()).getLong() == 1
                && !query.isWithTies()
                && !query.isFetchPercent();
    }

    /** Keeps the first of the rows that agree in some columns. */
    RelNode firstOfEach(RelNode rows, List<Integer> columns) {
        int width = Algebra.width(rows);
        RelNode ranked = rank(rows, Kind.FIRST_ROW, columns);
        RexNode isFirst = compare(width, Relationship.LESS_OR_EQUAL, translation.number(1));
        return algebra.firstColumns(algebra.filter(ranked, algebra.row(ranked), isFirst), width);
    }

    RelNode limit(RelNode rows, @Nullable Scope outer) {
        if (query.isFetchPercent()) {
            throw new UnsupportedQueryException("FETCH with PERCENT", "Give a number of rows, or use PROB_SIMULATE");
        }
        int width = Algebra.width(rows);
        Expression offset = query.getOffset();
        RelNode ranked = rows;
        if (!query.isWithTies() || offset != null) {
            ranked = rank(ranked, offset == null && keepsOneRow(query) ? Kind.FIRST_ROW : Kind.ROW_NUMBER, List.of());
        }
        if (query.isWithTies()) {
            ranked = rank(ranked, Kind.RANK, List.of());
        }
        Scope scope = new Scope(algebra, algebra.row(ranked), Map.of(), outer);
        RexNode skipped = offset == null ? translation.number(0) : count("OFFSET", offset, scope);
        List<RexNode> conditions = new ArrayList<>();
        if (offset != null) {
            conditions.add(compare(width, Relationship.GREATER, skipped));
        }
        if (query.getFetch() != null) {
            RexNode last = algebra.call(
                    new Operator.Opaque(new Meaning.LastRow(), List.of("", " + ", ""), List.of(0, 1), number()),
                    skipped,
                    count("FETCH", query.getFetch(), scope));
            conditions.add(compare(Algebra.width(ranked) - 1, Relationship.LESS_OR_EQUAL, last));
        }
        return algebra.firstColumns(algebra.filter(ranked, scope.row(), algebra.call(Logic.AND, conditions)), width);
    }

    /** A tie that the ORDER BY leaves open goes by the selected columns, ascending. */
    private RelNode rank(RelNode rows, Kind kind, List<Integer> partition) {
        List<Numbering.SortKey> order = new ArrayList<>();
        if (Fields.find(query, "sort") instanceof SortOrder sort) {
            for (int i = 0; i < sort.getQueryColumnIndexes().length; i++) {
                order.add(translation.sortKey(sort.getQueryColumnIndexes()[i], sort.getSortTypes()[i]));
            }
        }
        for (int column = 0; column < query.getColumnCount() && kind != Kind.RANK; column++) {
            order.add(translation.sortKey(column, SortOrder.ASCENDING));
        }
        return algebra.rank(rows, new RankFunction(kind, partition, order, number()));
    }

    private RexNode count(String clause, Expression count, Scope scope) {
        Expression resolved = count.optimize(translation.text.session());
        return algebra.call(
                Operator.Opaque.around(new Meaning.RowCount(clause), "", "", number()),
                new ExpressionTranslation(translation, scope).translate(resolved));
    }

    private RexNode compare(int column, Relationship relationship, RexNode limit) {
        return algebra.call(
                new Operator.Compare(relationship, Operator.Compare.OWN_KEY), algebra.column(column), limit);
    }

    private ValueType number() {
        return translation.domains.type(TypeInfo.TYPE_BIGINT);
    }
}
