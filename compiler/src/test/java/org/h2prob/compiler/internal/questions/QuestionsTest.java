package org.h2prob.compiler.internal.questions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.nnf.Wrapping;

class QuestionsTest {
    private final Budget budget = Budget.standard();

    @AfterTry
    void releaseMemory() {
        budget.close();
    }

    @Property(tries = 400, seed = "1")
    void smoothingKeepsTheFunctionAndItsClass(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        NnfChecker.check(f.circuit);
        Ddnnf smooth = f.circuit.smooth(budget);
        NnfChecker.check(smooth);
        NnfChecker checker = new NnfChecker(Wrapping.nnf(smooth));
        assertThat(checker.isSmooth()).isTrue();
        assertThat(checker.variables().cardinality()).isEqualTo(smooth.isSatisfiable() ? f.variables : 0);
        assertThat(IntStream.range(0, 1 << f.variables).filter(mask -> smooth.evaluate(v -> (mask >> v & 1) != 0)))
                .containsExactlyElementsOf(f.models().boxed().toList());
    }

    @Property(tries = 400, seed = "2")
    void countsAreThoseOfTheTruthTable(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        double p = f.models().mapToDouble(f::weight).sum();
        assertThat(f.circuit.count(budget)).isEqualTo(f.models().count());
        assertThat(f.circuit.probability(f.probabilities, budget)).isCloseTo(p, within(1e-14));
        assertThat(Math.exp(f.circuit.logProbability(f.probabilities, budget))).isCloseTo(p, within(1e-14));
        double[] present = Arrays.stream(f.probabilities).map(x -> 3 * x).toArray();
        double[] absent = Arrays.stream(f.probabilities).map(x -> 3 * (1 - x)).toArray();
        assertThat(f.circuit.weightedCount(present, absent, budget).doubleValue())
                .isCloseTo(p * Math.pow(3, f.variables), within(1e-10));
    }

    @Property(tries = 300, seed = "3")
    void derivativesAreThoseOfConditioning(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        double p = f.models().mapToDouble(f::weight).sum();
        double[] influences = f.circuit.influences(f.probabilities, budget);
        BitSet relevant = f.circuit.relevantVariables(budget);
        for (int i = 0; i < f.variables; i++) {
            int bit = 1 << i;
            assertThat(influences[i]).isCloseTo(f.probabilityWith(i, 1) - f.probabilityWith(i, 0), within(1e-14));
            assertThat(relevant.get(i)).isEqualTo(f.models().anyMatch(mask -> !f.holds(mask ^ bit)));
            if (p > 0) {
                assertThat(f.circuit.posteriors(f.probabilities, budget)[i])
                        .isCloseTo(f.probabilities[i] * f.probabilityWith(i, 1) / p, within(1e-13));
            }
        }
    }

    @Property(tries = 400, seed = "4")
    void everyModelIsListedOnce(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        assertThat(f.circuit.models(budget).mapToInt(RandomDdnnf::mask).sorted().toArray())
                .isEqualTo(f.models().toArray());
        int[] best = f.circuit
                .mostProbableModels(f.probabilities, budget)
                .mapToInt(RandomDdnnf::mask)
                .toArray();
        assertThat(Arrays.stream(best).sorted().toArray())
                .isEqualTo(f.models().filter(mask -> f.weight(mask) > 0).toArray());
        for (int i = 1; i < best.length; i++) {
            assertThat(f.weight(best[i])).isLessThanOrEqualTo(f.weight(best[i - 1]) * (1 + 1e-12));
        }
    }

    @Property(tries = 60, seed = "5")
    void samplesFollowTheConditionalDistribution(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        double p = f.models().mapToDouble(f::weight).sum();
        int draws = 10_000;
        int[] counts = new int[1 << f.variables];
        f.circuit.samples(f.probabilities, seed, budget).limit(draws).forEach(set -> counts[RandomDdnnf.mask(set)]++);
        for (int mask = 0; mask < counts.length; mask++) {
            double expected = p > 0 && f.holds(mask) ? draws * f.weight(mask) / p : 0;
            assertThat((double) counts[mask])
                    .isCloseTo(expected, within(expected == 0 ? 0 : 5 * Math.sqrt(expected) + 3));
        }
    }

    @Property(tries = 100, seed = "6")
    void shapleyValuesFollowTheDefinition(@ForAll long seed) {
        RandomDdnnf f = new RandomDdnnf(seed, budget);
        int[] value = IntStream.range(0, 1 << f.variables)
                .map(mask -> f.holds(mask) ? 1 : 0)
                .toArray();
        double[] factorial = {1, 1, 2, 6, 24, 120, 720, 5040, 40_320};
        double[] expected = new double[f.variables];
        for (int world = 1; world < value.length; world++) {
            double weight = f.weight(world);
            int players = Integer.bitCount(world);
            for (int team = world; team > 0; team = (team - 1) & world) {
                int size = Integer.bitCount(team);
                double share = weight * factorial[size - 1] * factorial[players - size] / factorial[players];
                for (int i = 0; i < f.variables; i++) {
                    expected[i] += share * (value[team] - value[team & ~(1 << i)]);
                }
            }
        }
        assertThat(f.circuit.shapleyValues(f.probabilities, budget)).containsExactly(expected, within(1e-13));
    }

