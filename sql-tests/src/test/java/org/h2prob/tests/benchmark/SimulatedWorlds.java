package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** {@code PROB_SIMULATE} beside as many of H2's own runs of the query, on tables that have nearly all rows in each world. */
final class SimulatedWorlds {
    private SimulatedWorlds() {}

    static List<Comparison> comparisons() {
        return List.of(
                comparison("simulate-small", "SELECT SUM(amount) FROM claim", 20, 100_000),
                comparison("simulate-scan", "SELECT MAX(amount) FROM claim", 100_000, 100),
                comparison("simulate-index", "SELECT COUNT(*) FROM claim WHERE site < 50", 100_000, 100),
                comparison(
                        "simulate-join",
                        "SELECT region, SUM(amount) FROM claim JOIN site ON site = site.id GROUP BY region",
                        100_000,
                        20),
                comparison(
                        "simulate-window",
                        "SELECT MAX(run) FROM (SELECT SUM(amount) OVER (PARTITION BY site ORDER BY id) run FROM claim)",
                        10_000,
                        40));
    }

    private static Comparison comparison(String name, String query, int rows, int worlds) {
        return new Comparison(name, "H2's own " + worlds + " runs", 2, () -> {
            // Otherwise H2 would run the query once, and hand back that result.
            try (Session session = Session.open("jdbc:h2:mem:;OPTIMIZE_REUSE_RESULTS=0")) {
                session.execute(
                        Session.INSTALL,
                        "CREATE TABLE site(id INT PRIMARY KEY, region INT, p PROBABILITY) AS"
                                + " SELECT x, MOD(x, 5), 0.99 FROM SYSTEM_RANGE(0, 99)",
                        "CREATE TABLE claim(id INT PRIMARY KEY, site INT, amount DECIMAL(9, 2), p PROBABILITY) AS"
                                + " SELECT x, MOD(x, 100), MOD(x * 7919, 100000) / 100.0, 0.99 FROM SYSTEM_RANGE(1, "
                                + rows + ")",
                        "CREATE INDEX ON claim(site)");
                try (PreparedStatement plain = session.prepare(query);
                        PreparedStatement simulated =
                                session.prepare("SELECT * FROM PROB_SIMULATE($$" + query + "$$, ?, 1)", worlds)) {
                    return Timing.of(() -> read(plain, worlds, worlds), () -> read(simulated, 1, worlds));
                }
            }
        });
    }

    private static void read(PreparedStatement statement, int times, int leastRows) throws SQLException {
        int rows = 0;
        for (int i = 0; i < times; i++) {
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    rows++;
                }
            }
        }
        assertThat(rows).isGreaterThanOrEqualTo(leastRows);
    }
}
