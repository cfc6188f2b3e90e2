package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2prob.tests.Session;

/** Asks for a query's answers by {@code PROB()}, which has to find the query in H2's running statement. */
final class Unquoted {
    private Unquoted() {}

    /** Returns a statement that groups the query's rows by all of their columns. */
    static String statement(String query, int columns) {
        String names = IntStream.range(0, columns).mapToObj(i -> "c" + i).collect(Collectors.joining(", "));
        return "SELECT %s, PROB() FROM (%s) answer(%1$s) GROUP BY %1$s".formatted(names, query);
    }

    /** Returns the same statement without the function. */
    static String plain(String statement) {
        return statement.replace(", PROB()", "");
    }

    /**
     * Returns the statement's groups that are possible. Returns null if it is refused, if H2 finds no group and so never
     * calls the function, or if H2 cannot run the query as a derived table.
     */
    static List<List<Object>> rows(Session session, String statement, Object... values) throws SQLException {
        try {
            List<List<Object>> rows = session.rows(statement, values);
            return rows.isEmpty()
                    ? null
                    : rows.stream()
                            .filter(row -> (Double) row.get(row.size() - 1) > 0)
                            .toList();
        } catch (SQLException e) {
            if (e.getSQLState().equals("0A000")
                    || catchThrowable(() -> session.rows(plain(statement), values)) != null) {
                return null;
            }
            throw e;
        }
    }
}