    @Example
    void fewPointsGiveTheShapleyValuesOfLargeSymmetricGames() {
        int n = 5000;
        assertThat(Shapley.pointsNeeded(n, n)).isLessThan(400);
        for (Ddnnf circuit : List.of(atLeastOne(n), all(n))) {
            assertThat(circuit.shapleyValues(filled(n, 1), budget)).containsExactly(filled(n, 1.0 / n), within(1e-14));
        }
    }

    @Example
    void longChainsNeitherUnderflowNorOverflowTheStack() {
        int n = 200_000;
        double[] rare = filled(n, 1e-200);
        assertThat(all(n).logProbability(rare, budget)).isCloseTo(n * Math.log(1e-200), withinPercentage(1e-10));
        assertThat(all(n).posteriors(rare, budget)).isEqualTo(filled(n, 1));
        assertThat(all(n).samples(rare, 1, budget).findFirst().orElseThrow()).hasSize(n);
        assertThat(atLeastOne(n).posteriors(rare, budget)[7]).isCloseTo(1.0 / n, withinPercentage(1e-8));
        assertThat(atLeastOne(n).mostProbableModels(rare, budget).limit(3)).allMatch(set -> set.length == 1);
        assertThat(atLeastOne(3000).count(budget))
                .isEqualTo(BigInteger.TWO.pow(3000).subtract(BigInteger.ONE));
    }

    @Example
    void theDelayDoesNotGrowWithTheCircuit() {
        int n = 100_000;
        NnfBuilder builder = new NnfBuilder(n, budget);
        int none = Nnf.TRUE;
        int one = Nnf.FALSE;
        for (int variable = 0; variable < n; variable++) {
            builder.element(one, Nnf.literal(variable, false));
            builder.element(none, Nnf.literal(variable, true));
            one = builder.gate();
            none = builder.and(none, Nnf.literal(variable, false));
        }
        // The budget is checked once in 4,096 steps, so its checks count them.
        AtomicInteger checks = new AtomicInteger();
        try (Budget counting = Budget.of(Long.MAX_VALUE, 1, checks::incrementAndGet)) {
            Stream<int[]> models = Wrapping.ddnnf(builder.build(one), null).models(counting);
            checks.set(0);
            assertThat(models.mapToInt(set -> set[0]).distinct().count()).isEqualTo(n);
            assertThat(checks.get()).isBetween(1, n / 4096 + 1);
        }
    }

    @Example
    void drawsDoNotDependOnHowManyAreExpected() {
        Nnf nnf = Wrapping.nnf(atLeastOne(3000).smooth(budget));
        Weights weights = Weights.ofProbabilities(filled(3000, 0.5), budget);
        assertThat(new Sampling(nnf, weights, 7, 1, budget).stream().limit(20))
                .containsExactlyElementsOf(new Sampling(nnf, weights, 7, 16, budget)
                        .stream().limit(20).toList());
    }

    @Example
    void badWeightsAreNamed() {
        assertThatThrownBy(() -> all(2).probability(new double[1], budget)).hasMessageContaining("2 variables");
        assertThatThrownBy(() -> all(2).probability(new double[] {0, Double.NaN}, budget))
                .hasMessageContaining("variable 1 is NaN");
        assertThatThrownBy(() -> all(2).posteriors(new double[2], budget)).isInstanceOf(ArithmeticException.class);
    }

    private Ddnnf atLeastOne(int n) {
        NnfBuilder builder = new NnfBuilder(n, budget);
        int node = Nnf.FALSE;
        for (int variable = 0; variable < n; variable++) {
            builder.element(Nnf.literal(variable, true), Nnf.TRUE);
            builder.element(Nnf.literal(variable, false), node);
            node = builder.gate();
        }
        return Wrapping.ddnnf(builder.build(node), null);
    }

    private Ddnnf all(int n) {
        NnfBuilder builder = new NnfBuilder(n, budget);
        int node = Nnf.TRUE;
        for (int variable = 0; variable < n; variable++) {
            node = builder.and(node, Nnf.literal(variable, true));
        }
        return Wrapping.ddnnf(builder.build(node), null);
    }

    private static double[] filled(int n, double value) {
        double[] values = new double[n];
        Arrays.fill(values, value);
        return values;
    }
}
