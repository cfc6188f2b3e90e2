package org.h2prob.lineage.internal.route.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.RandomNetwork.Shape;

/** Each method against the sum over all worlds. */
class NetworkMethodsTest {
    @Property(tries = 600, seed = "1")
    void statesAlongAnyOrderAreExact(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        assertExact(pass(random, seed, StepRunner.FLOOR), random);
    }

    @Property(tries = 400, seed = "2")
    void droppedStatesAreWithinTheGap(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        assertContains(pass(random, seed, Math.pow(0.1, 1 + (seed & 3))), random);
    }

    @Property(tries = 300, seed = "3")
    void recurrenceOverSubsetsIsExact(@ForAll long seed, @ForAll boolean isTwoWay, @ForAll boolean hasAnswers) {
        RandomNetwork random =
                new RandomNetwork(seed, isTwoWay ? Shape.INDEPENDENT : Shape.INDEPENDENT_ARCS, hasAnswers);
        Causes causes = Causes.of(random.network, true, random.budget);

        assertThat(SubsetRecurrence.work(causes)).isFinite();
        assertExact(SubsetRecurrence.solve(causes, Allowance.unlimited(random.budget)), random);
    }

    @Property(tries = 300, seed = "4")
    void forwardAlgorithmIsExact(@ForAll long seed, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, Shape.LAYERED, hasAnswers);
        Stages stages = Stages.of(random.network, random.budget);
        Assume.that(stages != null);

        BoundsArray found = ForwardAlgorithm.solve(random.network, stages, Allowance.unlimited(random.budget));

