package org.h2prob.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * A small database with a block, a view and a cycle, and a call of each SQL function on it. The values are worked out
 * by hand from two independent rows of probability 1/2 and 1/4.
 */
public final class EveryFunction {
    public static final String[] SCHEMA = {
        "CREATE TABLE link(src INT, dst INT, p PROBABILITY)",
        "INSERT INTO link VALUES (1, 2, 0.5), (2, 1, 0.25)",
        "CREATE VIEW hop AS SELECT src, dst FROM link",
        "CREATE TABLE place(parcel INT, city VARCHAR(10), p PROBABILITY)",
        "CALL PROB_EXCLUSIVE('place', 'parcel')",
        "INSERT INTO place VALUES (1, 'Oslo', 0.5), (1, 'Riga', 0.25)"
    };

    private static final String ANY = "'SELECT src FROM hop'";
    private static final String FIRST = "'SELECT src FROM link WHERE src = 1'";

    /** Queries that give one number, with that number. */
    public static final Map<String, Double> CALLS = new TreeMap<>(Map.ofEntries(
            Map.entry("SELECT PROB(" + ANY + ")", 0.625),
            Map.entry("SELECT PROB('SELECT 1 FROM link WHERE src = ?', 2)", 0.25),
            Map.entry("SELECT PROB('SELECT 1 FROM place')", 0.75),
            Map.entry("SELECT PROB() FROM place GROUP BY parcel", 0.75),
            Map.entry("SELECT PROB('SELECT 1 FROM link WHERE dst NOT IN (SELECT src FROM link)')", 0.5),
            Map.entry(
                    "SELECT PROB('WITH RECURSIVE reach(n) AS (SELECT 2 UNION SELECT dst FROM reach JOIN link ON src = n)"
                            + " SELECT 1 FROM reach WHERE n = 1')",
                    0.25),
            Map.entry("SELECT SUM(PROB * src) FROM PROB_ANSWERS(" + ANY + ")", 1.0),
            Map.entry("SELECT SUM(LOW + HIGH) FROM PROB_BOUNDS(" + ANY + ", 0, 60)", 1.5),
            Map.entry("SELECT n FROM PROB_EXPECTED('SELECT COUNT(*) AS n FROM hop')", 0.75),
            Map.entry("SELECT n * n FROM PROB_STDDEV('SELECT COUNT(*) AS n FROM hop')", 0.4375),
            Map.entry("SELECT PROB_LOG(" + ANY + ")", Math.log(0.625)),
            Map.entry("SELECT PROB_COUNT(" + ANY + ")", 3.0),
            Map.entry("SELECT MAX(WORLD) FROM PROB_WORLDS(" + ANY + ", 10)", 3.0),
            Map.entry("SELECT PROB FROM PROB_TOP_WORLDS(" + ANY + ", 1)", 0.375),
            Map.entry("SELECT MAX(WORLD) FROM PROB_SAMPLE(" + ANY + ", 7, 1)", 7.0),
            Map.entry("SELECT COUNT(*) FROM PROB_SIMULATE('SELECT COUNT(*) FROM hop', 7, 1)", 7.0),
            Map.entry("SELECT SUM(PROB) FROM PROB_WITNESSES(" + ANY + ", 10)", 0.75),
            Map.entry("SELECT POSTERIOR FROM PROB_FACTS(" + ANY + ") WHERE ROW_ID = 1", 0.8),
            Map.entry("SELECT SHAPLEY FROM PROB_SHAPLEY(" + ANY + ") WHERE ROW_ID = 1", 0.4375),
            Map.entry("SELECT PROB_GIVEN(" + FIRST + ", " + ANY + ")", 0.8),
            Map.entry("SELECT SUM(PROB) FROM PROB_ANSWERS_GIVEN(" + ANY + ", " + FIRST + ")", 1.25),
            Map.entry("SELECT PROB_APPROX(" + ANY + ", 0.1, 0.1)", 0.625),
            Map.entry("SELECT SUM(PROB) FROM PROB_ANSWERS_APPROX(" + ANY + ", 0.1, 0.1) WHERE EXACT", 0.75),
            Map.entry("SELECT SIGN(LOCATE('LINK', UPPER(PROB_EXPLAIN(" + ANY + "))))", 1.0),
            Map.entry("SELECT SIGN(LOCATE('digraph', PROB_EXPORT(" + ANY + ", 'dot')))", 1.0)));

    private EveryFunction() {}

    /** Makes every call, on a database that has the {@link #SCHEMA}. */
    public static void check(Session session) throws SQLException {
        check(session, call -> true);
    }

    /** Makes the calls whose text passes a test. */
    public static void check(Session session, Predicate<String> test) throws SQLException {
        for (Map.Entry<String, Double> call : CALLS.entrySet().stream()
                .filter(each -> test.test(each.getKey()))
                .toList()) {
            assertThat(session.number(call.getKey())).as(call.getKey()).isCloseTo(call.getValue(), within(1e-12));
        }
    }
}
