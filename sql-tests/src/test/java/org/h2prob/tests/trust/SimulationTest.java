package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.h2prob.H2Prob;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares each simulated world with what H2 returns once the absent rows have been deleted. */
class SimulationTest {
    private static final int WORLDS = 12;

    private static Session database() throws SQLException {
        return Session.inMemory()
                .execute(
                        "CREATE TABLE a(id INT PRIMARY KEY, k INT, v INT, p PROBABILITY) AS SELECT x, MOD(x, 4),"
                                + " NULLIF(MOD(x * 7, 5), 3), MOD(x, 5) / 4.0 FROM SYSTEM_RANGE(1, 12)",
                        "CREATE INDEX ON a(k)",
                        "CREATE INDEX ON a(v DESC, k)",
                        "CREATE TABLE b(k INT NOT NULL, w ENUM('x', 'y', 'z'), p PROBABILITY) AS SELECT x / 3,"
                                + " CHAR(120 + MOD(x, 3)), 0.3 FROM SYSTEM_RANGE(0, 11)",
                        "CREATE INDEX ON b(w)",
                        "CALL PROB_EXCLUSIVE('b', 'k')",
                        "CREATE TABLE c(k INT PRIMARY KEY) AS SELECT x FROM SYSTEM_RANGE(0, 5)",
                        "CREATE VIEW totals AS SELECT k, COUNT(*) AS n FROM a GROUP BY k",
                        "CREATE VIEW both_sides AS SELECT k FROM totals WHERE n > 1 UNION ALL SELECT k FROM b",
                        "CREATE SYNONYM same FOR a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT COUNT(*), MIN(k), MAX(id) FROM a",
                "SELECT MEDIAN(k) FROM same",
                "SELECT DISTINCT k FROM a",
                "SELECT k FROM a",
                "SELECT id FROM a ORDER BY id DESC LIMIT 2 OFFSET 1",
                "SELECT id FROM a WHERE id IN (2, 3, 7) OR k = 1",
                "SELECT c.k, a.id FROM c LEFT JOIN a ON a.k = c.k",
                "SELECT c.k FROM a RIGHT JOIN c ON a.k = c.k WHERE a.id IS NULL",
                "SELECT c.k, id, CAST(w AS VARCHAR) FROM c LEFT JOIN (a JOIN b ON a.k = b.k) ON a.k = c.k",
                "SELECT x.id, y.id FROM a x JOIN a y ON x.v = y.k",
                "SELECT k, (SELECT MAX(v) FROM a WHERE a.k = c.k), (SELECT COUNT(*) FROM b) FROM c",
                "SELECT k FROM c WHERE k IN (SELECT v FROM a) AND EXISTS (SELECT 1 FROM b WHERE w = 'x')",
                "SELECT k FROM c WHERE k NOT IN (SELECT v FROM a) OR k > ALL (SELECT k FROM b)",
                "SELECT c.k, n FROM c JOIN totals t ON t.k = c.k JOIN both_sides s ON s.k = c.k",
                "WITH t AS (SELECT k, SUM(v) s FROM a GROUP BY k) SELECT * FROM t WHERE s = (SELECT MAX(s) FROM t)",
                "SELECT id, SUM(v) OVER (ORDER BY id), LAG(id) OVER (PARTITION BY k ORDER BY id) FROM a",
                "SELECT x FROM SYSTEM_RANGE(1, (SELECT COUNT(*) FROM a))",
                "SELECT x FROM SYSTEM_RANGE(1, (SELECT SUM(n) FROM totals WHERE k IN (SELECT k FROM b)))",
                "SELECT * FROM (VALUES ((SELECT MAX(n) FROM totals)), ((SELECT COUNT(*) FROM b))), TABLE(i INT = ((SELECT MAX(id) FROM a)))",
                "SELECT SUM(k) OVER (ORDER BY k ROWS (SELECT COUNT(*) FROM b) PRECEDING) FROM c",
                "SELECT COUNT(*) FILTER (WHERE k < (SELECT COUNT(*) FROM b)) FROM c GROUP BY k < (SELECT MAX(v) FROM a)",
                "SELECT k FROM c ORDER BY (SELECT COUNT(*) FROM a WHERE a.k = c.k) DESC, k LIMIT 1",
                "SELECT * FROM UNNEST(ARRAY(SELECT id FROM a))",
                "VALUES ((SELECT COUNT(*) FROM a))",
                "SELECT k FROM c ORDER BY k LIMIT (SELECT COUNT(*) FROM b)",
                "SELECT 1 / (id - 5) FROM a WHERE 1 / (id - 10) < 9",
                "WITH RECURSIVE r(i) AS (SELECT 0 UNION ALL SELECT id FROM r JOIN a ON id IN (i + 1, i + 2)) TABLE r",
                "WITH RECURSIVE r(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM r, totals WHERE k = i) SELECT MAX(i) FROM r"
            })
    void aWorldIsWhatH2ReturnsWithoutTheAbsentRows(String query) throws SQLException {
        try (Session session = database()) {
            List<List<List<Object>>> worlds = H2Prob.simulate(session.connection(), query, WORLDS, 5);
            assertThat(new HashSet<>(worlds)).hasSizeGreaterThan(1);
            session.connection().setAutoCommit(false);
            for (int world = 1; world <= WORLDS; world++) {
                for (String table : List.of("a", "b")) {
                    session.execute(
                            "SET @present = ARRAY(SELECT r FROM PROB_SIMULATE('SELECT _ROWID_ r FROM %s', %d, 5)"
                                            .formatted(table, world)
                                    + " WHERE world = " + world + ")",
                            "DELETE FROM " + table + " WHERE NOT ARRAY_CONTAINS(@present, _ROWID_)");
                }
                assertThat(worlds.get(world - 1)).containsExactlyInAnyOrderElementsOf(session.rows(query));
                session.connection().rollback();
            }
        }
    }

