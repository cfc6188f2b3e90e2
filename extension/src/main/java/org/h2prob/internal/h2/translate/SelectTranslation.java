package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Select;
import org.h2.expression.Expression;
import org.h2.table.DualTable;
import org.h2.table.TableFilter;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.jspecify.annotations.Nullable;

/** Translates one SELECT. H2 has made its FROM clause a chain of inner and left joins. A link of that chain is a
 * table, or another chain for a join in parentheses. */
final class SelectTranslation {
    private final Translation translation;
    private final Algebra algebra;
    private final Select select;
    private final @Nullable Scope outer;

    /** Some tables joined, and the conditions of their inner joins, which can wait for the tables after them. */
    private record Joined(RelNode plan, Map<TableFilter, Integer> offsets, List<Expression> conditions) {}

    SelectTranslation(Translation translation, Select select, @Nullable Scope outer) {
        this.translation = translation;
        this.algebra = translation.algebra;
        this.select = select;
        this.outer = outer;
    }

    /** Returns the selected rows, after the query's LIMIT if that is wanted. */
    RelNode plan(boolean isLimited) {
        int visible = select.getColumnCount();
        int[] distinctOn = (int[]) Fields.find(select, "distinctIndexes");
        // H2 keeps what only ORDER BY or DISTINCT ON reads in hidden columns.
        int width = isLimited || distinctOn != null ? Fields.get(select, "resultColumnCount", Integer.class) : visible;
        RelNode plan = columns(select.getExpressions().subList(0, width));
        Cuts cuts = new Cuts(translation, select);
        if (distinctOn != null) {
            plan = cuts.firstOfEach(plan, Arrays.stream(distinctOn).boxed().toList());
        } else if (select.isStandardDistinct() && width > visible) {
            plan = cuts.firstOfEach(plan, IntStream.range(0, visible).boxed().toList());
        } else if (select.isStandardDistinct() && visible > 0) {
            plan = algebra.distinct(plan);
        }
        return algebra.firstColumns(isLimited ? cuts.limit(plan, outer) : plan, visible);
    }

    private RelNode columns(List<Expression> columns) {
        List<Expression> having = clause("havingIndex");
        List<Expression> qualify = clause("qualifyIndex");
        List<Expression> afterWindows =
                Stream.concat(columns.stream(), qualify.stream()).toList();
        SelectStage stage = rows();
        if (select.isGroupQuery()) {
            List<Expression> above =
                    Stream.concat(afterWindows.stream(), having.stream()).toList();
            stage = new Grouping(select, above).apply(stage).filter(having);
        }
        if (select.isWindowQuery()) {
            stage = Windows.apply(stage, afterWindows, columns.subList(0, select.getColumnCount()));
        }
        stage = stage.filter(qualify);
        return stage.project(stage.translate(columns));
    }

    /** Returns the HAVING or QUALIFY condition, if there is one. */
    private List<Expression> clause(String indexField) {
        int position = Fields.get(select, indexField, Integer.class);
        return position < 0 ? List.of() : List.of(select.getExpressions().get(position));
    }

    /** Returns the rows of the FROM clause that pass WHERE. */
    SelectStage rows() {
        Joined from = chain(select.getTopTableFilter());
        List<Expression> conditions = new ArrayList<>(from.conditions);
        if (select.getCondition() != null) {
            conditions.add(select.getCondition());
        }
        return new SelectStage(translation, from.plan, scope(from.offsets, from.plan)).filter(conditions);
    }

    private Joined chain(TableFilter first) {
        Joined joined = link(first);
        for (TableFilter next = first.getJoin(); next != null; next = next.getJoin()) {
            joined = join(joined, link(next), next.isJoinOuter());
        }
        return joined;
    }

    private Joined link(TableFilter filter) {
        Joined link;
        if (filter.getNestedJoin() != null) {
            link = chain(filter.getNestedJoin());
        } else {
            RelNode plan =
                    filter.getTable() instanceof DualTable ? algebra.oneRow() : translation.table(filter.getTable());
            link = new Joined(plan, Map.of(filter, 0), new ArrayList<>());
        }
        if (filter.getJoinCondition() != null) {
            link.conditions.add(filter.getJoinCondition());
        }
        return link;
    }

    private Joined join(Joined left, Joined right, boolean isOuter) {
        Map<TableFilter, Integer> offsets = new HashMap<>(left.offsets);
        right.offsets.forEach((filter, offset) -> offsets.put(filter, Algebra.width(left.plan) + offset));
        if (isOuter) {
            Scope scope = scope(offsets, left.plan, right.plan);
            return new Joined(
                    algebra.leftJoin(left.plan, right.plan, scope.row(), all(right.conditions, scope)),
                    offsets,
                    left.conditions);
        }
        left.conditions.addAll(right.conditions);
        return new Joined(algebra.product(left.plan, right.plan), offsets, left.conditions);
    }

    private Scope scope(Map<TableFilter, Integer> offsets, RelNode... inputs) {
        return new Scope(algebra, algebra.row(inputs), offsets, outer);
    }

    private RexNode all(List<Expression> conditions, Scope scope) {
        return algebra.call(
                Logic.AND,
                conditions.stream()
                        .map(new ExpressionTranslation(translation, scope)::translate)
                        .toList());
    }
}
