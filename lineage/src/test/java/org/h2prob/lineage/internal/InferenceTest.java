package org.h2prob.lineage.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.h2prob.lineage.internal.testing.NaiveEvaluator;
import org.h2prob.lineage.internal.testing.RandomQueries;
import org.junit.jupiter.api.Test;

class InferenceTest {
    private static RandomQueries random(long seed) {
        return new RandomQueries(seed, 7, EnumSet.allOf(RandomQueries.Feature.class));
    }

    private static Inference inference(MemoryDatabase database) {
        return new Inference(database, Settings.DEFAULT, Budget.standard());
    }

    @Property(tries = 500, seed = "1")
    void probabilitiesAreSumsOverWorlds(@ForAll long seed) {
        RandomQueries random = random(seed);
        MemoryDatabase database = random.database();
        PreparedQuery query = PreparedQuery.of(random.query());
        Map<List<Integer>, Double> expected = NaiveEvaluator.probabilities(query.view(), database);

        assertAnswers(inference(database).answers(query), expected, query);
        assertAnswers(inference(database).approximateAnswers(query, 0.1, 0.1), expected, query);
        AnswerLineages lineages = inference(database).lineages(query);
        assertThat(IntStream.range(0, lineages.size()).mapToObj(row -> NaiveEvaluator.tuple(lineages.columns(), row)))
                .containsExactlyInAnyOrderElementsOf(expected.keySet());

        double holds = worldsWhere(query, database).values().stream()
                .mapToDouble(p -> p)
                .sum();
        Bounds probability = inference(database).probability(query, Precision.LOGARITHM);
        assertThat(probability.value().doubleValue()).isCloseTo(holds, withinPercentage(1e-10));
        assertThat(probability.negate().value().doubleValue()).isCloseTo(1 - holds, withinPercentage(1e-10));
        assertThat(Math.exp(probability.log())).isCloseTo(holds, withinPercentage(1e-10));
        assertThat(inference(database).explain(query))
                .contains("Result:   " + probability.value().doubleValue());
    }

    @Property(tries = 300, seed = "2")
    void evidenceRestrictsTheWorlds(@ForAll long seed) {
        RandomQueries random = random(seed);
        MemoryDatabase database = random.database();
        PreparedQuery query = PreparedQuery.of(random.query());
        PreparedQuery evidence = PreparedQuery.of(random.query());
        Map<Integer, Double> worlds = worldsWhere(evidence, database);
        if (worlds.isEmpty()) {
            assertThatThrownBy(() -> inference(database).answersGiven(query, new Evidence(evidence, database)))
                    .isInstanceOf(ImpossibleEvidenceException.class);
            return;
        }
        double total = worlds.values().stream().mapToDouble(p -> p).sum();
        Map<List<Integer>, Double> expected = new HashMap<>();
        worlds.forEach((world, p) -> NaiveEvaluator.answers(query.view(), database, NaiveEvaluator.holdsIn(world))
                .forEach(answer -> expected.merge(answer, p / total, Double::sum)));
        assertAnswers(inference(database).answersGiven(query, new Evidence(evidence, database)), expected, query);

        worlds.keySet().retainAll(worldsWhere(query, database).keySet());
        double both = worlds.values().stream().mapToDouble(p -> p).sum();
        assertThat(inference(database).probabilityGiven(query, new Evidence(evidence, database)))
                .isCloseTo(both / total, withinPercentage(1e-10));
    }

    /** The count's summary is dropped for gates, since its rows are read again. Later runs are stopped on the way. */
    @Test
    void anAggregateGivesBackItsMemoryHoweverItEnds() {
        MemoryDatabase database = new MemoryDatabase();
        Scan rows = database.uncertain(
                "r",
                2,
                IntStream.range(0, 300)
                        .mapToObj(row -> new int[] {row / 3 + 1, row + 1})
                        .toList(),
                row -> 0.01);
        Aggregation.Aggregate count =
                new Aggregation.Aggregate(Aggregation.Kind.COUNT, Goal.NONE, false, 0, true, List.of());
        Relation counts = new Aggregation(View.of(rows), new int[] {0}, false, List.of(count));
        PreparedQuery query =
                PreparedQuery.of(new Datalog(rows).define("counts", counts).view("n : counts(x n), r(x _)"));
        long limit = 1 << 24;
        AtomicInteger checks = new AtomicInteger();
        AtomicInteger stopAt = new AtomicInteger();
        Budget budget = Budget.of(limit, 1, () -> {
            if (checks.incrementAndGet() == stopAt.get()) {
                throw new CancellationException();
            }
        });
        try (Budget call = budget.scope()) {
            assertThat(new Inference(database, Settings.DEFAULT, call)
                            .answers(query)
                            .size())
                    .isEqualTo(3);
        }
        assertThat(budget.allows(limit)).isTrue();
        for (int stop = checks.get(); stop > 0; stop = stop * 3 / 4) {
            checks.set(0);
            stopAt.set(stop);
            try (Budget call = budget.scope()) {
                assertThatThrownBy(() -> new Inference(database, Settings.DEFAULT, call).answers(query))
                        .isInstanceOf(CancellationException.class);
            }
            assertThat(budget.allows(limit)).as("stopped at check %d", stop).isTrue();
        }
    }

    private static Map<Integer, Double> worldsWhere(PreparedQuery query, MemoryDatabase database) {
        Map<Integer, Double> worlds = NaiveEvaluator.worlds(database);
        worlds.keySet()
                .removeIf(world -> NaiveEvaluator.answers(query.view(), database, NaiveEvaluator.holdsIn(world))
                        .isEmpty());
        return worlds;
    }

    private static void assertAnswers(Answers answers, Map<List<Integer>, Double> expected, PreparedQuery query) {
        assertThat(answers.size()).as(query::text).isEqualTo(expected.size());
        assertThat(answers.estimated().isEmpty()).isTrue();
        for (int row = 0; row < answers.size(); row++) {
            assertThat(answers.probabilities()[row])
                    .as(query::text)
                    .isCloseTo(expected.get(NaiveEvaluator.tuple(answers.columns(), row)), withinPercentage(1e-10));
        }
    }
}
