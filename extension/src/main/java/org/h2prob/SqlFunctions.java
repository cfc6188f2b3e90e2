package org.h2prob;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.h2.value.Value;
import org.h2prob.internal.functions.ProbabilityFunctions;
import org.h2prob.internal.functions.SimulationFunctions;
import org.h2prob.internal.functions.StatisticFunctions;
import org.h2prob.internal.functions.WorldFunctions;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.Exclusion;
import org.jspecify.annotations.Nullable;

/**
 * The methods behind the SQL functions, for H2 to call. {@code docs/sql.md} describes the functions.
 *
 * <p>Databases store the names of this class and its methods, so they never change. No alias may be declared
 * DETERMINISTIC, or H2 would keep a result after the data has changed.
 */
public final class SqlFunctions {
    private SqlFunctions() {}

    /** {@code PROB}. */
    public static @Nullable Double prob(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.<@Nullable Double>run(connection, call -> ProbabilityFunctions.probability(call, query, values));
    }

    /** {@code PROB()} with no argument, in a SELECT with GROUP BY. */
    public static double prob(Connection connection) throws SQLException {
        return Call.run(connection, Call::groupProbability);
    }

    /** {@code PROB_LOG}. */
    public static @Nullable Double probLog(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.<@Nullable Double>run(connection, call -> ProbabilityFunctions.logarithm(call, query, values));
    }

    /** {@code PROB_GIVEN}. */
    public static @Nullable Double probGiven(
            Connection connection, @Nullable String query, @Nullable String evidence, Value... values)
            throws SQLException {
        return Call.<@Nullable Double>run(
                connection, call -> ProbabilityFunctions.given(call, query, evidence, values));
    }

    /** {@code PROB_APPROX}. */
    public static @Nullable Double probApprox(
            Connection connection,
            @Nullable String query,
            @Nullable Double epsilon,
            @Nullable Double delta,
            Value... values)
            throws SQLException {
        return Call.<@Nullable Double>run(
                connection, call -> ProbabilityFunctions.estimate(call, query, epsilon, delta, values));
    }

    /** {@code PROB_ANSWERS}. */
    public static ResultSet probAnswers(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.rows(
                connection, call -> ProbabilityFunctions.answers(call, query, values), values, "answers", query);
    }

    /** {@code PROB_ANSWERS_GIVEN}. */
    public static ResultSet probAnswersGiven(
            Connection connection, @Nullable String query, @Nullable String evidence, Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> ProbabilityFunctions.answersGiven(call, query, evidence, values),
                values,
                "given",
                query,
                evidence);
    }

    /** {@code PROB_ANSWERS_APPROX}. */
    public static ResultSet probAnswersApprox(
            Connection connection,
            @Nullable String query,
            @Nullable Double epsilon,
            @Nullable Double delta,
            Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> ProbabilityFunctions.estimateAnswers(call, query, epsilon, delta, values),
                values,
                "approx",
                query,
                epsilon,
                delta);
    }

    /** {@code PROB_BOUNDS}. */
    public static ResultSet probBounds(
            Connection connection,
            @Nullable String query,
            @Nullable Double gap,
            @Nullable Double seconds,
            Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> ProbabilityFunctions.bounds(call, query, gap, seconds, values),
                values,
                "bounds",
                query,
                gap,
                seconds);
    }

    /** {@code PROB_EXPECTED}. */
    public static ResultSet probExpected(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> StatisticFunctions.table(call, query, StatisticFunctions.Moment.MEAN, values),
                values,
                "expected",
                query);
    }

    /** {@code PROB_STDDEV}. */
    public static ResultSet probStddev(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> StatisticFunctions.table(call, query, StatisticFunctions.Moment.DEVIATION, values),
                values,
                "stddev",
                query);
    }

    /** {@code PROB_EXPLAIN}. */
    public static @Nullable String probExplain(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.<@Nullable String>run(connection, call -> ProbabilityFunctions.explain(call, query, values));
    }

    /** {@code PROB_WORLDS}. */
    public static ResultSet probWorlds(
            Connection connection, @Nullable String query, @Nullable Long max, Value... values) throws SQLException {
        return Call.rows(
                connection, call -> WorldFunctions.worlds(call, query, max, values), values, "worlds", query, max);
    }

    /** {@code PROB_TOP_WORLDS}. */
    public static ResultSet probTopWorlds(
            Connection connection, @Nullable String query, @Nullable Long k, Value... values) throws SQLException {
        return Call.rows(
                connection, call -> WorldFunctions.topWorlds(call, query, k, values), values, "topWorlds", query, k);
    }

    /** {@code PROB_SAMPLE}. */
    public static ResultSet probSample(
            Connection connection, @Nullable String query, @Nullable Long n, @Nullable Long seed, Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> WorldFunctions.samples(call, query, n, seed, values),
                values,
                "samples",
                query,
                n,
                seed);
    }

    /** {@code PROB_SIMULATE}. */
    public static ResultSet probSimulate(
            Connection connection, @Nullable String query, @Nullable Long n, @Nullable Long seed, Value... values)
            throws SQLException {
        return Call.rows(
                connection,
                call -> SimulationFunctions.table(call, query, n, seed, values),
                values,
                "simulate",
                query,
                n,
                seed);
    }

    /** {@code PROB_WITNESSES}. */
    public static ResultSet probWitnesses(
            Connection connection, @Nullable String query, @Nullable Long k, Value... values) throws SQLException {
        return Call.rows(
                connection, call -> WorldFunctions.witnesses(call, query, k, values), values, "witnesses", query, k);
    }

    /** {@code PROB_FACTS}. */
    public static ResultSet probFacts(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.rows(connection, call -> WorldFunctions.facts(call, query, values), values, "facts", query);
    }

    /** {@code PROB_SHAPLEY}. */
    public static ResultSet probShapley(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.rows(connection, call -> WorldFunctions.shapley(call, query, values), values, "shapley", query);
    }

    /** {@code PROB_COUNT}. */
    public static @Nullable BigDecimal probCount(Connection connection, @Nullable String query, Value... values)
            throws SQLException {
        return Call.<@Nullable BigDecimal>run(connection, call -> WorldFunctions.count(call, query, values));
    }

    /** {@code PROB_EXPORT}. */
    public static @Nullable String probExport(
            Connection connection, @Nullable String query, @Nullable String format, Value... values)
            throws SQLException {
        return Call.<@Nullable String>run(connection, call -> WorldFunctions.export(call, query, format, values));
    }

    /** {@code PROB_EXCLUSIVE}. */
    public static void probExclusive(Connection connection, @Nullable String table, @Nullable String... columns)
            throws SQLException {
        Exclusion.declare(connection, table, columns);
    }

    /** {@code PROB_INDEPENDENT}. */
    public static void probIndependent(Connection connection, @Nullable String table) throws SQLException {
        Exclusion.retract(connection, table);
    }
}
