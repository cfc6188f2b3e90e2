package org.h2prob.lineage.internal.route.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.Answers;
import org.h2prob.lineage.internal.Inference;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.Settings;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.h2prob.lineage.internal.testing.NaiveEvaluator;
import org.h2prob.lineage.internal.testing.RandomQueries;
import org.junit.jupiter.api.Test;

class ProvenanceTest {
    private static final Settings INSTANCE = new Settings(Method.INSTANCE, 1000, 1000, 0);
    private static final Settings PLAN = new Settings(Method.PLAN, 1000, 1000, 0);
    private static final String[] PAIRS = {": e(x y), e(y z), x<>z", ": e(x y), e(x z), y<>z", ": e(x y), e(z y), x<>z"
    };

    private static Inference inference(MemoryDatabase database, Settings settings) {
        return new Inference(database, settings, Budget.standard());
    }

    /** The bag program and the circuit of random queries, Boolean and by answer, against every world. */
    @Property(tries = 600, seed = "1")
    void agreesWithEveryWorld(@ForAll long seed) {
        Set<RandomQueries.Feature> features = seed % 3 == 0
                ? EnumSet.of(RandomQueries.Feature.VIEWS, RandomQueries.Feature.NEGATION, RandomQueries.Feature.BLOCKS)
                : EnumSet.noneOf(RandomQueries.Feature.class);
        RandomQueries random = new RandomQueries(seed, 8, features);
        MemoryDatabase database = random.database();
        PreparedQuery query = PreparedQuery.of(random.query());
        Map<List<Integer>, Double> expected = NaiveEvaluator.probabilities(query.view(), database);
        Answers answers = inference(database, INSTANCE).answers(query);
        assertThat(answers.size()).as(query::text).isEqualTo(expected.size());
        for (int row = 0; row < answers.size(); row++) {
            assertThat(answers.probabilities()[row])
                    .as(query::text)
                    .isCloseTo(expected.get(NaiveEvaluator.tuple(answers.columns(), row)), withinPercentage(1e-10));
        }
        assertThat(inference(database, INSTANCE).value(query))
                .as(query::text)
                .isCloseTo(inference(database, PLAN).value(query), withinPercentage(1e-10));
    }

    /** Branching instances with loops and parallel edges, too large for brute force but full of joins. */
    @Property(tries = 300, seed = "2")
    void agreesWithThePlanOnNarrowGraphs(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 4 + random.nextInt(14);
        int[] parents = new int[size + 1];
        List<int[]> edges = new ArrayList<>();
        for (int vertex = 2; vertex <= size; vertex++) {
            parents[vertex] = 1 + random.nextInt(vertex - 1);
            for (int other :
                    new int[] {parents[vertex], parents[parents[vertex]], random.nextInt(6) == 0 ? vertex : 0}) {
                for (int copies = other == 0 ? 0 : random.nextInt(5) / 2; copies > 0; copies--) {
                    edges.add(random.nextBoolean() ? new int[] {vertex, other} : new int[] {other, vertex});
                }
            }
        }
        List<int[]> vertices =
                IntStream.rangeClosed(1, size).mapToObj(v -> new int[] {v}).toList();
        MemoryDatabase database = new MemoryDatabase();
        Datalog datalog = new Datalog(
                database.uncertain("e", 2, edges, row -> 0.4 * random.nextDouble()),
                database.uncertain("r", 1, vertices, row -> random.nextDouble()),
                database.certain("c", 2, edges.subList(0, edges.size() / 2)));
        PreparedQuery query = PreparedQuery.of(datalog.view(randomRule(random), randomRule(random)));
        double expected = inference(database, PLAN).value(query);
        assertThat(inference(database, INSTANCE).value(query))
                .as(query::text)
                .isCloseTo(expected, withinPercentage(1e-9));
        Answers fromCircuit = inference(database, INSTANCE).answers(query);
        assertThat(fromCircuit.size() == 0 ? 0 : fromCircuit.probabilities()[0])
                .as(query::text)
                .isCloseTo(expected, withinPercentage(1e-9));
    }

    private static String randomRule(Random random) {
        List<String> goals = new ArrayList<>();
        List<String> bound = new ArrayList<>(List.of("w"));
        for (String fresh : List.of("x", "y", "z").subList(0, 1 + random.nextInt(3))) {
            String old = bound.get(random.nextInt(bound.size()));
            goals.add((random.nextInt(5) == 0 ? "c(" : "e(")
                    + (random.nextBoolean() ? old + " " + fresh : fresh + " " + old) + ")");
            bound.add(fresh);
        }
        for (int extra = random.nextInt(3); extra > 0; extra--) {
            Collections.shuffle(bound, random);
            String a = bound.get(0);
            String b = bound.get(1);
            goals.add(List.of("r(" + a + ")", a + "<>" + b, a + "<>" + b, "e(" + a + " " + b + ")")
                    .get(random.nextInt(4)));
        }
        return ": " + String.join(", ", goals);
    }

    @Test
    void aGridWithEdgesInAnyDirectionTakesOneBitForEachRow() {
        Random random = new Random(1);
        List<int[]> edges = new ArrayList<>();
        for (int i = 1; i <= 10 * 60; i++) {
            for (int next : new int[] {i % 10 == 0 ? 0 : i + 1, i > 10 * 59 ? 0 : i + 10}) {
                if (next != 0) {
                    edges.add(random.nextBoolean() ? new int[] {i, next} : new int[] {next, i});
                }
            }
        }
        Collections.shuffle(edges, random);
        MemoryDatabase database = new MemoryDatabase();
        View pairs = new Datalog(database.uncertain("e", 2, edges, row -> 0.01)).view(PAIRS);
        assertThat(inference(database, Settings.DEFAULT).explain(PreparedQuery.of(pairs)))
                .contains("Route:    instance")
                .containsPattern("states of up to 1[01] bits");
    }

    @Test
    void aStarIsNotListed() {
        int leaves = 50_000;
        double p = 1e-5;
        List<int[]> edges =
                IntStream.range(0, leaves).mapToObj(i -> new int[] {1, i + 2}).toList();
        MemoryDatabase database = new MemoryDatabase();
        View pairs = new Datalog(database.uncertain("e", 2, edges, row -> p)).view(PAIRS);
        double atMostOne = Math.pow(1 - p, leaves) + leaves * p * Math.pow(1 - p, leaves - 1);
        assertThat(inference(database, INSTANCE).value(PreparedQuery.of(pairs)))
                .isCloseTo(1 - atMostOne, withinPercentage(1e-7));
    }
}
