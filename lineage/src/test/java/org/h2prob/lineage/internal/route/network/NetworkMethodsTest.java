package org.h2prob.lineage.internal.route.network;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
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
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.frontier.NetworkDecomposition;
import org.h2prob.lineage.internal.route.network.frontier.NetworkProbabilities;
import org.h2prob.lineage.internal.route.network.frontier.Schedule;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.RandomNetwork;
import org.h2prob.lineage.internal.route.network.model.RandomNetwork.Shape;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/** Each method against the sum over all worlds. */
class NetworkMethodsTest {
    @Property(tries = 300, seed = "3")
    void recurrenceOverSubsetsIsExact(@ForAll long seed, @ForAll boolean isTwoWay, @ForAll boolean hasAnswers) {
        RandomNetwork random =
                new RandomNetwork(seed, isTwoWay ? Shape.INDEPENDENT : Shape.INDEPENDENT_ARCS, hasAnswers);
        Causes causes = Causes.of(random.network, true, random.budget);

        assertThat(SubsetRecurrence.work(causes)).isFinite();
        random.assertExact(SubsetRecurrence.solve(causes, Allowance.unlimited(random.budget)));
    }

    @Property(tries = 300, seed = "4")
    void forwardAlgorithmIsExact(@ForAll long seed, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, Shape.LAYERED, hasAnswers);
        Stages stages = Stages.of(random.network, random.budget);
        Assume.that(stages != null);

        BoundsArray found = ForwardAlgorithm.solve(random.network, stages, Allowance.unlimited(random.budget));

        double[] holds = random.expected(Verdicts.HOLDS);
        for (int answer = 0; answer < holds.length; answer++) {
            RandomNetwork.assertClose(found.get(answer).holds(), holds[answer]);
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

        random.assertContains(outcome.orElseThrow());
    }

    @Property(tries = 300, seed = "7")
    void regionsBoundTheWholeAtEverySize(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        Assume.that(random.network.direction() != 0);
        RegionBounds bounds =
                new RegionBounds(random.network, Precision.RATIO, NetworkMethodsTest::solve, random.budget);

        for (double work : new double[] {3e4, 2e5, 1e6}) {
            random.assertContains(bounds.improve(new Allowance(work, random.budget)));
        }
        BoundsArray last = bounds.improve(Allowance.unlimited(random.budget));
        random.assertContains(last);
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
