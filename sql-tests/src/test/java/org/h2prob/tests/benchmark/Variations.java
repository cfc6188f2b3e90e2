package org.h2prob.tests.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.CompiledQuery;
import org.h2prob.Fact;
import org.h2prob.H2Prob;
import org.h2prob.tests.Session;
import org.h2prob.tests.benchmark.Comparison.Timing;
import org.h2prob.tests.cases.Step;

/** Other queries and questions on the workloads' tables, each beside the workload's own query. */
final class Variations {
    private static final String SMALL_STRIP = "strip-2x25000";
    private static final String LARGE_STRIP = "strip-2x250000";

    private interface Variation {
        void run(Session session, Workload workload) throws SQLException;
    }

    private Variations() {}

    static List<Comparison> comparisons() {
        List<Comparison> all = new ArrayList<>();
        all.add(new Comparison("ten-times-the-rows", SMALL_STRIP, 13, () -> {
            double baselineMillis = timeAlone(Workload.named(SMALL_STRIP));
            return new Timing(timeAlone(Workload.named(LARGE_STRIP)), baselineMillis);
        }));
        all.add(beside("every-answer", LARGE_STRIP, 5, Variations::everyAnswer));
        for (String name :
                List.of(LARGE_STRIP, "strip-16x200", "pairs-4x50000", "hub-1000000", "safe-700x700", "theta-500000")) {
            all.add(beside("not-" + name, name, 2, Variations::negation));
        }
        all.add(beside(
                "question-facts",
                SMALL_STRIP,
                5,
                (session, workload) -> assertThat(
                                session.number("SELECT COUNT(*) FROM PROB_FACTS(?)", workload.query()))
                        .isEqualTo(124_998)));
        all.add(beside(
                "question-best-world",
                SMALL_STRIP,
                5,
                (session, workload) -> assertThat(
                                session.number("SELECT MAX(WORLD) FROM PROB_TOP_WORLDS(?, 1)", workload.query()))
                        .isOne()));
        all.add(beside(
                "question-samples",
                SMALL_STRIP,
                5,
                (session, workload) -> assertThat(
                                session.number("SELECT MAX(WORLD) FROM PROB_SAMPLE(?, 10, 1)", workload.query()))
                        .isEqualTo(10)));
        all.add(beside(
                "question-facts-java",
                SMALL_STRIP,
                5,
                (session, workload) ->
                        assertThat(compile(session, workload).impacts()).hasSize(124_998)));
        all.add(beside(
                "question-best-world-java",
                SMALL_STRIP,
                5,
                (session, workload) -> assertThat(
                                compile(session, workload).topWorlds().findFirst())
                        .isPresent()));
        all.add(beside(
                "question-samples-java",
                SMALL_STRIP,
                5,
                (session, workload) -> assertThat(
                                compile(session, workload).samples(1).limit(10).toList())
                        .hasSize(10)));
        all.add(new Comparison("what-if", "a compilation", 0.2, Variations::whatIf));
        return all;
    }

    private static Comparison beside(String name, String workloadName, double target, Variation variation) {
        return new Comparison(name, "PROB on " + workloadName, target, () -> {
            Workload workload = Workload.named(workloadName);
            try (Session session = workload.load()) {
                return Timing.of(() -> workload.time(Step.Kind.QUERY, session), () -> variation.run(session, workload));
            }
        });
    }

    private static CompiledQuery compile(Session session, Workload workload) throws SQLException {
        return H2Prob.compile(session.connection(), workload.query());
    }

    private static Timing whatIf() throws SQLException {
        Workload workload = Workload.named(SMALL_STRIP);
        try (Session session = workload.load()) {
            CompiledQuery[] query = new CompiledQuery[1];
            double baselineMillis = Timing.time(() -> query[0] = compile(session, workload));
            Fact fact = query[0].facts().get(0);
            double millis = Timing.time(() ->
                    assertThat(query[0].withProbability(fact, 1).probability()).isGreaterThan(workload.probability()));
            return new Timing(millis, baselineMillis);
        }
    }

    private static double timeAlone(Workload workload) throws SQLException {
        try (Session session = workload.load()) {
            return workload.time(Step.Kind.QUERY, session);
        }
    }

    private static void everyAnswer(Session session, Workload workload) throws SQLException {
        String query = workload.query().replace("SELECT 1", "SELECT r.x");
        assertThat(session.number("SELECT COUNT(*) FROM PROB_ANSWERS(?)", query))
                .isEqualTo(250_000);
    }

    private static void negation(Session session, Workload workload) throws SQLException {
        assertThat(session.prob("SELECT 1 WHERE NOT EXISTS (" + workload.query() + ")"))
                .isCloseTo(1 - workload.probability(), within(1e-9));
    }
}
