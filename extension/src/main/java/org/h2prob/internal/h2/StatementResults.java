package org.h2prob.internal.h2;

import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2.command.Command;
import org.h2.command.CommandContainer;
import org.h2.command.query.Query;
import org.h2.table.FunctionTable;
import org.h2.table.TableFilter;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/**
 * The results of table functions in the running statement. On the inner side of a join H2 calls one again for each
 * outer row. Nothing tells us when the statement ends, so they are held softly.
 */
final class StatementResults {
    private static final int MAX_RESULTS = 16;

    private final Map<List<?>, SoftReference<ResultTable>> results = new HashMap<>();

    @Nullable
    ResultTable get(List<?> key) {
        SoftReference<ResultTable> result = results.get(key);
        return result == null ? null : result.get();
    }

    void put(List<?> key, ResultTable result, @Nullable Command statement) {
        if (results.size() < MAX_RESULTS && statement != null && !readsOneFunctionOnly(statement)) {
            results.put(key, new SoftReference<>(result));
        }
    }

    private static boolean readsOneFunctionOnly(Command statement) {
        if (statement instanceof CommandContainer && Fields.find(statement, "prepared") instanceof Query query) {
            List<TableFilter> filters = Tree.all(query, TableFilter.class);
            return filters.size() == 1 && filters.get(0).getTable() instanceof FunctionTable;
        }
        return false;
    }

    void clear() {
        results.clear();
    }
}
