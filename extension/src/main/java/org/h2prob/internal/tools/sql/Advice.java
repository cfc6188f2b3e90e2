package org.h2prob.internal.tools.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.ErrorCode;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.QueryOutline;
import org.h2prob.internal.tools.output.Failure;

/** What to do about the mistakes that people make, where H2's own message does not say. */
public final class Advice {
    private static final Pattern FUNCTION = Pattern.compile("Function \"(PROB\\w*)\"", Pattern.CASE_INSENSITIVE);
    private static final Pattern UNQUOTED_QUERY = Pattern.compile("\\b(PROB\\w*) \\( (\\( )*(SELECT|WITH)\\b");
    private static final Pattern AGGREGATED = Pattern.compile("\\bPROB \\( (\\*|[\\w\" .]+) \\)");
    private static final Pattern QUOTE_IN_QUOTES = Pattern.compile("\\bPROB\\w* \\( ' [^,)|']");

    private Advice() {}

    /** Returns advice on the error that a statement raised. */
    public static Optional<String> on(SQLException error, String sql, Connection connection) {
        String message = Failure.describe(error);
        String skeleton = Script.skeleton(sql);
        Matcher function = FUNCTION.matcher(message);
        Matcher unquoted = UNQUOTED_QUERY.matcher(skeleton);
        boolean syntax = String.valueOf(error.getSQLState()).startsWith("4200");
        try {
            if (function.find()) {
                return onFunction(function.group(1).toUpperCase(Locale.ROOT), error, connection);
            } else if (unquoted.find()) {
                return Optional.of("Give the query as text: " + unquoted.group(1) + "($$SELECT ...$$).");
            } else if (syntax && AGGREGATED.matcher(skeleton).find()) {
                return Optional.of(
                        "For the probability of each group, give no argument: SELECT a, PROB() FROM t GROUP BY a.");
            } else if (skeleton.contains("PROB ( )")
                    && NameAdvice.missingName(error).equalsIgnoreCase("PROB")) {
                return Optional.of("To sort by the probability, give it a name: PROB() AS prob.");
            } else if (syntax && QUOTE_IN_QUOTES.matcher(skeleton).find()) {
                return Optional.of("A query that has quotes of its own is best put between $$ and $$.");
            } else if (error.getErrorCode() == ErrorCode.CHECK_CONSTRAINT_VIOLATED_1
                    && message.contains("VALUE BETWEEN 0 AND 1")) {
                return Optional.of(
                        "Every row needs a probability from 0 to 1: write 85% as 0.85, and 1 for a row that is certain.");
            }
            return new NameAdvice(connection, sql).on(error);
        } catch (SQLException noCatalog) {
            return Optional.empty();
        }
    }

    /** As {@link #on}, for a query that the command has put inside a function to get its answers. */
    public static Optional<String> onAnswers(SQLException error, String query, Connection connection) {
        if (error.getErrorCode() == Problem.TOO_WIDE.toSql(null, null).getErrorCode()) {
            return Optional.of(
                    "On the command line, give --bounds 0.01 for certain bounds, or --approx 0.05 for an estimate.");
        } else if (error.getErrorCode() == ErrorCode.TABLE_OR_VIEW_NOT_FOUND_DATABASE_EMPTY_1) {
            return on(error, query, connection)
                    .or(() -> Optional.of("Name the files after the query, or give a database with --db."));
        } else if (error.getErrorCode() == ErrorCode.COLUMN_NOT_FOUND_1) {
            String name = NameAdvice.missingName(error);
            AnswerOrder order = AnswerOrder.of(query, "PROB");
            if (name.equalsIgnoreCase("PROB")) {
                return Optional.of(
                        "The column PROB is added to the answers, and only the last ORDER BY can name it. To filter by it, give --min P.");
            } else if (order != null && isValid(order.query(), connection)) {
                return Optional.of(
                        "An ORDER BY that names prob sorts the answers, so it can use only the columns that the query selects.");
            }
        }
        return on(error, query, connection);
    }

    private static boolean isValid(String query, Connection connection) {
        try {
            connection.prepareStatement(query).close();
            return true;
        } catch (SQLException invalid) {
            return false;
        }
    }

    /** Returns what a query's own LIMIT or ORDER BY does to its answers, which is seldom what people expect. */
    public static Optional<String> onOrder(QueryOutline outline, boolean isDistribution) {
        if (outline.limited()) {
            return Optional.of(
                    "This LIMIT is part of the question: each row gets its chance to be among the first of those that are"
                            + " true. To print only a few answers, give --limit N. To rank by a mean, use PROB_EXPECTED.");
        }
        return outline.ordered() && !isDistribution
                ? Optional.of(
                        "The answers are sorted by probability. For the query's own order, end its ORDER BY with \", prob\".")
                : Optional.empty();
    }

    /** Returns the warning for a statement that may never end, since {@code PROB()} leaves the recursion to H2. */
    public static Optional<String> before(String sql) {
        String skeleton = Script.skeleton(sql);
        return skeleton.contains("PROB ( )") && skeleton.contains("WITH RECURSIVE")
                ? Optional.of(
                        "warning: with PROB(), H2 itself runs a recursion, and never ends one that meets a cycle or a two-way link."
                                + " For those, leave out PROB() and GROUP BY, and use PROB_ANSWERS.")
                : Optional.empty();
    }

    /** H2 calls {@code PROB()} once for each group, so where it finds none we have no chance to refuse. */
    public static Optional<String> onResult(String sql, long rows) {
        String skeleton = Script.skeleton(sql);
        return rows == 0
                        && skeleton.contains("PROB ( )")
                        && skeleton.matches("(?s).*\\b(NOT|EXCEPT|MINUS|LEFT|RIGHT|ALL|COUNT|SUM|MIN|MAX|AVG)\\b.*")
                ? Optional.of(
                        "warning: PROB() sees only the groups of the world that has every row. For a query with negation"
                                + " or aggregates over uncertain rows, use PROB_ANSWERS.")
                : Optional.empty();
    }

    /** Returns the reminder for a query that ran on uncertain tables as on any other. One that lists rows needs none. */
    public static Optional<String> onPlainQuery(String sql, Connection connection) {
        if (Script.callsExtension(sql)) {
            return Optional.empty();
        }
        QueryOutline outline = QueryOutline.of(connection, sql);
        return outline.uncertainTables().isEmpty() || outline.showsProbability()
                ? Optional.empty()
                : Optional.of("This took every row of " + String.join(" and ", outline.uncertainTables())
                        + " to be true. For probabilities, write SELECT * FROM PROB_ANSWERS($$...$$) around it.");
    }

    private static Optional<String> onFunction(String name, SQLException error, Connection connection)
            throws SQLException {
        if (error.getErrorCode() == ErrorCode.FUNCTION_MUST_RETURN_RESULT_SET_1) {
            return Optional.of(name + " returns one value: write SELECT " + name
                    + "(...). For a row for each answer, use PROB_ANSWERS.");
        }
        List<String> ours = Catalog.strings(
                connection,
                "SELECT DISTINCT UPPER(ROUTINE_NAME) FROM INFORMATION_SCHEMA.ROUTINES WHERE EXTERNAL_NAME LIKE 'org.h2prob.%' AND ROUTINE_SCHEMA = CURRENT_SCHEMA ORDER BY 1");
        return ours.contains(name)
                ? Optional.of(name + " returns a table: write SELECT * FROM " + name + "(...).")
                : NameAdvice.nearest(name, ours).map(near -> "Did you mean " + near + "?");
    }
}
