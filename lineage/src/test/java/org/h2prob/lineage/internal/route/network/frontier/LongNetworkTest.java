package org.h2prob.lineage.internal.route.network.frontier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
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
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/** What only shows on networks too large for every world: steps that repeat, checkpoints and large tables. The plain pass is the reference. */
class LongNetworkTest {
    private final Budget budget = Budget.standard();

    @Property(tries = 20, seed = "1")
    void matricesThatAreUsedAgainGiveWhatThePlainPassDoes(@ForAll long seed, @ForAll boolean isTwoWay) {
        Schedule schedule = strip(3, 60, isTwoWay, true, 0, new SplittableRandom(seed));

        assertThat(MatrixPass.probability(schedule, Allowance.unlimited(budget)).low())
                .isCloseTo(plain(schedule).low(), withinPercentage(1e-9));
    }

    @Example
    void theWayBackOverManyCheckpointsGivesWhatAPassForOneAnswerDoes() {
        Schedule all = strip(8, 9, true, false, 72, new SplittableRandom(1));
        BoundsArray answers =
                new NetworkProbabilities(all, Precision.RATIO, budget).improve(Allowance.unlimited(budget));

        assertThat(answers.get(71).low())
                .isCloseTo(
                        plain(strip(8, 9, true, false, 0, new SplittableRandom(1)))
                                .low(),
                        withinPercentage(1e-7));
    }

    /** The pass that drops no state is the reference. Links in the middle have a millionth of the largest influence. */
    @Example
    void smallInfluencesKeepTheirDigitsWhereStatesAreDropped() {
        Network network = strip(7, 7, true, false, 0, new SplittableRandom(1)).causes().network;
        Distribution facts = network.conditions.facts;
        Arrays.fill(facts.probabilities(), 0.97);
        RowWeights rows = RowWeights.independent(
                facts, IntStream.range(0, facts.factCount()).toArray(), facts.factCount(), budget);
        List<Importance> found = NetworkImportance.candidates(network, rows, budget).stream()
                .map(method -> Planner.first(List.of(method), Explanation.UNREAD, budget)
                        .orElseThrow())
                .toList();
        assertThat(found.get(1).facts()).isEqualTo(found.get(0).facts());
        found.get(0).facts().stream().forEach(row -> {
            double expected = found.get(0).influences()[row];
            assertThat(found.get(1).influences()[row]).isCloseTo(expected, within(1e-9 * expected + 1e-17));
        });
    }

    @Example
    void aResultThatIsNotExactHasOnlyItsCertainDigits() {
        assertThat(NetworkImportance.certainDigits(0.123456789012, 1e-12)).isEqualTo(0.123456789012);
        assertThat(NetworkImportance.certainDigits(3.0604001e-9, 6e-11)).isEqualTo(3.1e-9);
        assertThat(NetworkImportance.certainDigits(-2e-13, 6e-11)).isZero();
    }

    private Bounds plain(Schedule schedule) {
        Transitions transitions =
                new Transitions(schedule, OutcomeWeights.probabilities(schedule.causes(), false, budget));
        return NetworkPass.probability(new StepRunner(transitions, 0, 0, Allowance.unlimited(budget), budget), budget);
    }

    /** Returns a grid that asks for its last vertex or for all. If it is irregular, some vertices can fail and some links are certain, or diagonal. */
    private Schedule strip(
            int width, int length, boolean isTwoWay, boolean isIrregular, int answers, SplittableRandom random) {
        int size = width * length;
        Circuit.Builder gates = Circuit.builder(budget);
        int[] up = IntStream.range(0, size)
                .map(vertex -> isIrregular && random.nextInt(4) == 0 ? gates.variable(vertex) : Circuit.TRUE)
                .toArray();
        IntSupplier facts =
                IntStream.iterate(size, fact -> fact + 1).map(gates::variable).iterator()::nextInt;
        IntVector items = new IntVector(budget);
        Network.add(items, Network.Kind.ARC, Network.SOURCE, 0, Circuit.TRUE);
        for (int a = 0; a < size; a++) {
            for (int b : new int[] {
                a % width < width - 1 ? a + 1 : size,
                a + width,
                isIrregular && random.nextInt(9) == 0 ? a + width + 1 : size
            }) {
                int ends = b < size ? gates.and(up[a], up[b]) : Circuit.FALSE;
                int own = isIrregular && random.nextInt(9) == 0 ? Circuit.TRUE : facts.getAsInt();
                Network.add(items, isTwoWay ? Network.Kind.LINK : Network.Kind.ARC, a, b, gates.and(ends, own));
                if (!isTwoWay && random.nextInt(4) > 0) {
                    Network.add(items, Network.Kind.ARC, b, a, gates.and(ends, facts.getAsInt()));
                }
            }
        }
        IntStream.range(0, answers)
                .forEach(answer -> Network.add(items, Network.Kind.PROBE, answer, answer, Circuit.TRUE));
        Network.add(items, Network.Kind.MARK, size - 1, 0, answers == 0 ? Circuit.TRUE : Circuit.FALSE);
        double[] probabilities = random.ints(7L * size, 5, 10)
                .mapToDouble(tenths -> tenths / 10.0)
                .toArray();
        ArcConditions conditions = new ArcConditions(
                gates.build(Circuit.FALSE),
                new Distribution(probabilities.length, probabilities, null, new double[0]),
                budget);
        Network network = new Network(
                IntStream.range(0, size).toArray(),
                items,
                answers,
                false,
                new Verdicts(1, 0, Verdicts.tableOf(0)),
                conditions);
        return NetworkDecomposition.of(Causes.of(network, true, budget), budget).schedule();
    }
}
