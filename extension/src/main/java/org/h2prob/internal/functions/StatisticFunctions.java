package org.h2prob.internal.functions;

import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2.value.Value;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.ResultTable;
import org.h2prob.internal.h2.values.Meter;
import org.h2prob.lineage.internal.GroupStatistics;
import org.h2prob.lineage.internal.query.Statistic;
import org.jspecify.annotations.Nullable;

/** The functions that give the mean or the standard deviation of each aggregate of a query. */
public final class StatisticFunctions {
    private static final long BYTES_PER_CELL = 64;

    /** What to find of each aggregate. */
    public enum Moment {
        MEAN,
        DEVIATION
    }

    private StatisticFunctions() {}

    /** While H2 prepares a statement whose query text is a parameter, no column is known, and a table needs one. */
    public static ResultTable table(Call call, @Nullable String sql, Moment moment, Value[] values) {
        if (sql == null) {
            return call.table().column(moment.name(), Types.DOUBLE);
        }
        ResultTable table = call.statisticsTable(sql, values);
        if (!call.isColumnList()) {
            forEachGroup(call.bindStatistics(sql, values), moment, table::add);
        }
        return table;
    }

    /** Returns the same rows as Java objects. */
    public static List<List<@Nullable Object>> lists(Call call, String sql, Moment moment, Value[] values) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        Meter meter = new Meter(call.budget());
        forEachGroup(call.bindStatistics(sql, values), moment, row -> {
            meter.add(BYTES_PER_CELL * (row.length + 1));
            rows.add(call.connection().toObjects(row));
        });
        return Collections.unmodifiableList(rows);
    }

    private static void forEachGroup(BoundQuery query, Moment moment, Consumer<Value[]> action) {
        GroupStatistics groups = query.groups();
        List<IntFunction<Value>> columns = new ArrayList<>();
        int fixed = 0;
        for (Statistic statistic : query.statistics()) {
            if (statistic == null) {
                int column = fixed++;
                int[] codes = groups.codes(column);
                columns.add(group -> query.value(column, codes[group]));
            } else {
                double[] numbers = moment == Moment.MEAN ? groups.means(statistic) : groups.deviations(statistic);
                columns.add(
                        group -> Double.isNaN(numbers[group]) ? ValueNull.INSTANCE : ValueDouble.get(numbers[group]));
            }
        }
        IntStream.range(0, groups.size())
                .forEach(group -> action.accept(
                        columns.stream().map(column -> column.apply(group)).toArray(Value[]::new)));
    }
}
