package org.h2prob.lineage.internal.route.lifted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.Answers;
import org.h2prob.lineage.internal.Evidence;
import org.h2prob.lineage.internal.Inference;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.Settings;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.normal.Hierarchy;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.h2prob.lineage.internal.testing.NaiveEvaluator;
import org.h2prob.lineage.internal.testing.RandomQueries;
import org.h2prob.lineage.internal.worlds.CompiledLineage;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LiftedInferenceTest {
    private static final Precision PRECISION = Precision.LOGARITHM;

    /** Dalvi and Suciu's h₀ to h₃, each over variables of its own. */
    private static final String[] H = {"r(a), s(a b)", "s(c d), u(c d)", "u(e f), v(e f)", "v(g h), t(h)"};

    private static Inference inference(MemoryDatabase database, Method method) {
        return new Inference(database, Settings.DEFAULT.with(method), Budget.standard());
    }

    /** Returns the result of lifted inference, or null if it declines. */
    private static <R> @Nullable R unlessDeclined(Supplier<R> call) {
        try {
            return call.get();
        } catch (LimitExceededException declined) {
            assertThat(declined).hasMessageContaining("@PROB_METHOD");
            return null;
        }
    }

    private static double probability(Map<Integer, Double> worlds, IntPredicate holds) {
        return worlds.entrySet().stream()
                .filter(world -> holds.test(world.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    private static IntPredicate holds(View query, MemoryDatabase database) {
        return world -> !NaiveEvaluator.answers(query, database, NaiveEvaluator.holdsIn(world))
                .isEmpty();
    }

    @Test
    void anyQueryIsRightOrDeclined() {
        int answered = 0;
        for (int seed = 0; seed < 500; seed++) {
            RandomQueries random =
                    new RandomQueries(seed, 7, seed % 2 == 0 ? EnumSet.allOf(RandomQueries.Feature.class) : Set.of());
            MemoryDatabase database = random.database();
            PreparedQuery query = PreparedQuery.of(random.query());
            PreparedQuery evidence = PreparedQuery.of(random.query());
            answered += checkProbability(query, database) ? 1 : 0;
            checkAnswers(query, database);
            checkImportance(query, database);
            checkEvidence(query, evidence, database);
        }
        assertThat(answered).isGreaterThan(200);
    }

    private static boolean checkProbability(PreparedQuery query, MemoryDatabase database) {
        Bounds found = unlessDeclined(() -> inference(database, Method.LIFTED).probability(query, PRECISION));
        if (found != null) {
            Map<Integer, Double> worlds = NaiveEvaluator.worlds(database);
            IntPredicate holds = holds(query.view(), database);
            assertClose(found.holds().doubleValue(), probability(worlds, holds), query);
            assertClose(found.fails().doubleValue(), probability(worlds, holds.negate()), query);
        }
        return found != null;
    }

    private static void checkAnswers(PreparedQuery query, MemoryDatabase database) {
        Answers found = unlessDeclined(() -> inference(database, Method.LIFTED).answers(query));
        if (found != null) {
            Map<List<Integer>, Double> expected = NaiveEvaluator.probabilities(query.view(), database);
            assertThat(found.size()).as(query::text).isEqualTo(expected.size());
            for (int row = 0; row < found.size(); row++) {
                assertClose(
                        found.probabilities()[row], expected.get(NaiveEvaluator.tuple(found.columns(), row)), query);
            }
        }
    }

    private static void checkImportance(PreparedQuery query, MemoryDatabase database) {
        CompiledLineage found =
                unlessDeclined(() -> inference(database, Method.LIFTED).analyse(query));
        if (found != null) {
            CompiledLineage expected = inference(database, Method.PLAN).analyse(query);
            assertThat(found.facts()).as(query::text).isEqualTo(expected.facts());
            Importance own = found.importance(Budget.standard());
            Importance other = expected.importance(Budget.standard());
            for (int fact : found.facts()) {
                assertThat(own.influences()[fact]).as(query::text).isCloseTo(other.influences()[fact], within(1e-12));
                assertThat(own.posteriors()[fact]).as(query::text).isCloseTo(other.posteriors()[fact], within(1e-12));
            }
        }
    }

    private static void checkEvidence(PreparedQuery query, PreparedQuery evidence, MemoryDatabase database) {
        Map<Integer, Double> worlds = NaiveEvaluator.worlds(database);
        IntPredicate known = holds(evidence.view(), database);
        double total = probability(worlds, known);
        Double found = total == 0
                ? null
                : unlessDeclined(() ->
                        inference(database, Method.LIFTED).probabilityGiven(query, new Evidence(evidence, database)));
        if (found != null) {
            assertClose(found, probability(worlds, known.and(holds(query.view(), database))) / total, query);
        }
    }

    private static void assertClose(double found, double expected, PreparedQuery query) {
        assertThat(found).as(query::text).isCloseTo(expected, withinPercentage(1e-8));
    }

    static Stream<List<String>> safeQueries() {
        return Stream.of(
                // Q_J, Q_U, Q_V, Q_W and Q_9
                List.of(": r(a), s(a b), t(c), s(c d)"),
                List.of(": r(a), s(a b)", ": t(a), s(a b)"),
                List.of(": r(a), s(a b)", ": s(a b), t(b)", ": r(a), t(b)"),
                List.of(all(0, 1), all(0, 3), all(2, 3)),
                List.of(all(0, 3), all(1, 3), all(2, 3), all(0, 1, 2)),
                // These need ranking,
                List.of(": s(a b), s(b a)"),
                List.of(": s(a b), u(b a)", ": s(a b), u(a b)", ": u(a a), r(a)"),
                List.of(": w(a b c), w(b c a), w(c a b)"),
                // these shattering,
                List.of(": r(a), s(a b)", ": s(c b), t(b), c=2"),
                List.of(": r(a), s(a b), t(b), a=2"),
                List.of(": r(a), s(a b)", ": s(c b), t(b), few(c)"),
                List.of(all(0, 1), all(0, 3), all(2, 3), ": s(a b), t(b), a=1"),
                List.of(": r(a), s(a b), t(b), cross(a b)"),
                // these minimisation,
                List.of(": r(a), s(a b), t(b), r(c), s(c d)", ": s(a b), t(b)"),
                List.of(": s(a b), s(c b), s(c d), r(a)"),
                // and these have Q_V below a separator, a certain table, or negation.
                List.of(": s(z a), w(z a b)", ": w(z a b), u(z b)", ": s(z a), u(z b)"),
                List.of(": r(a), s(a b), sure(b)"),
                List.of(": r(a), s(a b)", ": s(a b), sure(b)", ": r(a), sure(b)"),
                List.of(": r(a), s(a b), !other()"));
    }

    private static String all(int... components) {
        return Arrays.stream(components).mapToObj(i -> H[i]).collect(Collectors.joining(", ", ": ", ""));
    }

    /** Has about the given share of all tuples over the values from 1 up to a bound. */
    private static PreparedQuery query(
            List<String> rules, MemoryDatabase database, int values, double share, DoubleSupplier probability) {
        Random random = new Random(rules.hashCode() + (long) (1000 * share));
        IntFunction<List<int[]>> rows = arity -> IntStream.range(0, (int) Math.pow(values, arity))
                .filter(tuple -> random.nextDouble() < share)
                .mapToObj(tuple -> IntStream.range(0, arity)
                        .map(column -> 1 + tuple / (int) Math.pow(values, column) % values)
                        .toArray())
                .toList();
        List<Scan> scans = new ArrayList<>();
        for (String table : List.of("r1", "t1", "s2", "u2", "v2", "w3")) {
            int arity = table.charAt(1) - '0';
            scans.add(database.uncertain(
                    table.substring(0, 1), arity, rows.apply(arity), row -> probability.getAsDouble()));
        }
        scans.add(database.certain("sure", 1, rows.apply(1)));
        scans.add(database.certain("few", 1, List.of(new int[] {1}, new int[] {3})));
        scans.add(database.certain(
                "cross",
                2,
                rows.apply(2).stream().filter(row -> row[0] == 1 || row[1] == 2).toList()));
        return PreparedQuery.of(new Datalog(scans.toArray(Scan[]::new))
                .define("other", ": t(a), s(a b)")
                .view(rules.toArray(String[]::new)));
    }

    @ParameterizedTest
    @MethodSource("safeQueries")
    void aSafeQueryIsSolvedOnDenseData(List<String> rules) {
        MemoryDatabase database = new MemoryDatabase();
        PreparedQuery query = query(rules, database, 14, 0.95, () -> 0.05);
        assertThat(inference(database, Method.LIFTED).value(query)).isStrictlyBetween(0.0, 1.0);
    }

    /** The lineage's solvers never subtract, so they are right at any scale. */
    @ParameterizedTest
    @MethodSource("safeQueries")
    void digitsThatCancelAreMadeUpFor(List<String> rules) {
        Random random = new Random(1);
        List<DoubleSupplier> scales = List.of(
                random::nextDouble,
                () -> 1e-7 * random.nextDouble(),
                () -> 1e-200 * random.nextDouble(),
                () -> 1 - 1e-9 * random.nextDouble(),
                () -> random.nextInt(3) / 2.0);
        for (int round = 0; round < 2 * scales.size(); round++) {
            MemoryDatabase database = new MemoryDatabase();
            PreparedQuery query = query(rules, database, 3, 0.5 + round / 25.0, scales.get(round % scales.size()));
            Bounds found = inference(database, Method.LIFTED).probability(query, PRECISION);
            Bounds expected = inference(database, Method.PLAN).probability(query, PRECISION);
            assertClose(found.log(), expected.log(), query);
            checkImportance(query, database);
        }
    }

    static Stream<List<String>> hardQueries() {
        return Stream.of(
                List.of(": r(a), s(a b), t(b)"),
                List.of(": r(a), s(a b)", ": s(a b), t(b)"),
                List.of(all(0), all(1), all(2), all(3)),
                List.of(all(0, 1), all(2, 3)),
                List.of(": s(a b), s(b c)"),
                List.of(": s(a b), s(b c), s(c a)"));
    }

    @ParameterizedTest
    @MethodSource("hardQueries")
    void aHardQueryIsDeclined(List<String> rules) {
        MemoryDatabase database = new MemoryDatabase();
        PreparedQuery query = query(rules, database, 14, 0.95, () -> 0.05);
        assertThatThrownBy(() -> inference(database, Method.LIFTED).value(query))
                .hasMessageContaining("not safe");
    }

    /** A union of h₀ to h₃ and their conjunctions is safe exactly if its Euler characteristic is 0. */
    @Test
    void aFunctionOfTheChainIsSafeExactlyIfItsHardTermCancels() {
        Random random = new Random(2);
        for (int round = 0; round < 40; round++) {
            int[] terms = random.ints(2 + random.nextInt(3), 1, 16).toArray();
            int characteristic = IntStream.range(0, 16)
                    .filter(set -> Arrays.stream(terms).anyMatch(term -> (term & ~set) == 0))
                    .map(set -> Integer.bitCount(set) % 2 == 0 ? 1 : -1)
                    .sum();
            List<String> rules = Arrays.stream(terms)
                    .mapToObj(term ->
                            all(BitSet.valueOf(new long[] {term}).stream().toArray()))
                    .toList();
            MemoryDatabase database = new MemoryDatabase();
            PreparedQuery query = query(rules, database, 10, 1, () -> 0.05);
            Double found =
                    unlessDeclined(() -> inference(database, Method.LIFTED).value(query));
            assertThat(found != null).as(query::text).isEqualTo(characteristic == 0);
        }
    }

    @Test
    void unionsWithSelfJoinsAndConstantsAgreeWithTheirLineage() {
        Random random = new Random(3);
        for (int round = 0; round < 120; round++) {
            List<String> rules = Stream.generate(() -> randomRule(random))
                    .limit(1 + random.nextInt(3))
                    .toList();
            MemoryDatabase small = new MemoryDatabase();
            PreparedQuery query = query(rules, small, 3, 0.8, () -> random.nextDouble() / 2);
            Double found = unlessDeclined(() -> inference(small, Method.LIFTED).value(query));
            if (found != null) {
                assertClose(found, inference(small, Method.PLAN).value(query), query);
            }
            if (Hierarchy.shapeOf(query.view()).isInversionFree()) {
                MemoryDatabase large = new MemoryDatabase();
                PreparedQuery safe = query(rules, large, 10, 1, () -> 0.01);
                assertThat(unlessDeclined(() -> inference(large, Method.LIFTED).value(safe)))
                        .as(safe::text)
                        .isNotNull();
            }
        }
    }

    private static String randomRule(Random random) {
        String atoms = Stream.generate(() -> List.of("r(x)", "t(x)", "s(x y)", "s(x y)", "u(x y)")
                        .get(random.nextInt(5))
                        .replace('x', (char) ('a' + random.nextInt(3)))
                        .replace('y', (char) ('a' + random.nextInt(3))))
                .limit(2 + random.nextInt(2))
                .collect(Collectors.joining(", ", ": ", ""));
        return atoms.contains("a") && random.nextInt(4) == 0 ? atoms + ", a=" + (1 + random.nextInt(2)) : atoms;
    }
}
