package org.h2prob.lineage.internal.route.recursion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.Answers;
import org.h2prob.lineage.internal.Evidence;
import org.h2prob.lineage.internal.Inference;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.Settings;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.h2prob.lineage.internal.testing.NaiveEvaluator;
import org.junit.jupiter.api.Test;

class RecursionTest {
    /** Seeds, each followed by its steps, over links e, two-way links l, nodes u that fail, and certain links c. */
    private static final String[][] RECURSIONS = {
        {"x : x=1", "y : r(x), e(x y)"},
        {"x : x=1", "y : r(x), l(x y)"},
        {"x : u(x)", "y : r(x), l(x y)"},
        {"x : x=1, u(x)", "y : r(x), l(x y), u(y)"},
        {"x : x=2", "y : r(x), l(x y), !u(y)"},
        {"x : x=1", "y : r(x), u(x), l(x y)"},
        {"x : u(x)", "y : r(x), e(x y)", "y : r(x), c(x y)"},
        {"x : x=1", "y : r(x), l(x y)", "y : r(x), c(x y)", "y : r(x), c(y x)"},
        {"x : x=1", "z : r(x), l(x y), l(y z), x<>z"},
        {"x : x=1", "y : r(x), l(x y), x<y"},
        {"x : x=3", "y : r(x), l(x y), !s(y)"},
        {"x : s(x), u(x)", "y : r(x), e(y x)"},
        {"x : u(x)", "z : r(x), r(y), x<y, y<z, l(x z), l(y z)", "y : r(x), c(x y)"},
        {"x : u(x)", "y : r(x), r(z), l(x y), e(y z)"},
        {"x : s(x)", "y : r(x), r(z), x<>z, l(x y), l(z y)"},
        {"y : t(x y), x=1", "y : r(x), c(x y)"},
    };

    /** Steps that read t twice, of which the last three only look like the transitive rule. */
    private static final String[][] TRANSITIVE = {
        {"x z : t(x y), t(y z)"},
        {"x z : t(y z), t(x y)", "y x : t(x y)"},
        {"x z : t(x y), t(y z), c(x z)"},
        {"x z : t(x y), t(y z), x<y, y<z"},
        {"x z : t(x y), t(z y), x<y, y<z"},
    };

    /** Also over s, which is what 2 reaches, p and t, which are all paths, and h, which counts hops from 1 up to a limit. */
    private static final String[][] QUERIES = {
        {"x : r(x)"},
        {": r(x), x=4"},
        {": r(x), u(x)"},
        {": r(x), r(y), x=3, y=5"},
        {": r(x), r(y), e(x y)"},
        {": n(x), !r(x)"},
        {": u(x), !r(x)"},
        {"x : n(x), !r(x)"},
        {"x : r(x), s(x)"},
        {": r(x), x=5, s(y), y=4"},
        {"y : r(x), e(x y)", "y : u(y)"},
        {"x y : p(x y)"},
        {"y : p(x y), x=1"},
        {"x : p(x y), r(y)"},
        {"y : p(_ y)"},
        {"x y : t(x y)"},
        {"y : t(x y), x=2"},
        {"x : h(x _)"},
        {"x : h(x _)"},
        {"x : n(x), !h(x _)"},
    };

