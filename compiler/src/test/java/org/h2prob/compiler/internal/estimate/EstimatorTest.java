package org.h2prob.compiler.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.junit.jupiter.api.Test;

class EstimatorTest {
    private static final int VARIABLES = 9;
    private static final Guarantee CLOSE = new Guarantee(0.03, 1e-6, 1_000_000_000);

    private final Budget budget = Budget.standard();

    @Property(tries = 400, seed = "1")
    void monotoneEventsAreEstimatedHoweverRare(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit circuit = randomCircuit(random, false);
        double scale = new double[] {0.33, 0.1, 1e-9}[random.nextInt(3)];
        double[] p = random.doubles(VARIABLES)
                .map(x -> x < 0.05 ? 0 : x > 0.6 ? 0.33 : x * scale)
                .toArray();
        int[] blocks = randomBlocks(random);
        double exact = exact(circuit, p, blocks);
        assertThat(Estimator.probability(circuit, p, blocks, CLOSE, seed, budget))
                .isCloseTo(exact, within(0.03 * exact));
    }

    @Property(tries = 200, seed = "2")
    void anyCircuitIsEstimatedUnlessItIsRare(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit circuit = randomCircuit(random, true);
        int[] blocks = randomBlocks(random);
        double[] p = IntStream.range(0, VARIABLES)
                .mapToDouble(v -> blocks[v] >= 0 ? 1 / 3.0 : (1 + random.nextInt(4)) / 4.0)
                .toArray();
        double exact = exact(circuit, p, blocks);
        if (exact > 1e-9) {
            assertThat(Estimator.probability(circuit, p, blocks, CLOSE, seed, budget))
                    .isCloseTo(exact, within(0.03 * exact));
        }
    }

    @Property(tries = 200, seed = "3")
    void overlappingGatesNeedNotBeMultipliedOut(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit circuit = randomCircuit(random, false);
        double[] p = random.doubles(VARIABLES, 0.2, 0.33).toArray();
        int[] blocks = randomBlocks(random);
        SampledCircuit event = SampledCircuit.of(circuit, p, blocks, budget);
        Derivations derivations = Derivations.weigh(event, Overlaps.of(event, budget), budget);
        Draws draws = Draws.of(derivations, seed, budget);
        double rate =
                IntStream.range(0, 2000).map(i -> Long.bitCount(draws.next())).sum() / 128_000.0;
        assertThat(rate).isCloseTo(exact(circuit, p, blocks) / Math.exp(derivations.logWeight()), within(0.007));
    }

    @Test
    void errorsAreNoMoreFrequentThanDelta() {
        SplittableRandom random = new SplittableRandom(1);
        for (double mean : new double[] {0.02, 0.5, 0.9, 0.999}) {
            int errors = 0;
            for (int run = 0; run < 200; run++) {
                StoppingRule rule = new StoppingRule(new Guarantee(0.2, 0.1, 1 << 30));
                while (!rule.isDone()) {
                    rule.add(word(mean, random));
                }
                errors += Math.abs(rule.mean() / mean - 1) > 0.2 ? 1 : 0;
            }
            assertThat(errors).isLessThan(20);
        }
    }

    @Test
    void anEventBelowTheDoublesStaysPossible() {
        Circuit.Builder builder = Circuit.builder(budget);
        Circuit circuit =
                builder.build(builder.and(builder.variable(0), builder.or(builder.variable(1), builder.variable(2))));
        assertThat(Estimator.probability(circuit, new double[] {1e-200, 1e-200, 1e-200}, null, CLOSE, 1, budget))
                .isEqualTo(Double.MIN_VALUE);
    }

    @Test
    void rareEventOfADenseJoinIsTheSameOnAnyNumberOfThreads() {
        double[] p = joinProbabilities(1e-12);
        double one = Estimator.probability(denseJoin(), p, null, CLOSE, 7, Budget.of(Long.MAX_VALUE, 1, () -> {}));
        double four = Estimator.probability(denseJoin(), p, null, CLOSE, 7, Budget.of(Long.MAX_VALUE, 4, () -> {}));
        assertThat(one).isEqualTo(four).isCloseTo(2e-12, withinPercentage(3));
    }

