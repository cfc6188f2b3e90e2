package org.h2prob.tests.random;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.h2prob.tests.oracle.Oracle;
import org.h2prob.tests.oracle.Query;
import org.h2prob.tests.oracle.Schema;
import org.h2prob.tests.oracle.Worlds;

/** Checks PROB_EXPECTED and PROB_STDDEV of aggregates over a case's query against their values in every world. */
final class RandomStatistics {
    private static final double TOLERANCE = 1e-9;

    /** A column to ask for. Unless it is averaged only where it has a value, NULL counts as 0. */
    private record Column(String sql, boolean needsValue) {}

    private static final List<Column> OF_ANY_TYPE = List.of(
            new Column("COUNT(*)", false),
            new Column("COUNT(a)", false),
            new Column("COUNT(DISTINCT a)", false),
            new Column("3 - 2 * COUNT(*) + COUNT(DISTINCT a)", false));

    private static final List<Column> OF_NUMBERS = List.of(
            new Column("SUM(a)", false),
            new Column("SUM(DISTINCT a)", false),
            new Column("COALESCE(SUM(a), 0) / 2.0 - COUNT(*) FILTER (WHERE a > 1)", false),
            new Column("MIN(a)", true),
            new Column("MAX(a)", true),
            new Column("AVG(a)", true),
            new Column("AVG(DISTINCT a)", true));

    private RandomStatistics() {}

    /** Returns whether the result was open to chance. Throws {@link SQLException} only if plain H2 rejects the case. */
    static boolean check(RandomCase sample) throws SQLException, Mismatch {
        Schema schema = sample.schema();
        boolean isText = sample.tables().get(0).types().get(0).startsWith("VARCHAR");
        List<Column> columns = isText
                ? OF_ANY_TYPE
                : Stream.concat(OF_ANY_TYPE.stream(), OF_NUMBERS.stream()).toList();
        String list = columns.stream().map(Column::sql).collect(Collectors.joining(", "));
        Worlds worlds = new Worlds(schema);
        boolean varies = false;
        String key;
        try (Oracle plain = Oracle.of(schema, sample.query())) {
            key = plain.answer(Arrays.asList(null, null)).size() == 2 ? "b" : "a";
        }
        for (String template : List.of(
                "SELECT 0, " + list + " FROM (%s)", "SELECT " + key + ", " + list + " FROM (%s) GROUP BY " + key)) {
            Query query = sample.around(template);
            try (Oracle oracle = Oracle.of(schema, query);
                    Product product = new Product(schema)) {
                Map<String, Map<Integer, List<String>>> groups = groups(worlds, oracle);
                varies |= groups.values().stream()
                        .anyMatch(rows -> Set.copyOf(rows.values()).size() > 1);
                compare(product, query, oracle, groups, worlds, columns);
            }
        }
        return varies;
    }

    /** Returns the row of each group in each possible world that has one. */
    private static Map<String, Map<Integer, List<String>>> groups(Worlds worlds, Oracle oracle) throws SQLException {
        Map<String, Map<Integer, List<String>>> groups = new HashMap<>();
        for (int world : worlds.all()) {
            if (worlds.probability(world) > 0) {
                for (List<String> row : oracle.answers(BitSet.valueOf(new long[] {world}))) {
                    groups.computeIfAbsent(String.valueOf(row.get(0)), key -> new HashMap<>())
                            .put(world, row);
                }
            }
        }
        return groups;
    }

    private static void compare(
            Product product,
            Query query,
            Oracle oracle,
            Map<String, Map<Integer, List<String>>> groups,
            Worlds worlds,
            List<Column> columns)
            throws Mismatch {
        for (String function : List.of("PROB_EXPECTED", "PROB_STDDEV")) {
            List<List<Object>> rows;
            try {
                rows = product.table(function, query);
            } catch (SQLException e) {
                throw product.failure(e);
            }
            Map<String, List<Object>> actual = new HashMap<>();
            rows.forEach(row -> actual.put(String.valueOf(oracle.answer(row).get(0)), row));
            product.expect(
                    rows.size() == groups.size() && actual.keySet().equals(groups.keySet()), groups.keySet(), rows);
            for (String key : groups.keySet()) {
                for (int i = 0; i < columns.size(); i++) {
                    double[] moments = moments(groups.get(key), i + 1, columns.get(i).needsValue, worlds);
                    Double result = (Double) actual.get(key).get(i + 1);
                    boolean isMean = function.equals("PROB_EXPECTED");
                    double expected = moments[isMean ? 0 : 1];
                    boolean right = result == null
                            ? Double.isNaN(expected)
                            : Math.abs((isMean ? result : result * result) - expected)
                                    <= TOLERANCE * (1 + Math.abs(expected));
                    product.expect(right, columns.get(i).sql + " of " + key + " has " + Arrays.toString(moments), rows);
                }
            }
        }
    }

    /** Returns the mean and the variance of a column. */
    private static double[] moments(Map<Integer, List<String>> rows, int column, boolean needsValue, Worlds worlds) {
        double mass = 0;
        double sum = 0;
        double squares = 0;
        for (int world : worlds.all()) {
            String cell = rows.containsKey(world) ? rows.get(world).get(column) : "NULL";
            double value = cell.equals("NULL") ? 0 : Double.parseDouble(cell);
            double weight = cell.equals("NULL") && needsValue ? 0 : worlds.probability(world);
            mass += weight;
            sum += weight * value;
            squares += weight * value * value;
        }
        return new double[] {sum / mass, squares / mass - sum * sum / mass / mass};
    }
}
