package org.h2prob.internal.functions;

import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2.value.Value;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueDouble;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.ResultTable;
import org.h2prob.lineage.internal.AnswerBounds;
import org.h2prob.lineage.internal.Answers;
import org.h2prob.lineage.internal.Evidence;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.jspecify.annotations.Nullable;

/** The functions that give the probability of a query or of each of its answers: exact, conditional, bounded or estimated. */
public final class ProbabilityFunctions {
    private static final String PROB = "PROB";
    private static final String EXACT = "EXACT";
    private static final String LOW = "LOW";
    private static final String HIGH = "HIGH";

    private ProbabilityFunctions() {}

    public static @Nullable Double probability(Call call, @Nullable String sql, Value[] values) {
        if (sql == null) {
            return null;
        }
        BoundQuery query = call.bind(sql, values);
        return query.inference().value(query.prepared());
    }

    public static @Nullable Double logarithm(Call call, @Nullable String sql, Value[] values) {
        if (sql == null) {
            return null;
        }
        BoundQuery query = call.bind(sql, values);
        return query.inference()
                .probability(query.prepared(), Precision.LOGARITHM)
                .log();
    }

    public static @Nullable Double given(Call call, @Nullable String sql, @Nullable String evidence, Value[] values) {
        if (sql == null || evidence == null) {
            return null;
        }
        Value[] own = call.valuesOf(sql, values);
        Value[] rest = Arrays.copyOfRange(values, own.length, values.length);
        call.pinTogether(sql, own, evidence, rest);
        BoundQuery query = call.bind(sql, own);
        BoundQuery known = call.bind(evidence, rest);
        return query.inference().probabilityGiven(query.prepared(), new Evidence(known.prepared(), known.database()));
    }

    public static @Nullable Double estimate(
            Call call, @Nullable String sql, @Nullable Double epsilon, @Nullable Double delta, Value[] values) {
        if (sql == null) {
            return null;
        }
        double error = fraction("epsilon", epsilon);
        double risk = fraction("delta", delta);
        BoundQuery query = call.bind(sql, values);
        return query.inference().approximate(query.prepared(), error, risk);
    }

    public static ResultTable answers(Call call, @Nullable String sql, Value[] values) {
        ResultTable table = call.table(sql, values, List.of(PROB)).column(PROB, Types.DOUBLE);
        if (sql != null && !call.isColumnList()) {
            BoundQuery query = call.bindAnswers(sql, values);
            fill(table, query, query.inference().answers(query.prepared()), false);
        }
        return table;
    }

    public static ResultTable answersGiven(Call call, @Nullable String sql, @Nullable String evidence, Value[] values) {
        Value[] own = sql == null ? values : call.valuesOf(sql, values);
        ResultTable table = call.table(sql, own, List.of(PROB)).column(PROB, Types.DOUBLE);
        if (sql != null && evidence != null && !call.isColumnList()) {
            Value[] rest = Arrays.copyOfRange(values, own.length, values.length);
            call.pinTogether(sql, own, evidence, rest);
            BoundQuery query = call.bindAnswers(sql, own);
            BoundQuery known = call.bind(evidence, rest);
            fill(
                    table,
                    query,
                    query.inference().answersGiven(query.prepared(), new Evidence(known.prepared(), known.database())),
                    false);
        }
        return table;
    }

    public static ResultTable estimateAnswers(
            Call call, @Nullable String sql, @Nullable Double epsilon, @Nullable Double delta, Value[] values) {
        ResultTable table = call.table(sql, values, List.of(PROB, EXACT))
                .column(PROB, Types.DOUBLE)
                .column(EXACT, Types.BOOLEAN);
        if (sql != null && !call.isColumnList()) {
            double error = fraction("epsilon", epsilon);
            double risk = fraction("delta", delta);
            BoundQuery query = call.bindAnswers(sql, values);
            fill(table, query, query.inference().approximateAnswers(query.prepared(), error, risk), true);
        }
        return table;
    }

