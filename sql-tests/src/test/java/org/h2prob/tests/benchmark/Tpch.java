package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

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

/** The joins of TPC-H queries 3, 5 and 10 without their aggregates, with every row uncertain. */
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
        return List.of(comparison("tpch-q3", Q3), comparison("tpch-q5", Q5), comparison("tpch-q10", Q10));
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
