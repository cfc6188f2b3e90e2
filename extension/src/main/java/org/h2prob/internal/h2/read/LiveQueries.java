package org.h2prob.internal.h2.read;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.h2.command.query.Query;
import org.h2.index.QueryExpressionIndex;
import org.h2.table.CTE;
import org.h2.table.TableFilter;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;

/** The queries that H2 runs for a prepared query or expression: itself, its subqueries, and those behind its views. */
final class LiveQueries {
    private final List<Query> queries = new ArrayList<>();
    private final List<TableFilter> recursiveReads = new ArrayList<>();

    LiveQueries(List<?> roots) {
        Set<Object> seen = new HashSet<>(roots);
        Deque<Object> pending = new ArrayDeque<>(roots);
        while (!pending.isEmpty()) {
            Object root = pending.remove();
            queries.addAll(Tree.all(root, Query.class));
            for (TableFilter filter : Tree.all(root, TableFilter.class)) {
                if (filter.getTable() instanceof CTE cte && cte.isRecursive()) {
                    recursiveReads.add(filter);
                } else if (filter.getIndex() instanceof QueryExpressionIndex view && seen.add(view.getQuery())) {
                    pending.add(view.getQuery());
                }
            }
        }
    }

    List<Query> all() {
        return queries;
    }

    /** Returns the filters that read a recursive CTE. */
    List<TableFilter> recursiveReads() {
        return recursiveReads;
    }

    /** H2 reuses a query's last result while its tables seem unchanged, which says nothing of our snapshot. */
    void forgetResults() {
        for (Query query : queries) {
            Fields.set(query, "lastResult", null);
            Fields.set(query, "lastExists", null);
        }
    }
}
