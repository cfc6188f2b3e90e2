package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;

/** Damaged query texts and table names get a proper SQL error, or are still valid. They never change the database. */
class DamagedQueryTest {
    /** H2's states for an exception that was not meant for the user. */
    private static final Set<String> INTERNAL_ERRORS = Set.of("90105", "HY000", "50000");

    private static final Pattern TOKEN = Pattern.compile("\\w+|\\s+|.", Pattern.DOTALL);
    private static final List<String> QUERIES = List.of(
            "SELECT a.src, 'it''s' AS \"x y\" FROM link a JOIN hop b ON a.dst = b.src WHERE a.src <> ? -- end",
            "SELECT city FROM place WHERE parcel NOT IN (SELECT src FROM link /* c */ WHERE dst BETWEEN ?1 AND 2) ORDER BY 1",
            "WITH RECURSIVE r(n) AS (SELECT 1 UNION SELECT dst FROM r, link WHERE src = n) SELECT n FROM r WHERE n > ?",
            "WITH c AS (TABLE hop) SELECT * FROM c LEFT JOIN (VALUES (1, U&'\\0041')) v(src, t) USING (src) WHERE dst = ?",
            "(SELECT src FROM link GROUP BY src HAVING src >= ?) EXCEPT SELECT CASE WHEN EXISTS (TABLE place) THEN 1 END");
    private static final List<String> SPLINTERS = List.of(
            "(",
            ")",
            "'",
            "\"",
            "`",
            "$$",
            "/*",
            "*/",
            "--",
            ";",
            ",",
            ".",
            "?",
            "?0",
            "?99999999999",
            "@",
            "\\",
            "\0",
            "\uD800",
            "[",
            "{",
            "*",
            " NOT ",
            " NULL ",
            " UNION ",
            " RECURSIVE ",
            " WITH ",
            " ALL ",
            " AS ",
            "; DROP TABLE link",
            " FOR UPDATE");

    @Test
    void damagedQueries() throws SQLException {
        check(3000, QUERIES, (session, text) -> {
            session.rows("SELECT PROB(?, 1)", text);
            session.rows("SELECT * FROM PROB_ANSWERS(?, 1)", text);
        });
    }

    @Test
    void damagedNames() throws SQLException {
        check(500, List.of("PUBLIC.\"PLACE\"", "place", "public . place"), (session, name) -> {
            session.rows("CALL PROB_INDEPENDENT(?)", name);
            session.rows("CALL PROB_EXCLUSIVE('place', 'parcel')");
        });
        check(
                500,
                List.of("\"PARCEL\"", "parcel"),
                (session, name) -> session.rows("CALL PROB_EXCLUSIVE('place', ?)", name));
    }

    private interface Use {
        void accept(Session session, String text) throws SQLException;
    }

    private static void check(int tries, List<String> originals, Use use) throws SQLException {
        try (Session session = Session.inMemory().execute(EveryFunction.SCHEMA)) {
            for (String original : originals) {
                use.accept(session, original);
            }
            Random random = new Random(1);
            List<String> faults = new ArrayList<>();
            for (int i = 0; i < tries; i++) {
                String text = damage(originals.get(i % originals.size()), random);
                try {
                    use.accept(session, text);
                } catch (SQLException e) {
                    if (INTERNAL_ERRORS.contains(e.getSQLState()) && !failsInH2Too(session, text, e)) {
                        faults.add(text + " gave " + Session.message(e));
                    }
                }
            }
            assertThat(faults).isEmpty();
            EveryFunction.check(session);
        }
    }

    private static boolean failsInH2Too(Session session, String text, SQLException ours) {
        SQLException own = catchThrowableOfType(
                SQLException.class, () -> session.prepare(text).close());
        return own != null && own.getErrorCode() == ours.getErrorCode();
    }

    private static String damage(String text, Random random) {
        List<String> tokens = new ArrayList<>(
                TOKEN.matcher(text).results().map(token -> token.group()).toList());
        for (int edits = random.nextInt(1, 3); edits > 0; edits--) {
            int at = random.nextInt(tokens.size());
            switch (random.nextInt(5)) {
                case 0 -> tokens.set(at, "");
                case 1 -> tokens.add(at, SPLINTERS.get(random.nextInt(SPLINTERS.size())));
                case 2 -> tokens.set(at, tokens.get(random.nextInt(tokens.size())));
                case 3 -> Collections.swap(tokens, at, random.nextInt(tokens.size()));
                default -> tokens.subList(at + 1, tokens.size()).clear();
            }
        }
        return String.join("", tokens);
    }
}