    @Property(tries = 400, seed = "1")
    void lineageHoldsInTheWorldsThatHaveTheAnswer(@ForAll long seed) {
        Network network = new Network(seed);
        PreparedQuery query = network.query();
        Budget budget = Budget.standard();
        RecursiveLineage draft = new RecursiveLineage(1000, rows -> true, budget);
        Table tuples = draft.add(Normaliser.normalise(query.view()), network.database);
        Lineage all = draft.resolve(
                Arrays.copyOf(tuples.labels(), tuples.size()),
                Circuit.TRUE,
                query.isMonotone(),
                network.database.distribution(),
                budget);
        int[] outputs = all.outputs();
        Lineage any = network.inference().lineage(query);
        FixedPoint direct = new FixedPoint(draft.draft, Arrays.copyOf(tuples.labels(), tuples.size()), budget);
        for (int world : network.someWorlds()) {
            long[] outcomes = new long[tuples.size()];
            direct.evaluate(
                    IntStream.range(0, 32).mapToLong(fact -> world >> fact & 1).toArray(), outcomes, 0);
            assertThat(IntStream.range(0, outcomes.length))
                    .allMatch(row -> all.circuit().withOutput(outputs[row]).evaluate(NaiveEvaluator.holdsIn(world))
                            == ((outcomes[row] & 1) != 0));
            IntPredicate present = NaiveEvaluator.holdsIn(world);
            Set<List<Integer>> expected = NaiveEvaluator.answers(query.view(), network.database, present);
            assertThat(IntStream.range(0, tuples.size())
                            .filter(row ->
                                    all.circuit().withOutput(outputs[row]).evaluate(present))
                            .mapToObj(row -> NaiveEvaluator.tuple(tuples.columns(), row)))
                    .containsExactlyInAnyOrderElementsOf(expected);
            assertThat(any.circuit().evaluate(present)).isEqualTo(!expected.isEmpty());
        }
    }

    @Property(tries = 200, seed = "2")
    void probabilitiesAreSumsOverWorlds(@ForAll long seed, @ForAll boolean withEvidence) {
        Network network = new Network(seed, 5, 6, 2);
        PreparedQuery query = network.query();
        PreparedQuery evidence = withEvidence ? network.query() : PreparedQuery.of(network.rules.view(": c(x y)"));
        Map<Integer, Double> worlds = NaiveEvaluator.worlds(network.database);
        worlds.keySet().removeIf(world -> network.answers(evidence, world).isEmpty());
        double total = worlds.values().stream().mapToDouble(p -> p).sum();
        Map<List<Integer>, Double> expected = new HashMap<>();
        worlds.forEach((world, p) ->
                network.answers(query, world).forEach(answer -> expected.merge(answer, p / total, Double::sum)));
        expected.values().removeIf(p -> p == 0);
        if (total > 0) {
            Inference inference = network.inference();
            Answers answers = withEvidence
                    ? inference.answersGiven(query, new Evidence(evidence, network.database))
                    : inference.answers(query);
            assertThat(answers.size()).isEqualTo(expected.size());
            for (int row = 0; row < answers.size(); row++) {
                assertThat(answers.probabilities()[row])
                        .isCloseTo(expected.get(NaiveEvaluator.tuple(answers.columns(), row)), withinPercentage(1e-9));
            }
        }
    }

    @Property(tries = 6, seed = "3")
    void graphTooWideToCompileStillHasItsLineage(@ForAll long seed) {
        Random random = new Random(seed);
        MemoryDatabase database = new MemoryDatabase();
        List<int[]> links = Stream.generate(() -> random.ints(2, 1, 41).toArray())
                .limit(300)
                .toList();
        Datalog rules = twoWay(database.uncertain("e", 2, links, row -> 0.5))
                .recursion("r", "x : x=1", random.nextBoolean() ? "y : r(x), l(x y)" : "y : r(x), e(x y)");
        View query = rules.view(random.nextBoolean() ? ": r(x), x=2" : ": e(x y), !r(x)");
        Circuit lineage = inference(database).lineage(PreparedQuery.of(query)).circuit();
        for (int i = 0; i < 20; i++) {
            double density = 0.4 * random.nextDouble();
            double[] draws = random.doubles(links.size()).toArray();
            IntPredicate present = fact -> draws[fact] < density;
            assertThat(lineage.evaluate(present))
                    .isEqualTo(!NaiveEvaluator.answers(query, database, present).isEmpty());
        }
    }

