package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;

/** Work with no natural baseline, which should take seconds: refusals, Shapley values and estimates. */
final class HardData {
    private static final double SECONDS = 10_000;
    private static final String HARD_QUERY = "SELECT 1 FROM r, s, t WHERE r.x = s.x AND s.y = t.y";
    private static final String LINKS =
            "CREATE VIEW link(a, b) AS SELECT src, dst FROM e UNION ALL SELECT dst, src FROM e";

    private HardData() {}

    static List<Comparison> comparisons() {
        List<Comparison> all = new ArrayList<>();
        all.add(refusal("refuse-dense", 200, "x / 200", "MOD(x, 200)", 40_000));
        all.add(refusal("refuse-sparse", 100_000, "MOD(x, 100000)", "ORA_HASH(x, 99999)", 400_000));
        if (Folders.data().isPresent()) {
            all.add(new Comparison("shapley-zoo-kdl", "", SECONDS, HardData::shapley));
            all.add(new Comparison("estimate-gavin", "", SECONDS, HardData::estimate));
        }
        return all;
    }

    private static Comparison refusal(String name, int nodes, String x, String y, int edges) {
        return new Comparison(name, "", SECONDS / 2, () -> {
            try (Session session = Session.inMemory()) {
                session.execute(
                        "CREATE TABLE r(x INT, p PROBABILITY) AS SELECT x - 1, 0.01 FROM SYSTEM_RANGE(1, " + nodes
                                + ")",
                        "CREATE TABLE t(y INT, p PROBABILITY) AS SELECT * FROM r",
                        "CREATE TABLE s(x INT, y INT, p PROBABILITY) AS SELECT %s, %s, (1 + MOD(x * x, 89)) / 300e0 FROM SYSTEM_RANGE(0, %d)"
                                .formatted(x, y, edges - 1));
                return alone(() -> assertThatThrownBy(() -> session.prob(HARD_QUERY))
                        .hasFieldOrPropertyWithValue("SQLState", "54000"));
            }
        });
    }

    private static Timing shapley() throws SQLException {
        try (Session session = graph("zoo_kdl", "0.2")) {
            session.execute(
                    "CREATE TABLE down(node VARCHAR PRIMARY KEY, p PROBABILITY) AS SELECT DISTINCT a, 0.05 FROM link");
            String query = "SELECT 1 FROM down a, e, down b WHERE a.node = e.src AND e.dst = b.node";
            // Shapley values share out the whole of the probability.
            double probability = session.prob(query);
            return alone(() -> assertThat(session.number("SELECT SUM(SHAPLEY) FROM PROB_SHAPLEY($$" + query + "$$)"))
                    .isCloseTo(probability, within(1e-9)));
        }
    }

    private static Timing estimate() throws SQLException {
        try (Session session = graph("gavin2006", "CAST(p AS DOUBLE PRECISION) * 0.25")) {
            String shareExact =
                    "SELECT AVG(CASE WHEN EXACT THEN 1.0 ELSE 0.0 END) FROM PROB_ANSWERS_APPROX($$%s$$, 0.01, 0.01)"
                            .formatted(Workload.named("real-triangles").query());
            return alone(() -> assertThat(session.number(shareExact)).isGreaterThan(0.5));
        }
    }

    private static Session graph(String name, String probability) throws SQLException {
        String file = Folders.data()
                .orElseThrow()
                .resolve("graphs/" + name + ".csv")
                .toString()
                .replace("'", "''");
        return Session.inMemory()
                .execute(
                        "CREATE TABLE e(src VARCHAR, dst VARCHAR, p PROBABILITY) AS SELECT src, dst, %s FROM CSVREAD('%s', NULL, 'charset=UTF-8')"
                                .formatted(probability, file),
                        LINKS);
    }

    private static Timing alone(Comparison.Work work) throws SQLException {
        return new Timing(Timing.time(work), Double.NaN);
    }
}