        double[] holds = random.expected(Verdicts.HOLDS);
        for (int answer = 0; answer < holds.length; answer++) {
            assertClose(found.get(answer).holds(), holds[answer]);
        }
    }

    /** One block row brings all the items, which took quadratic time. */
    @Example
    void manyItemsCanExistTogether() {
        Budget budget = Budget.standard();
        Circuit.Builder gates = Circuit.builder(budget);
        IntVector items = new IntVector(budget);
        IntList all = IntArrayList.toList(IntStream.range(0, 300_000));
        all.forEach((int item) -> Network.add(items, Network.Kind.MARK, Network.SOURCE, 0, gates.variable(0)));
        Distribution facts = new Distribution(1, new double[] {0.5}, null, new double[0]);
        Network network = new Network(
                new int[0],
                items,
                0,
                true,
                new Verdicts(1, 0, Verdicts.tableOf(0)),
                new ArcConditions(gates.build(Circuit.FALSE), facts, budget));
        IntList sizes = new IntArrayList();
        new JointOutcomes(network, Allowance.unlimited(budget), (found, probability) -> sizes.add(found.size()))
                .list(all);
        assertThat(sizes.toIntArray()).containsExactly(all.size(), 0);
    }

    @Property(tries = 300, seed = "5")
    void partsTogetherHaveAllAnswers(@ForAll long seed, @ForAll Shape shape) {
        Assume.that(shape != Shape.LAYERED);
        RandomNetwork random = new RandomNetwork(seed, shape, true);
        Outcome<BoundsArray> outcome = new NetworkSolver(random.network, Precision.RATIO, false)
                .solve(Limits.STANDARD, Explanation.UNREAD, random.budget);

        assertContains(outcome.orElseThrow(), random);
    }

    @Property(tries = 300, seed = "10")
    void cachedMatricesAreExact(@ForAll long seed, @ForAll Shape shape) {
        RandomNetwork random = new RandomNetwork(seed, shape, false);
        BoundsArray found = new BoundsArray(1, random.budget);
        found.set(0, MatrixPass.probability(schedule(random, seed), Allowance.unlimited(random.budget)));
        assertExact(found, random);
    }

    /** Follows a random order, which has more joins and wider tables than a good one. */
    private static Schedule schedule(RandomNetwork random, long seed) {
        Budget budget = random.budget;
        NetworkGraph graph = new NetworkGraph(Causes.of(random.network, true, budget), budget);
        int[] order =
                IntArrays.shuffle(IntStream.range(0, graph.adjacency.size()).toArray(), new Random(seed));
        return ScheduleWriter.write(
                graph,
                Elimination.inOrder("chance", graph.adjacency, order, JoinCost.PAIRWISE, order.length, budget),
                budget);
    }

    private static BoundsArray pass(RandomNetwork random, long seed, double threshold) {
        Budget budget = random.budget;
        Network network = random.network;
        Schedule schedule = schedule(random, seed);
        Transitions transitions =
                new Transitions(schedule, OutcomeWeights.probabilities(schedule.causes(), false, budget));
        StepRunner runner = new StepRunner(transitions, threshold, 0, Allowance.unlimited(budget), budget);
        BoundsArray results = new BoundsArray(network.resultCount(), budget);
        if (network.answerCount() == 0) {
            results.set(0, NetworkPass.probability(runner, budget));
        } else {
            NetworkAdjoint adjoint = NetworkAdjoint.of(runner, budget);
            IntStream.range(0, network.itemCount())
                    .filter(item -> network.kind(item) == Network.Kind.PROBE)
                    .forEach(probe -> results.set(network.head(probe), adjoint.answer(probe)));
        }
        return results;
    }

    private static void assertExact(BoundsArray found, RandomNetwork random) {
        double[] holds = random.expected(Verdicts.HOLDS);
        double[] fails = random.expected(Verdicts.FAILS);
        for (int answer = 0; answer < holds.length; answer++) {
            assertClose(found.get(answer).holds(), holds[answer]);
            assertClose(found.get(answer).fails(), fails[answer]);
        }
    }

    private static void assertContains(BoundsArray found, RandomNetwork random) {
        double[] holds = random.expected(Verdicts.HOLDS);
        double[] fails = random.expected(Verdicts.FAILS);
        for (int answer = 0; answer < holds.length; answer++) {
            Bounds bounds = found.get(answer);
            assertThat(holds[answer]).isBetween(bounds.low() * (1 - 1e-12), bounds.high() * (1 + 1e-12));
            assertThat(fails[answer])
                    .isBetween(
                            bounds.negate().low() * (1 - 1e-12), bounds.negate().high() * (1 + 1e-12));
        }
    }

    private static void assertClose(Extended found, double expected) {
        assertThat(found.doubleValue()).isCloseTo(expected, within(1e-11 * expected));
    }

    @Property(tries = 250, seed = "6")
    void importanceIsThatOfEveryWorld(@ForAll long seed, @ForAll Shape shape) {
        RandomNetwork random = new RandomNetwork(seed, shape, false);
        int count = random.facts.factCount();
        RowWeights rows =
                RowWeights.independent(random.facts, IntStream.range(0, count).toArray(), count, random.budget);
        boolean[] holds = new boolean[1 << count];
        IntStream.range(0, holds.length).forEach(world -> holds[world] = random.holds(world, 0));
        double total = random.expected(Verdicts.HOLDS)[0];
        List<Candidate<Importance>> candidates = NetworkImportance.candidates(random.network, rows, random.budget);

        for (int method = 0; method < candidates.size(); method++) {
            Importance found = Planner.run(
                            candidates.subList(method, method + 1),
                            Requirement.any(),
                            Limits.STANDARD,
                            Explanation.UNREAD,
                            random.budget)
                    .best();
            assertThat(found != null || method > 0 || total == 0).isTrue();
            for (int fact = 0; fact < count && found != null; fact++) {
                double with = 0;
                double influence = 0;
                boolean matters = false;
                for (int world = 0; world < holds.length; world++) {
                    if ((world & random.choiceOf(fact)) == 0 && random.isWorld(world)) {
                        double probability = random.probability(world, fact);
                        with += holds[world | (1 << fact)] ? probability : 0;
                        influence += probability * Boolean.compare(holds[world | (1 << fact)], holds[world]);
                        matters |= holds[world | (1 << fact)] != holds[world];
                    }
                }
                assertThat(found.facts().get(fact)).isIn(matters, matters || method > 0);
                if (matters) {
                    assertThat(found.influences()[fact]).isCloseTo(influence, within(1e-14));
                    assertThat(found.posteriors()[fact])
                            .isCloseTo(random.facts.probabilities()[fact] * with / total, within(1e-11));
                }
            }
        }
    }

    @Property(tries = 300, seed = "7")
    void regionsBoundTheWholeAtEverySize(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        Assume.that(random.network.direction() != 0);
        RegionBounds bounds =
                new RegionBounds(random.network, Precision.RATIO, NetworkMethodsTest::solve, random.budget);

        for (double work : new double[] {3e4, 2e5, 1e6}) {
            assertContains(bounds.improve(new Allowance(work, random.budget)), random);
        }
        BoundsArray last = bounds.improve(Allowance.unlimited(random.budget));
        assertContains(last, random);
        assertThat(last.get(0).gap().doubleValue()).isLessThan(1e-9);
    }

    private static Bounds solve(Network region, Allowance allowance) {
        Budget budget = allowance.budget();
        Schedule schedule = NetworkDecomposition.quick(Causes.of(region, true, budget), budget)
                .schedule();
        return new NetworkProbabilities(schedule, Precision.RATIO, budget)
                .improve(Allowance.unlimited(budget))
                .get(0);
    }

    @Property(tries = 300, seed = "8")
    void everyWorldThatHoldsPassesEverySmallCut(@ForAll long seed, @ForAll Shape shape) {
        RandomNetwork random = new RandomNetwork(seed, shape, false);
        List<int[]> cuts = SmallCuts.of(random.network, random.budget);

        assertThat(cuts.stream().flatMapToInt(Arrays::stream)).doesNotHaveDuplicates();
        for (int[] cut : cuts) {
            int facts = Arrays.stream(cut).map(fact -> 1 << fact).sum();
            assertThat(IntStream.range(0, 1 << random.facts.factCount()))
                    .noneMatch(world -> (world & facts) == 0 && random.holds(world, 0));
        }
    }

    @Property(tries = 300, seed = "9")
    void impossibleAnswersAreInNoWorld(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        double[] holds = random.expected(Verdicts.HOLDS);

        assertThat(ImpossibleAnswers.of(random.network, random.budget).stream()).allMatch(answer -> holds[answer] == 0);
    }
}