    @Test
    void everyNodeOfALongRingComesFromSharedPasses() {
        int size = 20_000;
        double p = 0.9999;
        MemoryDatabase database = new MemoryDatabase();
        List<int[]> ring = IntStream.range(0, size)
                .mapToObj(i -> new int[] {i + 1, (i + 1) % size + 1})
                .toList();
        Datalog rules = twoWay(database.uncertain("e", 2, ring, row -> p), database.certain("n", 1, ring))
                .recursion("r", "x : x=1", "y : r(x), l(x y)");
        Answers answers = inference(database).answers(PreparedQuery.of(rules.view("x : r(x)")));
        assertThat(answers.size()).isEqualTo(size);
        for (int row = 0; row < size; row++) {
            int distance = answers.columns()[0][row] - 1;
            assertThat(answers.probabilities()[row])
                    .isCloseTo(
                            Math.pow(p, distance) + Math.pow(p, size - distance) - Math.pow(p, size),
                            withinPercentage(1e-7));
        }
        double connected = Math.pow(p, size) + size * Math.pow(p, size - 1) * (1 - p);
        View cutOff = rules.view(": n(x), !r(x)");
        assertThat(inference(database)
                        .probability(PreparedQuery.of(cutOff), Precision.LOGARITHM)
                        .negate()
                        .value()
                        .doubleValue())
                .isCloseTo(connected, withinPercentage(1e-7));
    }

    /** Each triangle hangs from a corner of another, so a corner is reached through its triangle alone. */
    @Test
    void treeOfTrianglesWithNodesThatFailIsNarrow() {
        int size = 2047;
        List<int[]> links = new ArrayList<>();
        for (int top = 1; 2 * top < size; top++) {
            links.addAll(
                    List.of(new int[] {top, 2 * top}, new int[] {top, 2 * top + 1}, new int[] {2 * top, 2 * top + 1}));
        }
        List<int[]> nodes = IntStream.rangeClosed(1, size)
                .mapToObj(node -> new int[] {node})
                .toList();
        MemoryDatabase database = new MemoryDatabase();
        Datalog rules = twoWay(
                        database.uncertain("e", 2, links, row -> 0.9), database.uncertain("u", 1, nodes, row -> 0.8))
                .recursion("r", "x : x=1, u(x)", "y : r(x), l(x y), u(y)");
        Answers answers = inference(database).answers(PreparedQuery.of(rules.view("x : r(x)")));
        assertThat(answers.size()).isEqualTo(size);
        double step = 0.8 * (0.9 + 0.1 * 0.9 * 0.8 * 0.9);
        for (int row = 0; row < size; row++) {
            int depth = 31 - Integer.numberOfLeadingZeros(answers.columns()[0][row]);
            assertThat(answers.probabilities()[row]).isCloseTo(0.8 * Math.pow(step, depth), withinPercentage(1e-9));
        }
    }

    /** Over one-way links, that every node is reached needs the pass back down. */
    @Test
    void everyNodeOfAChainWithLinksEachWayIsReached() {
        List<int[]> links = new ArrayList<>();
        IntStream.range(1, 3000)
                .forEach(node -> links.addAll(List.of(new int[] {node, node + 1}, new int[] {node + 1, node})));
        MemoryDatabase database = new MemoryDatabase();
        Datalog rules = new Datalog(database.uncertain("e", 2, links, row -> 0.9999), database.certain("n", 1, links))
                .recursion("r", "x : x=1500", "y : r(x), e(x y)");
        PreparedQuery cutOff = PreparedQuery.of(rules.view(": n(x), !r(x)"));
        assertThat(inference(database)
                        .probability(cutOff, Precision.LOGARITHM)
                        .negate()
                        .value()
                        .doubleValue())
                .isCloseTo(Math.pow(0.9999, 2999), withinPercentage(1e-9));
    }

