package org.h2prob.tests.cases;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;

/**
 * One statement of a case file, with what it should do.
 *
 * @param place the file and line
 * @param argument what follows the kind on its line
 * @param rows the lines below {@code ----}
 */
public record Step(String place, Kind kind, String argument, String sql, List<String> rows) {
    private static final String DATA = "${data}";

    public enum Kind {
        SETUP,
        QUERY,
        ERROR,
        BASELINE
    }

    static Step parse(String place, List<String> lines) {
        String[] head = lines.get(0).strip().split(" +", 2);
        Kind kind = Stream.of(Kind.values())
                .filter(candidate -> candidate.name().equalsIgnoreCase(head[0]))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(place + ": unknown kind of step " + head[0]));
        int rule = lines.indexOf("----");
        return new Step(
                place,
                kind,
                head.length > 1 ? head[1] : "",
                String.join("\n", lines.subList(1, rule < 0 ? lines.size() : rule)),
                rule < 0 ? List.of() : List.copyOf(lines.subList(rule + 1, lines.size())));
    }

    boolean needsData() {
        return sql.contains(DATA);
    }

    /**
     * Runs the statement, and throws an {@link AssertionError} unless it does as expected.
     *
     * @return the nanoseconds that it took to run it and read its rows
     */
    public long run(Session session) {
        String text = needsData()
                ? sql.replace(DATA, Folders.data().orElseThrow().toString().replace("'", "''"))
                : sql;
        long start = System.nanoTime();
        try (Statement statement = session.connection().createStatement()) {
            List<List<Object>> actual = statement.execute(text) ? Session.read(statement.getResultSet()) : List.of();
            long nanos = System.nanoTime() - start;
            if (kind == Kind.ERROR || (kind == Kind.QUERY && !ExpectedRows.match(rows, actual))) {
                throw failure(actual, null);
            }
            return nanos;
        } catch (SQLException e) {
            if (!allows(e)) {
                throw failure("error " + e.getSQLState() + " " + Session.message(e), e);
            }
            return System.nanoTime() - start;
        }
    }

    private boolean allows(SQLException error) {
        String state = String.valueOf(error.getSQLState());
        if (kind != Kind.ERROR) {
            return argument.equals("or-refused") && state.equals("0A000");
        }
        String[] patterns = argument.split(" +", 2);
        return state.matches(patterns[0])
                && (patterns.length == 1
                        || Pattern.compile(patterns[1], Pattern.CASE_INSENSITIVE)
                                .matcher(Session.message(error))
                                .find());
    }

    private AssertionError failure(Object actual, SQLException cause) {
        Object expected =
                switch (kind) {
                    case QUERY -> rows;
                    case ERROR -> "error " + argument;
                    case SETUP, BASELINE -> "success";
                };
        return new AssertionError("%s%n%s%nexpected: %s%n but was: %s".formatted(place, sql, expected, actual), cause);
    }
}
