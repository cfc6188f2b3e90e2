package org.h2prob.lineage.internal.route.network.frontier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.planner.Requirement;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.RandomNetwork;
import org.h2prob.lineage.internal.route.network.model.RandomNetwork.Shape;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/** Each method along a decomposition against the sum over all worlds. */
class FrontierMethodsTest {
    @Property(tries = 600, seed = "1")
    void statesAlongAnyOrderAreExact(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        random.assertExact(pass(random, seed, Network.FLOOR));
    }

    @Property(tries = 400, seed = "2")
    void droppedStatesAreWithinTheGap(@ForAll long seed, @ForAll Shape shape, @ForAll boolean hasAnswers) {
        RandomNetwork random = new RandomNetwork(seed, shape, hasAnswers);
        random.assertContains(pass(random, seed, Math.pow(0.1, 1 + (seed & 3))));
    }

    @Property(tries = 300, seed = "10")
    void cachedMatricesAreExact(@ForAll long seed, @ForAll Shape shape) {
        RandomNetwork random = new RandomNetwork(seed, shape, false);
        BoundsArray found = new BoundsArray(1, random.budget);
        found.set(0, MatrixPass.probability(schedule(random, seed), Allowance.unlimited(random.budget)));
        random.assertExact(found);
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
}
