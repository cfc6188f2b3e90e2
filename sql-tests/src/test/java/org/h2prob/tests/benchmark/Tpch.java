package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** TPC-H with every row uncertain: the joins of queries 3, 5 and 10, and the means of queries 1, 5 and 6. */
final class Tpch implements AutoCloseable {
    private static final double SCALE = 0.1;

    private static final String Q3 = """
            SELECT l_orderkey, o_orderdate, o_shippriority FROM customer, orders, lineitem
            WHERE c_mktsegment = 'BUILDING' AND c_custkey = o_custkey AND l_orderkey = o_orderkey
              AND o_orderdate < DATE '1995-03-15' AND l_shipdate > DATE '1995-03-15'""";
    private static final String Q5 = """
            SELECT n_name FROM customer, orders, lineitem, supplier, nation, region
            WHERE c_custkey = o_custkey AND l_orderkey = o_orderkey AND l_suppkey = s_suppkey
              AND c_nationkey = s_nationkey AND s_nationkey = n_nationkey AND n_regionkey = r_regionkey
              AND r_name = 'ASIA' AND o_orderdate >= DATE '1994-01-01' AND o_orderdate < DATE '1995-01-01'""";
    private static final String Q10 = """
            SELECT c_custkey, c_name, c_acctbal, n_name, c_address, c_phone, c_comment
            FROM customer, orders, lineitem, nation
            WHERE c_custkey = o_custkey AND l_orderkey = o_orderkey AND c_nationkey = n_nationkey
              AND o_orderdate >= DATE '1993-10-01' AND o_orderdate < DATE '1994-01-01' AND l_returnflag = 'R'""";

    private static final String Q1 = """
            SELECT l_returnflag, l_linestatus, SUM(l_quantity), SUM(l_extendedprice),
              SUM(l_extendedprice * (1 - l_discount)), SUM(l_extendedprice * (1 - l_discount) * (1 + l_tax)),
              AVG(l_quantity), AVG(l_extendedprice), AVG(l_discount), COUNT(*)
            FROM lineitem WHERE l_shipdate <= DATE '1998-09-02' GROUP BY l_returnflag, l_linestatus""";
    private static final String Q5_REVENUE =
            Q5.replace("SELECT n_name", "SELECT n_name, SUM(l_extendedprice * (1 - l_discount))") + " GROUP BY n_name";
    private static final String Q6 = """
            SELECT SUM(l_extendedprice * l_discount) FROM lineitem
            WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
              AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24""";

    private static final Map<TpchTable<?>, String> PRIMARY_KEYS = Map.of(
            TpchTable.REGION, "r_regionkey",
            TpchTable.NATION, "n_nationkey",
            TpchTable.SUPPLIER, "s_suppkey",
            TpchTable.CUSTOMER, "c_custkey",
            TpchTable.ORDERS, "o_orderkey",
            TpchTable.LINE_ITEM, "l_orderkey, l_linenumber");
    private static final List<String> FOREIGN_KEYS = List.of(
            "nation(n_regionkey)",
            "supplier(s_nationkey)",
            "customer(c_nationkey)",
            "orders(o_custkey)",
            "lineitem(l_suppkey)");

    /** Loaded once, at the first use: that takes far longer than the queries. */
    private Session session;

    List<Comparison> comparisons() {
        return List.of(
                comparison("tpch-q3", Q3),
                comparison("tpch-q5", Q5),
                comparison("tpch-q10", Q10),
                means("tpch-q1-mean", Q1, Q1.replace("COUNT(*)", "SUM(p)")),
                means(
                        "tpch-q5-mean",
                        Q5_REVENUE,
                        Q5_REVENUE.replace(
                                "SUM(",
                                "SUM(customer.p * orders.p * lineitem.p * supplier.p * nation.p * region.p * ")),
                means("tpch-q6-mean", Q6, Q6.replace("SUM(", "SUM(p * ")));
    }

