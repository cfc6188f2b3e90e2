package org.h2prob.internal.h2;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2.command.Command;
import org.h2.command.CommandContainer;
import org.h2.command.query.Query;
import org.h2.table.FunctionTable;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2.value.Value;
import org.h2.value.ValueCollectionBase;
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

    /** Returns the key of a call, from the function's name and arguments, and the values of its query's parameters. */
    static List<?> key(@Nullable Object[] arguments, Value[] values) {
        return List.of(Arrays.asList(arguments), identities(values));
    }

    /** Returns a list that equals another only if the values are the very same. */
    static List<Object> identities(Value[] values) {
        return Arrays.stream(values).map(StatementResults::identity).toList();
    }

    /** H2's {@code equals} takes 'a' and 'A' for one value where case is ignored, also inside an array. */
    private static Object identity(Value value) {
        return value.getValueType() == Value.VARCHAR_IGNORECASE || value instanceof ValueCollectionBase
                ? value.getSQL(HasSQL.DEFAULT_SQL_FLAGS)
                : value;
    }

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