    /** A dense core is connected all but surely, so each node that hangs from it has the probability of its link. */
    @Test
    void graphOfAnyWidthIsSampled() {
        List<int[]> links = new ArrayList<>();
        IntStream.rangeClosed(1, 10).forEach(node -> links.add(new int[] {node, 200 + node}));
        IntStream.rangeClosed(1, 130).forEach(a -> IntStream.range(1, a).forEach(b -> links.add(new int[] {a, b})));
        MemoryDatabase database = new MemoryDatabase();
        Datalog rules = twoWay(database.uncertain("e", 2, links, row -> row < 10 ? row / 10.0 : 0.5))
                .recursion("r", "x : x=1", "y : r(x), l(x y)");
        database.block(0.1, 4, 5);
        PreparedQuery query = PreparedQuery.of(rules.view("x : r(x)"));
        assertThatThrownBy(() -> inference(database).answers(query)).hasMessageContaining("PROB_ANSWERS_APPROX");
        Answers answers = inference(database).approximateAnswers(query, 0.1, 1e-4);
        assertThat(answers.size()).isEqualTo(139);
        for (int row = 0; row < answers.size(); row++) {
            int node = answers.columns()[0][row];
            assertThat(answers.probabilities()[row])
                    .isCloseTo(node > 200 ? (node - 201) / 10.0 : 1, withinPercentage(10));
        }
        assertThat(inference(database)
                        .approximate(PreparedQuery.of(rules.view(": r(x), r(y), x=205, y=207")), 0.1, 1e-4))
                .isCloseTo(0.4 * 0.6, withinPercentage(10));
    }

    @Test
    void conditionOnACopiedColumnLimitsWhatIsDerived() {
        MemoryDatabase database = new MemoryDatabase();
        List<int[]> chain = IntStream.rangeClosed(1, 1000)
                .mapToObj(i -> new int[] {i, i + 1})
                .toList();
        Datalog rules = new Datalog(database.uncertain("e", 2, chain, row -> 0.999))
                .recursion("p", "x y : e(x y)", "x z : p(x y), e(y z)");
        Inference inference = new Inference(database, new Settings(Method.BY_COST, 2000, 1, 0), Budget.standard());
        assertThat(inference.value(PreparedQuery.of(rules.view(": p(x y), x=1, y=1001"))))
                .isCloseTo(Math.pow(0.999, 1000), withinPercentage(1e-7));
        assertThatThrownBy(() -> inference.answers(PreparedQuery.of(rules.view("x y : p(x y)"))))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("recursion p")
                .hasMessageContaining("2000");
    }

    @Test
    void recursionNearItsSeedReadsLittleOfALargeTable() {
        MemoryDatabase database = new MemoryDatabase();
        List<int[]> pairs = IntStream.rangeClosed(1, 50_000)
                .mapToObj(i -> new int[] {2 * i - 1, 2 * i})
                .toList();
        Datalog rules =
                twoWay(database.uncertain("e", 2, pairs, row -> 0.25)).recursion("r", "x : x=1", "y : r(x), l(x y)");
        assertThat(inference(database).value(PreparedQuery.of(rules.view(": r(x), x=2"))))
                .isEqualTo(0.25);
        assertThat(database.rowsRead()).isLessThan(10);
    }

    @Test
    void limitOnHopsThatCutsOffNoPathAddsNoWidth() {
        int size = 200;
        MemoryDatabase database = new MemoryDatabase();
        List<int[]> ring = IntStream.range(0, size)
                .mapToObj(i -> new int[] {i + 1, (i + 1) % size + 1})
                .toList();
        Datalog rules = twoWay(database.uncertain("e", 2, ring, row -> 0.99), database.certain("k", 2, counts(size)))
                .recursion("h", "x i : x=1, i=1", "y j : h(x i), k(i j), l(x y)");
        assertThat(inference(database)
                        .probability(PreparedQuery.of(rules.view(": h(x _), x=2")), Precision.LOGARITHM)
                        .negate()
                        .value()
                        .doubleValue())
                .isCloseTo(0.01 * (1 - Math.pow(0.99, size - 1)), withinPercentage(1e-9));
    }

    private static List<int[]> counts(int hops) {
        return IntStream.rangeClosed(1, hops)
                .mapToObj(i -> new int[] {i, i + 1})
                .toList();
    }

    private static Datalog twoWay(Scan... scans) {
        return new Datalog(scans).define("l", "x y : e(x y)", "x y : e(y x)");
    }

    private static Inference inference(MemoryDatabase database) {
        return new Inference(database, Settings.DEFAULT, Budget.standard());
    }

    /** A random network with a random recursion r on it. */
    private static final class Network {
        final MemoryDatabase database = new MemoryDatabase();
        final Datalog rules;
        private final Random random;

        Network(long seed) {
            this(seed, 6 + (int) (seed & 7), 10 + (int) (seed & 15), 5);
        }