    public static ResultTable bounds(
            Call call, @Nullable String sql, @Nullable Double gap, @Nullable Double seconds, Value[] values) {
        ResultTable table = call.table(sql, values, List.of(LOW, HIGH))
                .column(LOW, Types.DOUBLE)
                .column(HIGH, Types.DOUBLE);
        if (sql == null || call.isColumnList()) {
            return table;
        }
        BoundQuery query = call.bindAnswers(sql, values);
        AnswerBounds bounds = bounds(query, gap, seconds);
        for (int i = 0; i < bounds.size(); i++) {
            table.add(row(
                    query, bounds.columns(), i, ValueDouble.get(bounds.lows()[i]), ValueDouble.get(bounds.highs()[i])));
        }
        return table;
    }

    /** Checks the arguments of {@code PROB_BOUNDS}, and returns the bounds of each answer. */
    public static AnswerBounds bounds(BoundQuery query, @Nullable Double gap, @Nullable Double seconds) {
        if (gap == null || !(gap >= 0 && gap <= 1)) {
            throw badNumber("gap", gap, "from 0 to 1");
        }
        if (seconds == null || !(seconds > 0)) {
            throw badNumber("seconds", seconds, "above 0");
        }
        return query.inference().bounds(query.prepared(), gap, seconds);
    }

    public static @Nullable String explain(Call call, @Nullable String sql, Value[] values) {
        if (sql == null) {
            return null;
        }
        try {
            BoundQuery query = call.bind(sql, values);
            BoundQuery answers = bindAnswersIfSupported(call, sql, values);
            List<String> tables = query.describeTables();
            return "Tables:   " + (tables.isEmpty() ? "none" : String.join("\n          ", tables)) + '\n'
                    + query.inference().explain(query.prepared())
                    + (answers == null ? "" : "\n\n" + explainAnswers(answers));
        } catch (LimitExceededException e) {
            return "Over the limits: " + e.getMessage();
        }
    }

    /** A query's columns may be beyond us where the question whether it has a row is not. */
    private static @Nullable BoundQuery bindAnswersIfSupported(Call call, String sql, Value[] values) {
        try {
            return call.bindAnswers(sql, values);
        } catch (UnsupportedQueryException unsupported) {
            return null;
        }
    }

    private static String explainAnswers(BoundQuery query) {
        return query.inference()
                .explainAnswers(
                        query.prepared(),
                        codes -> IntStream.range(0, codes.length)
                                .mapToObj(column ->
                                        query.value(column, codes[column]).getTraceSQL())
                                .collect(Collectors.joining(", ")));
    }

    private static double fraction(String name, @Nullable Double value) {
        if (value == null || !(value > 0 && value < 1)) {
            throw badNumber(name, value, "above 0 and below 1");
        }
        return value;
    }

    private static RuntimeException badNumber(String name, @Nullable Double value, String range) {
        return Problem.BAD_ARGUMENT.error(
                name + " is " + (value == null ? "NULL" : value) + ". Give a number " + range);
    }

    private static void fill(ResultTable table, BoundQuery query, Answers answers, boolean withExact) {
        for (int i = 0; i < answers.size(); i++) {
            Value probability = ValueDouble.get(answers.probabilities()[i]);
            table.add(
                    withExact
                            ? row(
                                    query,
                                    answers.columns(),
                                    i,
                                    probability,
                                    ValueBoolean.get(!answers.estimated().get(i)))
                            : row(query, answers.columns(), i, probability));
        }
    }

    /** Returns the values of an answer, and then our own. */
    private static Object[] row(BoundQuery query, int[][] columns, int answer, Value... ours) {
        Object[] row = new Object[columns.length + ours.length];
        Arrays.setAll(
                row, at -> at < columns.length ? query.value(at, columns[at][answer]) : ours[at - columns.length]);
        return row;
    }
}
