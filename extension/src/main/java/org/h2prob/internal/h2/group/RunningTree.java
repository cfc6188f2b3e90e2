package org.h2prob.internal.h2.group;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.h2.command.Command;
import org.h2.command.CommandContainer;
import org.h2.command.Prepared;
import org.h2.command.query.Query;
import org.h2.engine.SessionLocal;
import org.h2.expression.Variable;
import org.h2.expression.function.JavaFunction;
import org.h2.expression.function.SetFunction;
import org.h2.index.QueryExpressionIndex;
import org.h2.table.QueryExpressionTable;
import org.h2.table.TableFilter;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/** Walks the tree that H2 is running. For a view or derived table that is a copy, which its table filter holds. */
final class RunningTree {
    private static final String METHOD = "org.h2prob.SqlFunctions.prob";

    private RunningTree() {}

    /** Returns the tree of the session's statement, or null if none is running. */
    static @Nullable Object of(SessionLocal session) {
        Command command = session.getCurrentCommand();
        // Of several statements in one text, only the first runs under the name of the whole list.
        Object first =
                command == null || command instanceof CommandContainer ? command : Fields.find(command, "command");
        return first == null ? null : Fields.find(first, "prepared");
    }

    /** Returns the nodes at or below the root, with those of every view, CTE and derived table. */
    static List<Object> all(Object root) {
        List<Object> nodes = new ArrayList<>();
        Deque<Object> roots = new ArrayDeque<>(List.of(root));
        Set<Query> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        while (!roots.isEmpty()) {
            Tree.walk(roots.remove(), node -> {
                if (node instanceof TableFilter filter
                        && filter.getIndex() instanceof QueryExpressionIndex index
                        && filter.getTable() instanceof QueryExpressionTable table) {
                    // A recursion is parsed again for each run, and its table has the only lasting tree.
                    Query body = Objects.requireNonNullElse(index.getQuery(), table.getQuery());
                    if (seen.add(body)) {
                        roots.add(body);
                    }
                }
                return nodes.add(node);
            });
        }
        return nodes;
    }

    /** Returns whether the node is {@code PROB()}, under whatever name it was installed. */
    static boolean isBareCall(Object node) {
        if (!(node instanceof JavaFunction function) || function.getSubexpressionCount() > 0) {
            return false;
        }
        Object alias = Fields.get(function, "functionAlias", Object.class);
        return METHOD.equals(Fields.find(alias, "className") + "." + Fields.find(alias, "methodName"));
    }

    static boolean hasBareCall(Object root) {
        return Tree.own(root, JavaFunction.class).stream().anyMatch(RunningTree::isBareCall);
    }

    /** Returns the names of the variables that a statement assigns while it runs, as {@code @n := @n + 1} does. */
    static List<String> assignedVariables(Prepared statement) {
        return all(statement).stream()
                .filter(SetFunction.class::isInstance)
                .map(assignment -> ((Variable) ((SetFunction) assignment).getSubexpression(0)).getName())
                .toList();
    }
}
