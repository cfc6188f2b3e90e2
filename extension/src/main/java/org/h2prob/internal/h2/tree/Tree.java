package org.h2prob.internal.h2.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.h2.command.query.Query;
import org.h2.command.query.QueryOrderBy;
import org.h2.command.query.Select;
import org.h2.command.query.SelectUnion;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.Subquery;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.VirtualTable;
import org.jspecify.annotations.Nullable;

/**
 * Walks queries, their table filters and their expressions, and those of table functions and VALUES lists.
 *
 * <p>H2's own {@code getSubexpression} leaves out subqueries, windows and more. An uncertain table that went unseen
 * would be read as certain, so the parts of an expression are found by reflection, which misses none.
 */
public final class Tree {
    /** An aggregate's link back to its query, and the conditions that H2 derives from others. */
    private static final Set<String> NOT_PARTS = Set.of("select", "added");

    private Tree() {}

    /** H2's {@code equals} compares tables by id, which is 0 for every CTE and derived table. Never use it. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean same(Table first, Table second) {
        return first == second;
    }

    /** Visits each node once, and goes below those for which the visitor returns true. */
    public static void walk(Object root, Predicate<Object> visitor) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> pending = new ArrayDeque<>(List.of(root));
        while (!pending.isEmpty()) {
            Object node = pending.remove();
            if (seen.add(node) && visitor.test(node)) {
                pending.addAll(parts(node));
            }
        }
    }

    /** Returns the nodes of a class, at or below the root. */
    public static <T> List<T> all(Object root, Class<T> type) {
        List<T> found = new ArrayList<>();
        walk(root, node -> {
            if (type.isInstance(node)) {
                found.add(type.cast(node));
            }
            return true;
        });
        return found;
    }

    /** As {@link #all}, but leaves out what is inside a further query. */
    @SuppressWarnings("ReferenceEquality")
    public static <T> List<T> own(Object root, Class<T> type) {
        List<T> found = new ArrayList<>();
        walk(root, node -> {
            if (type.isInstance(node)) {
                found.add(type.cast(node));
            }
            return node == root || !(node instanceof Query);
        });
        return found;
    }

    /** Returns a query's select list, without the hidden columns that H2 adds for its other clauses. */
    public static List<Expression> selected(Query query) {
        return query.getExpressions().subList(0, query.getColumnCount());
    }

    /** Returns the expressions of a GROUP BY. */
    public static List<Expression> groupKeys(Select select) {
        return Fields.find(select, "groupIndex") instanceof int[] positions
                ? Arrays.stream(positions)
                        .mapToObj(position ->
                                select.getExpressions().get(position).getNonAliasExpression())
                        .toList()
                : List.of();
    }

    /** Returns the operand that H2 keeps in a field. */
    public static Expression operand(Expression parent, String field) {
        return Fields.get(parent, field, Expression.class);
    }

    /** Returns the references below the root to columns of tables that are declared above it. */
    public static List<ExpressionColumn> outerColumns(Object root) {
        List<TableFilter> inner = all(root, TableFilter.class);
        return all(root, ExpressionColumn.class).stream()
                .filter(column -> column.getTableFilter() != null && !inner.contains(column.getTableFilter()))
                .toList();
    }

    /** Returns the nodes straight below a node. */
    public static List<Object> parts(Object node) {
        List<Object> parts = new ArrayList<>();
        if (node instanceof Query query) {
            addQueryParts(query, parts);
        } else if (node instanceof TableFilter filter) {
            add(filter.getJoinCondition(), parts);
            if (filter.getTable() instanceof VirtualTable) {
                parts.add(filter.getTable());
            }
        } else if (node instanceof Subquery subquery) {
            parts.add(subquery.getQuery());
        } else if (!(node instanceof ExpressionColumn)) {
            for (String field : Fields.names(node)) {
                if (!NOT_PARTS.contains(field)) {
                    add(Fields.find(node, field), parts);
                }
            }
        }
        return parts;
    }

    private static void addQueryParts(Query query, List<Object> parts) {
        add(query.getFetch(), parts);
        add(query.getOffset(), parts);
        if (query instanceof Select select) {
            add(select.getExpressions(), parts);
            add(select.getCondition(), parts);
            add(select.getHaving(), parts);
            add(select.getQualify(), parts);
            parts.addAll(Fields.list(select, "filters", TableFilter.class));
        } else if (query instanceof SelectUnion union) {
            parts.add(union.getLeft());
            parts.add(union.getRight());
        } else {
            add(query.getExpressions(), parts);
            add(Fields.find(query, "rows"), parts);
        }
    }

    private static void add(@Nullable Object value, List<Object> parts) {
        if (value instanceof Object[] array) {
            add(Arrays.asList(array), parts);
        } else if (value instanceof List<?> list) {
            list.forEach(element -> add(element, parts));
        } else if (value instanceof Expression
                || value instanceof Query
                || value instanceof QueryOrderBy
                || (value != null
                        && !(value instanceof Enum)
                        && value.getClass().getName().startsWith("org.h2.expression."))) {
            parts.add(value);
        }
    }

    /** Puts other nodes in the place of some below the root, and returns how to undo that. */
    public static Runnable replace(Object root, IdentityHashMap<Object, Object> replacements) {
        List<Runnable> undo = new ArrayList<>();
        if (!replacements.isEmpty()) {
            walk(root, node -> {
                boolean inside = !replacements.containsValue(node);
                if (inside) {
                    Fields.names(node).forEach(field -> replaceIn(node, field, replacements, undo));
                }
                return inside;
            });
        }
        return () -> undo.forEach(Runnable::run);
    }

    private static void replaceIn(
            Object node, String field, IdentityHashMap<Object, Object> replacements, List<Runnable> undo) {
        Object value = Fields.find(node, field);
        if (replacements.containsKey(value)) {
            Fields.set(node, field, replacements.get(value));
            undo.add(() -> Fields.set(node, field, value));
        }
        replaceElements(value, replacements, undo);
    }

    @SuppressWarnings("unchecked")
    private static void replaceElements(
            @Nullable Object value, IdentityHashMap<Object, Object> replacements, List<Runnable> undo) {
        List<Object> elements = value instanceof Object[] array
                ? Arrays.asList(array)
                : value instanceof List<?> list ? (List<Object>) list : List.of();
        for (int i = 0; i < elements.size(); i++) {
            int at = i;
            Object old = elements.get(at);
            if (replacements.containsKey(old)) {
                elements.set(at, replacements.get(old));
                undo.add(() -> elements.set(at, old));
            } else {
                replaceElements(old, replacements, undo);
            }
        }
    }
}
