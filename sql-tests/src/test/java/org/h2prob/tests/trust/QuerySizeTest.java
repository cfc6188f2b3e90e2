package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries that grow in one way each. All of them hold exactly if one row of probability 1/2 is present. */
class QuerySizeTest {
    private static final String ROW = "SELECT x FROM t";

    /** @param usual a size that must get an answer */
    record Shape(String name, int usual, IntFunction<String> query) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Shape> shapes() {
        return Stream.of(
                new Shape("a long literal", 50_000, n -> ROW + " WHERE x < LENGTH('" + "ab".repeat(n) + "')"),
                new Shape("an IN list", 5_000, n -> ROW + " WHERE x IN (" + list(n, "%d", ", ") + ")"),
                new Shape("parentheses", 20, n -> ROW + " WHERE " + nest(n, "(", "x = 1", ")")),
                new Shape("negations", 20, n -> ROW + " WHERE " + "NOT NOT ".repeat(n) + "x = 1"),
                new Shape("a sum", 100, n -> ROW + " WHERE x" + " + x".repeat(n) + " > 0"),
                new Shape("CASE", 20, n -> ROW + " WHERE " + nest(n, "CASE WHEN x = 1 THEN ", "x", " END") + " = 1"),
                new Shape("derived tables", 8, n -> nest(n, "SELECT x FROM (", ROW, ")")),
                new Shape("EXISTS", 10, n -> nest(n, ROW + " WHERE EXISTS (", ROW, ")")),
                new Shape("NOT IN", 4, n -> nest(2 * n, ROW + " WHERE x NOT IN (", ROW, ")")),
                new Shape(
                        "common tables",
                        6,
                        n -> "WITH c0 AS (" + ROW + "), " + list(n, "c%d AS (SELECT x FROM c%d)", ", ")
                                + " SELECT x FROM c" + n),
                new Shape("atoms", 20, n -> "SELECT 1 FROM t t0 " + list(n, "JOIN t t%d ON t%1$d.x = t%2$d.x", " ")),
                new Shape(
                        "outer joins",
                        10,
                        n -> "SELECT 1 FROM t t0 " + list(n, "LEFT JOIN t t%d ON t%1$d.x = t%2$d.x", " ")),
                new Shape("unions", 100, n -> list(n, ROW + " WHERE x = %d", " UNION ")),
                new Shape(
                        "disjuncts",
                        100,
                        n -> "SELECT 1 FROM t a, t b WHERE " + list(n, "a.x = %d AND b.x = %1$d", " OR ")),
                new Shape(
                        "conjuncts of disjuncts",
                        12,
                        n -> "SELECT 1 FROM t a, t b WHERE " + list(n, "(a.x = %d OR b.x <= %1$d)", " AND ")),
                new Shape(
                        "conjuncts of equalities",
                        24,
                        n -> "SELECT 1 FROM t a, t b WHERE " + list(n, "(a.x = %d OR b.x = 1)", " AND ")),
                new Shape(
                        "joined unions",
                        8,
                        n -> "SELECT 1 FROM " + list(n, "(" + ROW + " UNION " + ROW + " WHERE x > 1) u%d", ", ")),
                new Shape(
                        "disjoined subqueries",
                        20,
                        n -> ROW + " WHERE " + list(n, "x IN (" + ROW + " WHERE x = %d)", " OR ")));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void isAnsweredOrRefusedAtAnySize(Shape shape) throws SQLException {
        try (Session session = Session.inMemory()) {
            session.execute("CREATE TABLE t(x INT, p PROBABILITY) AS VALUES (1, 0.5)", "SET QUERY_TIMEOUT 120000");
            assertThat(session.prob(shape.query().apply(shape.usual()))).isEqualTo(0.5);
            for (int size = 8 * shape.usual(); size < 1_000_000; size *= 8) {
                try {
                    assertThat(session.prob(shape.query().apply(size)))
                            .as("size %d", size)
                            .isEqualTo(0.5);
                } catch (SQLException e) {
                    assertThat(e.getSQLState())
                            .as("size %d: %.300s", size, Session.message(e))
                            .isEqualTo("54000");
                }
            }
            assertThat(session.prob(ROW)).isEqualTo(0.5);
        }
    }

    private static String nest(int depth, String open, String core, String close) {
        return open.repeat(depth) + core + close.repeat(depth);
    }

    /** Joins copies of a template, which gets the numbers from 1 and the number before each. */
    private static String list(int count, String template, String separator) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> template.formatted(i, i - 1))
                .collect(Collectors.joining(separator));
    }
}