    @Test
    void theStatementAroundItSeesAllRowsOfAViewThatBothRead() throws SQLException {
        try (Session session = database()) {
            assertThat(session.number("SELECT MIN((SELECT SUM(n) FROM totals WHERE world > 0))"
                            + " FROM PROB_SIMULATE('SELECT SUM(n) FROM totals', 5, 1)"))
                    .isEqualTo(12);
            assertThat(session.number("SELECT SUM(n) FROM totals")).isEqualTo(12);
        }
    }

    @Test
    void frequenciesAreThoseOfIndependentRowsAndBlocks() throws SQLException {
        String query =
                "SELECT x.id, y.id, b.k, CAST(b.w AS VARCHAR) FROM a x, a y, b WHERE x.id < 4 AND y.id < 4 AND b.k < 2";
        try (Session session = database()) {
            Map<List<Object>, Long> counts = H2Prob.simulate(session.connection(), query, 4000, 1).stream()
                    .flatMap(List::stream)
                    .collect(Collectors.groupingBy(row -> row, Collectors.counting()));
            List<List<Object>> answers = session.rows("SELECT * FROM PROB_ANSWERS($$" + query + "$$)");
            assertThat(counts).hasSize(answers.size());
            for (List<Object> answer : answers) {
                double p = ((Number) answer.get(4)).doubleValue();
                assertThat(counts.get(answer.subList(0, 4)) / 4000.0)
                        .isCloseTo(p, within(5 * Math.sqrt(p * (1 - p) / 4000)));
            }
        }
    }

    @Test
    void aTimeoutStopsWorldsThatReturnNothing() throws SQLException {
        try (Session session = database().execute("SET QUERY_TIMEOUT 200")) {
            assertThatThrownBy(
                            () -> session.rows("SELECT * FROM PROB_SIMULATE('SELECT 1 FROM a WHERE v = 9', 1e18, 1)"))
                    .hasFieldOrPropertyWithValue("SQLState", "57014");
        }
    }
}