        Network(long seed, int nodes, int links, int failing) {
            random = new Random(new SplittableRandom(seed).nextLong());
            rules = twoWay(
                    database.uncertain(
                            "e",
                            2,
                            rows(links, 2, nodes),
                            row -> row == 1 ? random.nextInt(3) / 2.0 : (1 + random.nextInt(4)) / 8.0),
                    database.uncertain("u", 1, rows(failing, 1, nodes), row -> 0.75),
                    database.certain("c", 2, rows(3, 2, nodes)),
                    database.certain("k", 2, counts(1 + random.nextInt(nodes))),
                    database.certain(
                            "n",
                            1,
                            IntStream.rangeClosed(1, nodes)
                                    .mapToObj(node -> new int[] {node})
                                    .toList()));
            if (links < 10 && random.nextInt(3) == 0) {
                double[] probabilities = database.distribution().probabilities();
                database.block(1 - probabilities[0] - probabilities[3], 0, 3);
            }
            database.pretendRows(random.nextInt(3) == 0 ? 20_000 : 0);
            String step = random.nextBoolean() ? "l(y z)" : "e(y z)";
            rules.recursion("s", "x : x=2", "z : s(y), " + step)
                    .recursion("p", "y z : " + step, "x z : p(x y), " + step);
            rules.recursion("h", "x i : x=1, i=1", "z j : h(y i), k(i j), " + step);
            rules.recursion("t", "y z : " + step, TRANSITIVE[random.nextInt(TRANSITIVE.length)]);
            String[] recursion = RECURSIONS[random.nextInt(RECURSIONS.length)];
            rules.recursion("r", recursion[0], Arrays.copyOfRange(recursion, 1, recursion.length));
        }

        PreparedQuery query() {
            return PreparedQuery.of(rules.view(QUERIES[random.nextInt(QUERIES.length)]));
        }

        Inference inference() {
            return RecursionTest.inference(database);
        }

        Set<List<Integer>> answers(PreparedQuery query, int world) {
            return NaiveEvaluator.answers(query.view(), database, NaiveEvaluator.holdsIn(world));
        }

        int[] someWorlds() {
            return IntStream.range(0, 8)
                    .map(i -> random.nextInt() | (i % 2 == 0 ? 0 : random.nextInt()))
                    .toArray();
        }

        private List<int[]> rows(int count, int arity, int nodes) {
            return Stream.generate(() -> random.ints(arity, 1, nodes + 1).toArray())
                    .limit(count)
                    .toList();
        }
    }

    /** Node 13 hangs from a dense core by two rare links, and 15 from 13 by a rare one and a common one in a row. */
    @Test
    void rareAnswersAreSampledGivenTheirCuts() {
        List<int[]> links =
                new ArrayList<>(List.of(new int[] {2, 13}, new int[] {3, 13}, new int[] {13, 14}, new int[] {14, 15}));
        IntStream.rangeClosed(1, 12).forEach(a -> IntStream.range(1, a).forEach(b -> links.add(new int[] {a, b})));
        double[] first = {1e-9, 3e-9, 1e-20, 0.5};
        MemoryDatabase database = new MemoryDatabase();
        Datalog rules = twoWay(database.uncertain("e", 2, links, row -> row < first.length ? first[row] : 0.2))
                .recursion("r", "x : x=1", "y : r(x), l(x y)");
        View query = rules.view("x : r(x)");
        RecursiveLineage draft = new RecursiveLineage(1000, rows -> true, Budget.standard());
        Table tuples = draft.add(Normaliser.normalise(query), database);

        double[] estimates = draft.estimate(
                Arrays.copyOf(tuples.labels(), tuples.size()),
                true,
                database.distribution(),
                new Guarantee(0.05, 1e-4, 1_000_000),
                0);

        Answers exact = inference(database).answers(PreparedQuery.of(query));
        assertThat(exact.size()).isEqualTo(15);
        IntStream.range(0, 15)
                .forEach(row -> assertThat(estimates[row]).isCloseTo(exact.probabilities()[row], withinPercentage(5)));
    }
}