    /** Takes a query in which H2 itself weighs the last column by the probabilities, to check that column. */
    private Comparison means(String name, String query, String weighted) {
        return new Comparison(name, "H2's own run", 3, () -> {
            if (session == null) {
                load();
            }
            List<List<Object>> means = new ArrayList<>();
            Timing timing = Timing.of(
                    () -> session.rows(query),
                    () -> means.addAll(session.rows("SELECT * FROM PROB_EXPECTED($$" + query + "$$)")));
            assertThat(lastColumn(means)).containsExactly(lastColumn(session.rows(weighted)), within(1e-3));
            return timing;
        });
    }

    private static double[] lastColumn(List<List<Object>> rows) {
        return rows.stream()
                .mapToDouble(row -> ((Number) row.get(row.size() - 1)).doubleValue())
                .sorted()
                .toArray();
    }

    private Comparison comparison(String name, String query) {
        return new Comparison(name, "H2's own run", 5, () -> {
            if (session == null) {
                load();
            }
            List<List<Object>> plain = new ArrayList<>();
            List<List<Object>> answers = new ArrayList<>();
            Timing timing = Timing.of(
                    () -> plain.addAll(session.rows(query)),
                    () -> answers.addAll(session.rows("SELECT * FROM PROB_ANSWERS($$" + query + "$$)")));
            assertThat(answers.stream()
                            .map(row -> row.subList(0, row.size() - 1))
                            .collect(Collectors.toSet()))
                    .hasSameSizeAs(answers)
                    .isEqualTo(Set.copyOf(plain));
            return timing;
        });
    }

    private void load() throws SQLException {
        session = Session.inMemory().execute("SET OPTIMIZE_REUSE_RESULTS 0");
        for (TpchTable<?> table : TpchTable.getTables()) {
            if (PRIMARY_KEYS.containsKey(table)) {
                load(table);
            }
        }
        for (String key : FOREIGN_KEYS) {
            session.execute("CREATE INDEX ON " + key);
        }
        session.execute("ANALYZE");
    }

    private <E extends TpchEntity> void load(TpchTable<E> table) throws SQLException {
        List<TpchColumn<E>> columns = table.getColumns();
        session.execute("CREATE TABLE %s(%s, p PROBABILITY, PRIMARY KEY (%s))"
                .formatted(
                        table.getTableName(),
                        columns.stream()
                                .map(column -> column.getColumnName() + " " + type(column))
                                .collect(Collectors.joining(", ")),
                        PRIMARY_KEYS.get(table)));
        Random random = new Random(1);
        try (PreparedStatement insert = session.prepare(
                "INSERT INTO " + table.getTableName() + " VALUES (" + "?, ".repeat(columns.size()) + "?)")) {
            for (E row : table.createGenerator(SCALE, 1, 1)) {
                for (int i = 0; i < columns.size(); i++) {
                    insert.setObject(i + 1, value(columns.get(i), row));
                }
                insert.setDouble(columns.size() + 1, random.nextDouble(0.01, 0.99));
                insert.executeUpdate();
            }
        }
    }

    private static String type(TpchColumn<?> column) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> "BIGINT";
            case INTEGER -> "INT";
            case DATE -> "DATE";
            case DOUBLE -> "DECIMAL(15, 2)";
            case VARCHAR -> "VARCHAR";
        };
    }

    private static <E extends TpchEntity> Object value(TpchColumn<E> column, E row) {
        return switch (column.getType().getBase()) {
            case IDENTIFIER -> column.getIdentifier(row);
            case INTEGER -> column.getInteger(row);
            case DATE -> LocalDate.ofEpochDay(column.getDate(row));
            case DOUBLE -> column.getDouble(row);
            case VARCHAR -> column.getString(row);
        };
    }

    @Override
    public void close() throws SQLException {
        if (session != null) {
            session.close();
        }
    }
}
