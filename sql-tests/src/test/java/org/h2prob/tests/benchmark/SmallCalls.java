package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** Many calls that each touch a few rows, beside H2's own runs of the inner query. */
final class SmallCalls {
    private static final int CALLS = 50_000;
    private static final int ROWS_PER_KEY = 4;
    private static final String LOOKUP = "SELECT 1 FROM s WHERE x = ?";
    private static final String JOIN = "SELECT 1 FROM r, s, t WHERE r.x = ? AND r.x = s.x AND s.y = t.y";

    private SmallCalls() {}

    static List<Comparison> comparisons() {
        return List.of(
                comparison("small-lookup", LOOKUP, 3),
                comparison("small-join", JOIN, 3),
                comparison("selective-lookup", LOOKUP, 250_000),
                comparison("selective-join", JOIN, 250_000));
    }

    private static Comparison comparison(String name, String query, int keys) {
        return new Comparison(name, "H2's own " + CALLS + " runs", 10, () -> {
            try (Session session = load(keys);
                    PreparedStatement plain = session.prepare(query);
                    PreparedStatement call = session.prepare("SELECT PROB($$" + query + "$$, ?)")) {
                return Timing.of(() -> repeat(plain, keys), () -> repeat(call, keys));
            }
        });
    }

    private static Session load(int keys) throws SQLException {
        String range = " FROM SYSTEM_RANGE(0, %d)";
        return Session.inMemory()
                .execute(
                        "CREATE TABLE r(x INT PRIMARY KEY, p PROBABILITY) AS SELECT x, 0.5" + range.formatted(keys - 1),
                        "CREATE TABLE t(y INT PRIMARY KEY, p PROBABILITY) AS SELECT x, 0.3" + range.formatted(keys - 1),
                        "CREATE TABLE s(x INT, y INT, p PROBABILITY) AS SELECT x / %d, MOD(x * 7, %d), 0.2"
                                        .formatted(ROWS_PER_KEY, keys)
                                + range.formatted(ROWS_PER_KEY * keys - 1),
                        "CREATE INDEX ON s(x)");
    }

    /** The key changes at every call, or H2 would hand back the last result. */
    private static void repeat(PreparedStatement statement, int keys) throws SQLException {
        double sum = 0;
        for (int call = 0; call < CALLS; call++) {
            statement.setInt(1, call * 7 % keys);
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    sum += result.getDouble(1);
                }
            }
        }
        assertThat(sum).isPositive();
    }
}
