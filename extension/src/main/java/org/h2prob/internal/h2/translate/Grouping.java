package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Alias;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.index.Index;
import org.h2.table.Column;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;

/**
 * Translates GROUP BY and the aggregates of one SELECT.
 *
 * <p>H2 lets a query read a column that is no key, and fails only if a group has two values of it. That would depend on
 * the world, so it is refused unless the keys include the primary key of the column's table.
 */
final class Grouping {
    private final Select select;
    private final List<Expression> keys = new ArrayList<>();
    private final Map<String, Integer> keysByText = new HashMap<>();

    /** The key that each expression above the grouping is, and the aggregates among them. */
    private final Map<Expression, Integer> keyReads = new HashMap<>();

    private final Set<DataAnalysisOperation> aggregates = new LinkedHashSet<>();

    /** Takes the expressions that will be evaluated on the groups. */
    Grouping(Select select, List<Expression> above) {
        this.select = select;
        Tree.groupKeys(select).forEach(this::addKey);
        above.forEach(expression -> Tree.walk(expression, this::visit));
    }

    static boolean makesOneGroup(Select select) {
        return select.isGroupQuery() && Tree.groupKeys(select).isEmpty();
    }

    List<Expression> keys() {
        return keys;
    }

    /** Returns the rows of the groups, on which the expressions above can be translated. */
    SelectStage apply(SelectStage rows) {
        Algebra algebra = rows.translation().algebra;
        AggregateCalls calls = new AggregateCalls(rows, keys, false);
        List<RexNode> columns = new ArrayList<>(algebra.columns(keys.size()));
        Map<Expression, Integer> computed = new HashMap<>(keyReads);
        for (DataAnalysisOperation aggregate : aggregates) {
            computed.put(aggregate, columns.size());
            columns.add(calls.translate(aggregate));
        }
        RelNode groups = calls.plan();
        return rows.with(algebra.project(groups, algebra.row(groups), columns), computed);
    }

    /** Returns the rows of the groups, on which only expressions without aggregates can be translated. */
    SelectStage withKeys(AggregateCalls calls) {
        return calls.rows().with(calls.plan(), keyReads);
    }

    private void addKey(Expression key) {
        keysByText.computeIfAbsent(key.getSQL(HasSQL.DEFAULT_SQL_FLAGS), text -> {
            keys.add(key);
            return keys.size() - 1;
        });
    }

    private boolean visit(Object node) {
        if (node instanceof DataAnalysisOperation call && call.getOverCondition() == null) {
            aggregates.add(call);
            return false;
        }
        if (node instanceof Query || node instanceof ExpressionColumn) {
            Tree.outerColumns(node).forEach(this::readColumn);
            return false;
        }
        if (node instanceof Expression expression && !(node instanceof Alias) && !expression.isConstant()) {
            Integer key = keysByText.get(expression.getSQL(HasSQL.DEFAULT_SQL_FLAGS));
            if (key != null) {
                keyReads.put(expression, key);
                return false;
            }
        }
        return true;
    }

    private void readColumn(ExpressionColumn reference) {
        TableFilter filter = reference.getTableFilter();
        if (!select.equals(filter.getSelect())) {
            return;
        }
        int key = keyOf(filter, reference.getColumn());
        if (key < 0) {
            Index primaryKey = filter.getTable().findPrimaryKey();
            if (primaryKey == null
                    || !Arrays.stream(primaryKey.getColumns()).allMatch(column -> keyOf(filter, column) >= 0)) {
                throw new UnsupportedQueryException(
                        "Reading " + reference.getTraceSQL() + ", which is not in the GROUP BY,",
                        "Add it to the GROUP BY");
            }
            key = keys.size();
            keys.add(reference);
        }
        keyReads.put(reference, key);
    }

    /** Returns the position of a column among the keys, or -1. */
    private int keyOf(TableFilter filter, Column column) {
        return IntStream.range(0, keys.size())
                .filter(i -> keys.get(i) instanceof ExpressionColumn reference
                        && filter.equals(reference.getTableFilter())
                        && column.equals(reference.getColumn()))
                .findFirst()
                .orElse(-1);
    }
}
