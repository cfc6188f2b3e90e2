package org.h2prob.tests.random;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.tests.Session;
import org.h2prob.tests.oracle.Oracle;
import org.h2prob.tests.oracle.Query;
import org.h2prob.tests.oracle.Schema;

/** The extension on a random database. It remembers its last call, to report it if the result is wrong. */
final class Product implements AutoCloseable {
    static final double RELATIVE_ERROR = 1e-9;
    static final double ERROR_OF_DIFFERENCES = 1e-12;

    private final Session session;
    private final int size;
    private String settings = "";
    private String function = "";
    private String statement = "";

    Product(Schema schema) throws SQLException {
        size = schema.events().size();
        session = Session.inMemory()
                .execute(schema.script().toArray(String[]::new))
                .execute("SET QUERY_TIMEOUT 60000", "SET @PROB_MAX_MEMORY = 16000000");
    }

    Connection connection() {
        return session.connection();
    }

    interface Check {
        void run() throws SQLException, Mismatch;
    }

    /** Runs checks under each route and on one to three threads, and ends on the route by cost. */
    void byEachMethod(Check... checks) throws SQLException, Mismatch {
        for (Method method :
                Stream.of(Method.values()).sorted(Comparator.reverseOrder()).toList()) {
            settings = "SET @PROB_METHOD = '%s'; SET @PROB_THREADS = %d; "
                    .formatted(method, 1 + (size + method.ordinal()) % 3);
            session.execute(settings);
            for (Check check : checks) {
                try {
                    check.run();
                } catch (SQLException e) {
                    // A forced route may say that it does not cover the query.
                    if (method == Method.BY_COST || !Session.message(e).contains("@PROB_METHOD")) {
                        throw e;
                    }
                }
            }
        }
    }

    /** Calls a scalar function. Each argument is a query, whose parameters get their values, or a number. */
    Object scalar(String name, Object... arguments) throws SQLException {
        return run("SELECT ", name, arguments).get(0).get(0);
    }

    /** Calls a table function, as {@link #scalar} does. */
    List<List<Object>> table(String name, Object... arguments) throws SQLException {
        return run("SELECT * FROM ", name, arguments);
    }

    /** As {@link Unquoted#rows}. */
    List<List<Object>> unquoted(Query query, int columns) throws SQLException {
        String sql = Unquoted.statement(query.text(), columns);
        starts("PROB()", sql + " " + query.values());
        return Unquoted.rows(session, sql, query.values().toArray());
    }

    private List<List<Object>> run(String prefix, String name, Object[] arguments) throws SQLException {
        List<String> texts = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (Object argument : arguments) {
            if (argument instanceof Query query) {
                texts.add("$$" + query.text() + "$$");
                query.values().forEach(value -> values.add(RandomTables.literal(value)));
            } else {
                texts.add(argument.toString());
            }
        }
        texts.addAll(values);
        starts(name, prefix + name + "(" + String.join(", ", texts) + ")");
        return session.rows(statement);
    }

    /** Notes a call that does not go through SQL. */
    void starts(String name, String description) {
        function = name;
        statement = description;
    }

    Mismatch failure(Exception error) {
        String state = error instanceof SQLException e
                ? e.getSQLState()
                : error.getClass().getName();
        String message = error instanceof SQLException e ? Session.message(e) : error.getMessage();
        return new Mismatch(function + " " + state, settings + statement + "\nfailed: " + state + " " + message, error);
    }

    void expect(boolean right, Object expected, Object actual) throws Mismatch {
        if (!right) {
            throw new Mismatch(
                    function + " wrong",
                    settings + statement + "\nexpected: " + expected + "\n but was: " + actual,
                    null);
        }
    }

    void expectClose(double expected, Object actual) throws Mismatch {
        expect(isClose(expected, actual), expected, actual);
    }

    <K> void expectClose(Map<K, Double> expected, Map<K, Double> actual) throws Mismatch {
        expect(isClose(expected, actual), expected, actual);
    }

    /** Returns the answers in some rows with the probability in one column, and fails if an answer repeats. */
    Map<List<String>, Double> answers(List<List<Object>> rows, Oracle oracle) throws Mismatch {
        Map<List<String>, Double> answers = new HashMap<>();
        for (List<Object> row : rows) {
            List<String> answer = oracle.answer(row);
            expect(answers.put(answer, (Double) row.get(answer.size())) == null, "each answer once", rows);
        }
        return answers;
    }

    static <K> boolean isClose(Map<K, Double> expected, Map<K, Double> actual) {
        return expected.keySet().equals(actual.keySet())
                && expected.keySet().stream().allMatch(key -> isClose(expected.get(key), actual.get(key)));
    }

    static boolean isClose(double expected, Object actual) {
        return actual instanceof Double value
                && (value == expected
                        || (Double.isFinite(expected)
                                && Math.abs(value - expected) <= RELATIVE_ERROR * Math.abs(expected)));
    }

    @Override
    public void close() throws SQLException {
        session.close();
    }
}
