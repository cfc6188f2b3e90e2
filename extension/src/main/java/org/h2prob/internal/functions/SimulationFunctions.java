package org.h2prob.internal.functions;

import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.ResultTable;
import org.h2prob.internal.h2.read.Simulation;
import org.h2prob.internal.h2.values.Meter;
import org.jspecify.annotations.Nullable;

/** {@code PROB_SIMULATE}, for SQL and for Java. */
public final class SimulationFunctions {
    private static final String WORLD = "WORLD";
    private static final long BYTES_PER_LIST = 64;

    private SimulationFunctions() {}

    public static ResultTable table(
            Call call, @Nullable String sql, @Nullable Long n, @Nullable Long seed, Value[] values) {
        ResultTable table = call.table(sql, values, List.of(WORLD)).firstColumn(WORLD, Types.BIGINT);
        if (sql != null && !call.isColumnList()) {
            long count = worldCount(n);
            if (seed == null) {
                throw Problem.BAD_ARGUMENT.error("The seed is NULL. Give any integer; the same one repeats the worlds");
            }
            Simulation simulation = call.simulate(sql, values, seed);
            for (long world = 1; world <= count; world++) {
                Value number = ValueBigint.get(world);
                simulation.run(world, row -> {
                    Object[] cells = new Object[row.length + 1];
                    cells[0] = number;
                    System.arraycopy(row, 0, cells, 1, row.length);
                    table.add(cells);
                });
                call.budget().advance(world, count);
            }
        }
        return table;
    }

    /** Returns the rows of each world, as the objects that JDBC gives. */
    public static List<List<List<@Nullable Object>>> lists(Call call, String sql, long n, long seed, Value[] values) {
        long count = worldCount(n);
        Simulation simulation = call.simulate(sql, values, seed);
        Meter meter = new Meter(call.budget());
        List<List<List<@Nullable Object>>> worlds = new ArrayList<>();
        for (long world = 1; world <= count; world++) {
            List<List<@Nullable Object>> rows = new ArrayList<>();
            simulation.run(world, row -> {
                meter.add(BYTES_PER_LIST
                        + Arrays.stream(row).mapToLong(Value::getMemory).sum());
                rows.add(call.connection().toObjects(row));
            });
            meter.add(BYTES_PER_LIST);
            worlds.add(Collections.unmodifiableList(rows));
        }
        return Collections.unmodifiableList(worlds);
    }

    private static long worldCount(@Nullable Long n) {
        if (n == null || n < 0) {
            throw Problem.BAD_ARGUMENT.error(
                    "The number of worlds is " + (n == null ? "NULL" : n) + ". Give a count that is not negative");
        }
        return n;
    }
}