    @Test
    void commonEventOfADenseJoinIsTheSameOnAnyNumberOfThreads() {
        double[] p = joinProbabilities(0.3);
        double one = Estimator.probability(denseJoin(), p, null, CLOSE, 7, Budget.of(Long.MAX_VALUE, 1, () -> {}));
        assertThat(Estimator.probability(denseJoin(), p, null, CLOSE, 7, Budget.of(Long.MAX_VALUE, 4, () -> {})))
                .isEqualTo(one);
    }

    @Test
    void rareEventWithNegationIsRefusedLongBeforeTheLimit() {
        Circuit.Builder b = Circuit.builder(budget);
        Circuit circuit = b.build(b.and(b.variable(0), Circuit.not(b.variable(1))));
        AtomicInteger checks = new AtomicInteger();
        Budget counting = Budget.of(Long.MAX_VALUE, 1, checks::incrementAndGet);
        assertThatThrownBy(() -> Estimator.probability(circuit, new double[] {1e-12, 0.5}, null, CLOSE, 1, counting))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("samples");
        assertThat(checks.get()).isLessThan(10_000);
    }

    private static long word(double mean, SplittableRandom random) {
        long word = 0;
        for (int i = 0; i < Long.SIZE; i++) {
            word = word << 1 | (random.nextDouble() < mean ? 1 : 0);
        }
        return word;
    }

    /** R(x), S(x, y), T(y) on complete tables of 100. */
    private Circuit denseJoin() {
        Circuit.Builder b = Circuit.builder(budget);
        return b.build(b.or(IntStream.range(0, 100)
                .map(x -> b.and(
                        b.variable(x),
                        b.or(IntStream.range(0, 100)
                                .map(y -> b.and(b.variable(100 + y), b.variable(200 + 100 * x + y)))
                                .toArray())))
                .toArray()));
    }

    private static double[] joinProbabilities(double s) {
        return IntStream.range(0, 10_200)
                .mapToDouble(v -> v < 100 ? 0.01 : v < 200 ? 0.02 : s)
                .toArray();
    }

    private Circuit randomCircuit(Random random, boolean negation) {
        Circuit.Builder b = Circuit.builder(budget);
        IntArrayList literals =
                IntArrayList.toList(IntStream.range(0, VARIABLES).map(b::variable));
        for (int gate = 2 + random.nextInt(10); gate > 0; gate--) {
            int[] inputs = random.ints(2 + random.nextInt(2), Math.max(0, literals.size() - 10), literals.size())
                    .map(i -> literals.getInt(i) ^ (negation ? random.nextInt(2) : 0))
                    .toArray();
            literals.add(random.nextBoolean() ? b.and(inputs) : b.or(inputs));
        }
        return b.build(literals.topInt());
    }

    private static int[] randomBlocks(Random random) {
        return IntStream.range(0, VARIABLES)
                .map(v -> random.nextBoolean() ? -1 : v % 3)
                .toArray();
    }

    private static double exact(Circuit circuit, double[] p, int[] blocks) {
        double sum = 0;
        for (int world = 0; world < 1 << VARIABLES; world++) {
            int present = world;
            double weight = circuit.evaluate(v -> (present >> v & 1) != 0) ? 1 : 0;
            double[] rests = {1, 1, 1};
            int[] counts = new int[3];
            for (int v = 0; v < VARIABLES; v++) {
                boolean isTrue = (world >> v & 1) != 0;
                weight *= isTrue ? p[v] : blocks[v] < 0 ? 1 - p[v] : 1;
                if (blocks[v] >= 0) {
                    rests[blocks[v]] -= p[v];
                    counts[blocks[v]] += isTrue ? 1 : 0;
                }
            }
            for (int block = 0; block < 3; block++) {
                weight *= counts[block] == 0 ? rests[block] : counts[block] == 1 ? 1 : 0;
            }
            sum += weight;
        }
        return sum;
    }
}
