package org.h2prob.internal.tools.cli;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.sql.Script;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options of {@code query} that choose the function that finds the answers, and which of them are printed. */
final class AnswerOptions {
    /** The chance that an estimate of {@code --approx} is further off than was asked. */
    private static final double RISK = 0.01;

    private static final double DEFAULT_SECONDS = 60;

    /** More than the rounding of doubles adds up to, and less than shows in a table. */
    private static final double NOISE = 1e-12;

    @Option(names = "--given", paramLabel = "SQL", description = "Evidence: a query that is known to return a row.")
    private @Nullable String evidence;

    @Option(names = "--min", paramLabel = "P", description = "Print only the answers with at least this probability.")
    private @Nullable Double min;

    @Option(
            names = "--bounds",
            paramLabel = "GAP",
            description = "For hard queries: print certain bounds, at most GAP apart.")
    private @Nullable Double gap;

    @Option(
            names = "--seconds",
            paramLabel = "N",
            description = "With --bounds, stop narrowing them after this long. Default: 60.")
    private @Nullable Double seconds;

    @Option(
            names = "--approx",
            paramLabel = "EPSILON",
            description = "For hard queries: estimate, to this relative error in 99 cases of 100.")
    private @Nullable Double epsilon;

    /**
     * Refuses a wrong call before any file is read.
     *
     * @param direct whether the query calls a function of ours itself
     */
    void check(boolean direct, CommandLine command) {
        long functions =
                Stream.of(evidence, gap, epsilon).filter(Objects::nonNull).count();
        String fault = null;
        if (direct && (functions > 0 || min != null)) {
            fault = "--given, --min, --bounds and --approx need a query that calls no PROB function";
        } else if (functions > 1) {
            fault = "Give only one of --given, --bounds and --approx";
        } else if (min != null && !(min >= 0 && min <= 1)) {
            fault = "--min must be from 0 to 1";
        } else if (gap != null && !(gap >= 0 && gap <= 1)) {
            fault = "--bounds must be from 0 to 1";
        } else if (epsilon != null && !(epsilon > 0 && epsilon < 1)) {
            fault = "--approx must be above 0 and below 1";
        } else if (seconds != null && (gap == null || !(seconds >= 0 && Double.isFinite(seconds)))) {
            fault = "--seconds goes with --bounds, and cannot be negative";
        }
        if (fault != null) {
            throw new ParameterException(command, fault);
        }
    }

    /** Returns whether every answer comes with its exact probability, and with nothing else. */
    boolean isPlain() {
        return min == null && gap == null && epsilon == null;
    }

    boolean hasMinimum() {
        return min != null;
    }

    /** Returns the number of columns that the function adds to those of the query. */
    int addedColumns() {
        return gap == null && epsilon == null ? 1 : 2;
    }

    /** Returns the expression for an answer's probability, or for the best guess at it. */
    String probability() {
        return gap == null ? "PROB" : "((LOW + HIGH) / 2)";
    }

    /** Returns the SELECT for the answers, with no order. An answer stays while its bounds allow it the minimum. */
    String select(String query, Connection connection) throws SQLException {
        String text = literal(query, connection);
        String call = "PROB_ANSWERS(" + text + ")";
        if (evidence != null) {
            call = "PROB_ANSWERS_GIVEN(" + text + ", " + literal(Script.evidence(evidence), connection) + ")";
        } else if (epsilon != null) {
            call = "PROB_ANSWERS_APPROX(" + text + ", " + epsilon + ", " + RISK + ")";
        } else if (gap != null) {
            call = "PROB_BOUNDS(" + text + ", " + gap + ", " + Objects.requireNonNullElse(seconds, DEFAULT_SECONDS)
                    + ")";
        }
        // An answer of 0.3 may be computed as 0.29999999999999993, and is printed as 0.3.
        return "SELECT * FROM " + call
                + (min == null ? "" : " WHERE " + (gap == null ? "PROB" : "HIGH") + " >= " + min * (1 - NOISE));
    }

    /** Returns whether a row of the result has bounds that are further apart than was asked. */
    boolean isTooWide(List<@Nullable Object> row) {
        return gap != null
                && row.get(row.size() - 2) instanceof Double low
                && row.get(row.size() - 1) instanceof Double high
                && high - low > gap + NOISE;
    }

    private static String literal(String query, Connection connection) throws SQLException {
        return "'" + Keywords.quoteUser(query, connection).replace("'", "''") + "'";
    }
}
