package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.index.Index;
import org.h2.table.Column;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.UnsupportedQueryException;

/**
 * Checks that a GROUP BY only removes duplicates: it has no aggregate, and all that it selects is fixed by its keys.
 *
 * <p>H2 lets a query select any other column too, and fails only if a group has two values of it. That would depend on
 * the world, so it is refused.
 */
final class Grouping {
    private final Select select;
    private final List<Expression> keys = new ArrayList<>();
    private final Set<String> keySql = new HashSet<>();

    Grouping(Select select) {
        this.select = select;
        if (Fields.find(select, "groupIndex") instanceof int[] positions) {
            for (int position : positions) {
                Expression key = select.getExpressions().get(position).getNonAliasExpression();
                keys.add(key);
                keySql.add(key.getSQL(HasSQL.DEFAULT_SQL_FLAGS));
            }
        }
    }

    /** Returns the HAVING condition, if any, which can then be tested before grouping. */
    List<Expression> conditions() {
        int position = Fields.get(select, "havingIndex", Integer.class);
        List<Expression> having =
                position < 0 ? List.of() : List.of(select.getExpressions().get(position));
        having.forEach(this::checkFixed);
        select.getExpressions().subList(0, select.getColumnCount()).forEach(this::checkFixed);
        if (keys.isEmpty()) {
            throw aggregate("Grouping without GROUP BY columns");
        }
        return having;
    }

    private void checkFixed(Expression root) {
        Tree.walk(root, node -> {
            if (node instanceof DataAnalysisOperation aggregate) {
                throw aggregate("The aggregate " + aggregate.getTraceSQL());
            }
            if (node instanceof Expression expression && keySql.contains(expression.getSQL(HasSQL.DEFAULT_SQL_FLAGS))) {
                return false;
            }
            if (node instanceof Query || node instanceof ExpressionColumn) {
                Tree.outerColumns(node).forEach(this::checkColumn);
                return false;
            }
            return true;
        });
    }

    private void checkColumn(ExpressionColumn reference) {
        TableFilter filter = reference.getTableFilter();
        if (!select.equals(filter.getSelect()) || isKey(filter, reference.getColumn())) {
            return;
        }
        Index primaryKey = filter.getTable().findPrimaryKey();
        if (primaryKey == null || !Arrays.stream(primaryKey.getColumns()).allMatch(column -> isKey(filter, column))) {
            throw new UnsupportedQueryException(
                    "Reading " + reference.getTraceSQL() + ", which is not in the GROUP BY,", "Add it to the GROUP BY");
        }
    }

    private boolean isKey(TableFilter filter, Column column) {
        return keys.stream()
                .anyMatch(key -> key instanceof ExpressionColumn reference
                        && filter.equals(reference.getTableFilter())
                        && column.equals(reference.getColumn()));
    }

    private static UnsupportedQueryException aggregate(String construct) {
        return new UnsupportedQueryException(
                construct,
                "For an expected count or sum, take SUM(PROB) or SUM(PROB * x) over PROB_ANSWERS of a query that"
                        + " selects a key");
    }
}
