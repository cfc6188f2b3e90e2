package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Select;
import org.h2.expression.Expression;
import org.h2.table.DualTable;
import org.h2.table.TableFilter;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.jspecify.annotations.Nullable;

/** Translates one SELECT. H2 has made its FROM clause a chain of inner and left joins, whose links may be chains. */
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

    RelNode plan() {
        if (select.isWindowQuery() || Fields.get(select, "qualifyIndex", Integer.class) >= 0) {
            throw new UnsupportedQueryException("A window function", "Apply it to the rows of PROB_ANSWERS instead");
        }
        if (select.isAnyDistinct() && !select.isStandardDistinct()) {
            throw new UnsupportedQueryException("DISTINCT ON", "Say with NOT EXISTS which row of a group to keep");
        }
        Joined from = chain(select.getTopTableFilter());
        List<Expression> conditions = new ArrayList<>(from.conditions);
        if (select.getCondition() != null) {
            conditions.add(select.getCondition());
        }
        if (select.isGroupQuery()) {
            conditions.addAll(new Grouping(select).conditions());
        }
        RelNode plan = from.plan;
        if (!conditions.isEmpty()) {
            Scope scope = scope(from.offsets, plan);
            plan = algebra.filter(plan, scope.row(), all(conditions, scope));
        }
        Scope scope = scope(from.offsets, plan);
        plan = algebra.project(
                plan, scope.row(), translate(select.getExpressions().subList(0, select.getColumnCount()), scope));
        return (select.isStandardDistinct() || select.isGroupQuery()) && select.getColumnCount() > 0
                ? algebra.distinct(plan)
                : plan;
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
        return algebra.call(Logic.AND, translate(conditions, scope));
    }

    private List<RexNode> translate(List<Expression> expressions, Scope scope) {
        return expressions.stream()
                .map(new ExpressionTranslation(translation, scope)::translate)
                .toList();
    }
}
