package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;

/** A path that guards against cycles is dropped only where that changes no answer. Reading the path makes the recursion list them all. */
class PathGuardTest {
    /** The seed's path, the step's, and the guard. These work on any names without a comma or a slash. */
    private static final String[][] SOUND = {
        {"',' || %s || ','", "path || b || ','", "path NOT LIKE '%,' || b || ',%'"},
        {
            "CAST('/' || %s || '/' AS VARCHAR(100))",
            "CAST(CONCAT(path, b, '/') AS VARCHAR(100))",
            "LOCATE('/' || b || '/', path) = 0"
        },
        {"CAST(%s AS VARCHAR)", "path || ', ' || b", "NOT POSITION(', ' || b || ',' IN ', ' || path || ',') > 0"},
        {"ARRAY[%s]", "path || b", "NOT ARRAY_CONTAINS(path, b)"},
        {"ARRAY[%s]", "ARRAY_APPEND(path, b)", "b <> ALL(path)"},
        {"ARRAY[%s]", "ARRAY[b] || path", "NOT (b = ANY(path))"},
    };

    /** These mistake some names for others. */
    private static final String[][] LOOSE = {
        {"CAST(%s AS VARCHAR)", "path || '>' || b", "INSTR(path, b) = 0"},
        {"CAST(%s AS VARCHAR)", "path || b", "path NOT LIKE '%' || b || '%'"},
        {"%s || ','", "path || b || ','", "path NOT LIKE '%' || b || ',%'"},
        {"',' || %s", "path || ',' || b", "path NOT LIKE '%,' || b || '%'"},
        {"',' || %s", "path || b || ','", "LOCATE(',' || b || ',', path) < 1"},
        {"',' || %s || ','", "path || b || ','", "path NOT ILIKE '%,' || b || ',%'"},
        {"ARRAY[%s]", "path || b", "LOCATE(b, path) = 0"},
        {"ARRAY[%s]", "path || a", "NOT ARRAY_CONTAINS(path, b)"},
    };

    private static final String[][] NAMES = {
        {"1", "2", "3", "4", "5"},
        {"1", "2", "12", "21", "121"},
        {"'a'", "'b'", "'a_b'", "'aXb'", "'A'"},
        {"'n_1'", "'n_2'", "'n_12'", "'n 3'", "'m'"},
        {"'a'", "'b'", "'a,b'", "'%'", "NULL"},
    };

    @Test
    void droppingThePathChangesNoAnswer() throws SQLException {
        Random random = new Random(1);
        for (int round = 0; round < 2 * NAMES.length; round++) {
            String[] names = NAMES[round % NAMES.length];
            try (Session session = Session.inMemory()) {
                session.execute("CREATE TABLE link(a %1$s, b %1$s, p PROBABILITY)"
                        .formatted(names[0].equals("1") ? "INT" : "VARCHAR"));
                for (int link = 0; link < 11; link++) {
                    session.execute("INSERT INTO link VALUES (%s, %s, 0.6)"
                            .formatted(names[link < 2 ? 0 : random.nextInt(5)], names[random.nextInt(5)]));
                }
                for (String[] guard :
                        Stream.concat(Stream.of(SOUND), Stream.of(LOOSE)).toList()) {
                    String query = query(guard, names[0], random);
                    assertSame(session, query);
                }
            }
        }
    }

    @Test
    void aSoundGuardDerivesOneRowForEachNode() throws SQLException {
        try (Session session = Session.inMemory()) {
            session.execute(
                    "CREATE TABLE cable(a INT, b INT, p PROBABILITY) AS SELECT x, x + 1, 0.9 FROM SYSTEM_RANGE(0, 35) WHERE MOD(x, 6) < 5"
                            + " UNION ALL SELECT x, x + 6, 0.9 FROM SYSTEM_RANGE(0, 29)");
            session.execute("CREATE VIEW link(a, b) AS SELECT a, b FROM cable UNION ALL SELECT b, a FROM cable");
            session.execute("SET @PROB_MAX_DERIVED = 36");
            for (String[] guard : SOUND) {
                String query =
                        "WITH RECURSIVE r(n, hops, path) AS (SELECT 0, 0, %s UNION ALL SELECT b, hops + 1, %s FROM r JOIN link ON a = n WHERE %s) SELECT 1 FROM r WHERE n = 35"
                                .formatted(guard[0].formatted("0"), guard[1], guard[2]);
                assertThat(session.prob(query)).as(query).isCloseTo(0.975644995285, within(1e-9));
            }
        }
    }

    /** The recursion starts from one node, from every node, or from every link, and may count or limit its hops. */
    private static String query(String[] guard, String first, Random random) {
        String start = guard[0].formatted("a");
        String seed =
                switch (random.nextInt(3)) {
                    case 0 -> "SELECT %1$s, %1$s, 0, %2$s".formatted(first, guard[0].formatted(first));
                    case 1 -> "SELECT DISTINCT a, a, 0, " + start + " FROM link";
                    default -> "SELECT a, b, 1, " + guard[1].replace("path", "(" + start + ")") + " FROM link";
                };
        String limit = List.of(
                        " AND hops < 9",
                        " AND hops < 2",
                        " AND hops <> 2 AND hops < 9",
                        " AND (hops < 6 AND hops > 1 OR hops < 2 AND a = s)")
                .get(random.nextInt(4));
        return "WITH RECURSIVE r(s, n, hops, path) AS (%s UNION ALL SELECT s, b, hops + 1, %s FROM r JOIN link ON a = n WHERE %s%s) SELECT s, n FROM r"
                .formatted(seed, guard[1], guard[2], limit);
    }

    private static void assertSame(Session session, String query) throws SQLException {
        String call = "SELECT s, n, ROUND(prob, 10) FROM PROB_ANSWERS($$%s$$) ORDER BY s, n";
        assertThat(session.rows(call.formatted(query)))
                .as(query)
                .isEqualTo(session.rows(
                        call.formatted(query + " WHERE COALESCE(CAST(path AS VARCHAR), '') <> 'no path'")));
    }
}
