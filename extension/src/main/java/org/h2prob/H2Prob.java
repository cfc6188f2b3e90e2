package org.h2prob;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.circuit.BlockIndex;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.internal.functions.ProbabilityFunctions;
import org.h2prob.internal.functions.SimulationFunctions;
import org.h2prob.internal.functions.StatisticFunctions;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.Call;
import org.h2prob.internal.h2.H2Version;
import org.h2prob.internal.h2.values.Meter;
import org.h2prob.lineage.internal.AnswerBounds;
import org.h2prob.lineage.internal.AnswerLineages;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.jspecify.annotations.Nullable;

/** Installs h2prob in a database, and compiles queries for use from Java. */
public final class H2Prob {
    private static final long BYTES_PER_ANSWER = 256;
    private static final long BYTES_PER_VALUE = 64;

    private H2Prob() {}

    /**
     * Adds the {@code PROBABILITY} domain and the SQL functions to the connection's current schema. It commits, needs
     * an administrator, and is safe to repeat.
     */
    public static void install(Connection connection) throws SQLException {
        H2Version.check();
        try (Statement statement = connection.createStatement()) {
            statement.execute("RUNSCRIPT FROM 'classpath:org/h2prob/install.sql'");
        }
    }

    /**
     * Reads the rows of a query and compiles the condition under which it returns a row.
     *
     * @param connection an embedded one, which the result does not need or keep
     * @param values of the query's parameters
     * @throws SQLException as the SQL functions do
     */
    public static CompiledQuery compile(Connection connection, String sql, @Nullable Object... values)
            throws SQLException {
        return Call.run(connection, call -> {
            BoundQuery query = call.bind(sql, call.connection().toValues(values));
            Lineage lineage = query.inference().lineage(query.prepared());
            OneHot encoding = OneHot.of(lineage, call.budget());
            CompiledLineage compiled = CompiledLineage.of(
                    encoding, query.prepared().isMonotone(), call.settings().method(), call.budget());
            DetachedRows rows = DetachedRows.read(
                    query, lineage.distribution(), Arrays.stream(encoding.rows().origins()), call.budget());
            return new CompiledQuery(compiled, rows);
        });
    }

    /**
     * Returns each row that a query may return, in no particular order. All data is read now, but an answer is compiled
     * only when it is first asked a question.
     *
     * @param connection an embedded one, which the result does not need or keep
     * @param values of the query's parameters
     * @throws SQLException as the SQL functions do
     */
    public static List<Answer> answers(Connection connection, String sql, @Nullable Object... values)
            throws SQLException {
        return Call.run(connection, call -> {
            BoundQuery query = call.bindAnswers(sql, call.connection().toValues(values));
            AnswerLineages lineages = query.inference().lineages(query.prepared());
            Distribution distribution = lineages.shared().distribution();
            BlockIndex blocks = new BlockIndex(distribution, call.budget());
            DetachedRows rows =
                    DetachedRows.read(query, distribution, IntStream.range(0, distribution.factCount()), call.budget());
            Meter meter = new Meter(call.budget());
            boolean monotone = query.prepared().isMonotone();
            List<Answer> answers = new ArrayList<>();
            for (int answer = 0; answer < lineages.size(); answer++) {
                meter.add(BYTES_PER_ANSWER + BYTES_PER_VALUE * lineages.columns().length);
                List<@Nullable Object> row = call.connection().toObjects(query.values(lineages.columns(), answer));
                Lineage lineage = lineages.lineage(answer);
                answers.add(new Answer(
                        row, new CompiledQuery(budget -> OneHot.of(lineage, blocks, budget), monotone, rows)));
            }
            return Collections.unmodifiableList(answers);
        });
    }

    /**
     * Returns each row that a query may return, in no particular order, with bounds on its probability. It is what {@code
     * PROB_BOUNDS} gives, and so works on data that is too wide for an exact answer.
     *
     * @param connection an embedded one, which the result does not need or keep
     * @param gap from 0 to 1: the work ends when no answer's bounds are further apart
     * @param seconds above 0: it ends at the latest about so long after the rows have been read and joined
     * @param values of the query's parameters
     * @throws SQLException as the SQL functions do
     */
    public static List<BoundedAnswer> bounds(
            Connection connection, String sql, double gap, double seconds, @Nullable Object... values)
            throws SQLException {
        return Call.run(connection, call -> {
            BoundQuery query = call.bindAnswers(sql, call.connection().toValues(values));
            AnswerBounds bounds = ProbabilityFunctions.bounds(query, gap, seconds);
            call.budget().reserve(bounds.size() * (BYTES_PER_ANSWER + BYTES_PER_VALUE * bounds.columns().length));
            return IntStream.range(0, bounds.size())
                    .mapToObj(answer -> new BoundedAnswer(
                            call.connection().toObjects(query.values(bounds.columns(), answer)),
                            bounds.lows()[answer],
                            bounds.highs()[answer]))
                    .toList();
        });
    }

    /**
     * Has H2 run any query that only reads in {@code n} random worlds, and returns the rows of each. They are the worlds
     * that {@code PROB_SIMULATE} numbers from 1 for the same seed.
     *
     * @param connection an embedded one, which the result does not need or keep
     * @param values of the query's parameters
     * @throws SQLException as the SQL functions do
     */
    public static List<List<List<@Nullable Object>>> simulate(
            Connection connection, String sql, int n, long seed, @Nullable Object... values) throws SQLException {
        return Call.run(
                connection,
                call -> SimulationFunctions.lists(
                        call, sql, n, seed, call.connection().toValues(values)));
    }

    /**
     * Returns a row for each possible group of an aggregate query, in no particular order, with each aggregate as its
     * mean: a {@link Double}, or null if it never has a value. It is what {@code PROB_EXPECTED} gives.
     *
     * @param connection an embedded one, which the result does not need or keep
     * @param values of the query's parameters
     * @throws SQLException as the SQL functions do
     */
    public static List<List<@Nullable Object>> expected(Connection connection, String sql, @Nullable Object... values)
            throws SQLException {
        return Call.run(
                connection,
                call -> StatisticFunctions.lists(
                        call,
                        sql,
                        StatisticFunctions.Moment.MEAN,
                        call.connection().toValues(values)));
    }

    /** As {@link #expected}, with standard deviations. It is what {@code PROB_STDDEV} gives. */
    public static List<List<@Nullable Object>> standardDeviations(
            Connection connection, String sql, @Nullable Object... values) throws SQLException {
        return Call.run(
                connection,
                call -> StatisticFunctions.lists(
                        call,
                        sql,
                        StatisticFunctions.Moment.DEVIATION,
                        call.connection().toValues(values)));
    }
}
