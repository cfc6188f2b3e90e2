package org.h2prob.lineage.internal.worlds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowSet;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.ImportanceQuestion;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;

class CompiledLineageTest {
    private final Budget budget = Budget.standard();

    @AfterTry
    void releaseMemory() {
        budget.close();
    }

    @Property(tries = 600, seed = "1")
    void worldsAreThoseOfTheDefinition(@ForAll long seed, @ForAll boolean blocks, @ForAll boolean monotone) {
        RandomLineage f = new RandomLineage(seed, blocks, monotone, budget);
        CompiledLineage compiled = f.random.nextBoolean() ? compile(f.lineage) : analyse(f.lineage);
        assertThat(mask(compiled.encoding(), compiled.facts())).isEqualTo(f.facts);
        assertWorlds(f, compiled);
    }

    @Property(tries = 400, seed = "2")
    void importanceIsThatOfConditioning(@ForAll long seed, @ForAll boolean blocks, @ForAll boolean monotone) {
        RandomLineage f = new RandomLineage(seed, blocks, monotone, budget);
        CompiledLineage compiled = f.random.nextBoolean() ? compile(f.lineage) : analyse(f.lineage);
        Importance importance = compiled.importance(budget);
        for (int fact : compiled.facts()) {
            int row = compiled.encoding().rows().origins()[fact];
            double ifPresent = f.probabilityIf(f.blockOf(row), 1 << row);
            assertThat(importance.influences()[fact])
                    .isCloseTo(ifPresent - f.probabilityIf(f.blockOf(row), 0), within(1e-14));
            assertThat(importance.posteriors()[fact])
                    .isCloseTo(f.probabilities[row] * ifPresent / f.probability(), within(1e-13));
        }
    }

    @Property(tries = 400, seed = "3")
    void aWhatIfIsLikeAnUpdate(@ForAll long seed, @ForAll boolean blocks) {
        RandomLineage f = new RandomLineage(seed, blocks, false, budget);
        CompiledLineage compiled = f.random.nextBoolean() ? compile(f.lineage) : analyse(f.lineage);
        for (int fact : compiled.facts()) {
            int row = compiled.encoding().rows().origins()[fact];
            int block = f.blocks[row];
            double room = block < 0 ? 1 : Math.min(1, f.probabilities[row] + f.rests[block]);
            double probability = room * f.random.nextInt(3) / 2;
            if (block >= 0) {
                f.rests[block] = room - probability;
            }
            f.probabilities[row] = probability;
            compiled = compiled.withProbability(fact, probability, budget);
        }
        assertWorlds(f, compiled);
    }

    @Property(tries = 60, seed = "4")
    void samplesFollowTheWorlds(@ForAll long seed, @ForAll boolean blocks) {
        RandomLineage f = new RandomLineage(seed, blocks, false, budget);
        CompiledLineage compiled = f.random.nextBoolean() ? compile(f.lineage) : analyse(f.lineage);
        int draws = 5000;
        Map<Integer, Long> counts = compiled.samples(seed, draws, budget)
                .limit(draws)
                .collect(Collectors.groupingBy(set -> mask(compiled.encoding(), set.rows()), Collectors.counting()));
        Map<Integer, Double> worlds = f.listedWorlds();
        assertThat(worlds.keySet()).containsAll(counts.keySet());
        double total = f.probability();
        worlds.forEach((world, probability) -> {
            double expected = draws * probability / total;
            assertThat((double) counts.getOrDefault(world, 0L))
                    .isCloseTo(expected, within(5 * Math.sqrt(expected) + 3));
        });
    }

    @Property(tries = 600, seed = "5")
    void witnessesAreTheMinimalWorlds(@ForAll long seed, @ForAll boolean blocks) {
        RandomLineage f = new RandomLineage(seed, blocks, true, budget);
        OneHot encoding = OneHot.of(f.lineage, budget);
        List<RowSet> witnesses = WitnessSets.witnesses(encoding, budget).toList();
        assertThat(witnesses.stream()
                        .mapToInt(set -> mask(encoding, set.rows()))
                        .sorted()
                        .toArray())
                .isEqualTo(f.worlds()
                        .filter(world -> f.holds(world) && rows(world).noneMatch(row -> f.holds(world ^ 1 << row)))
                        .toArray());
        for (RowSet witness : witnesses) {
            double product = rows(mask(encoding, witness.rows()))
                    .mapToDouble(row -> f.probabilities[row])
                    .reduce(1, (a, b) -> a * b);
            assertThat(witness.probability()).isCloseTo(product, within(1e-14));
        }
        assertThat(witnesses).isSortedAccordingTo(Comparator.comparingDouble(set -> -set.probability()));
    }

    @Example
    void logarithmsKeepTheirDigitsNearOne() {
        for (int[] blocks : new int[][] {null, {0, 0}}) {
            Circuit.Builder builder = Circuit.builder(budget);
            Circuit neither = builder.build(Circuit.not(builder.or(builder.variable(0), builder.variable(1))));
            Distribution rare = new Distribution(2, new double[] {1e-30, 2e-30}, blocks, new double[] {1});
            CompiledLineage compiled = compile(Lineage.of(neither, rare));
            assertThat(compiled.probability(Precision.LOGARITHM, budget).log())
                    .isCloseTo(-3e-30, withinPercentage(1e-10));
            assertThat(compiled.worlds(budget).findFirst().orElseThrow().log())
                    .isCloseTo(-3e-30, withinPercentage(1e-10));
        }
    }

    @Example
    void aLargeBlockCompilesToALinearCircuit() {
        int rows = 20_000;
        int cities = 100;
        Circuit.Builder builder = Circuit.builder(budget);
        IntStream.range(0, rows + cities).forEach(builder::variable);
        int[] struck = IntStream.range(0, cities)
                .map(city -> builder.and(
                        builder.variable(rows + city),
                        builder.or(IntStream.range(0, rows / cities)
                                .map(i -> builder.variable(i * cities + city))
                                .toArray())))
                .toArray();
        Distribution distribution = new Distribution(
                rows + cities,
                IntStream.range(0, rows + cities)
                        .mapToDouble(row -> row < rows ? 1.0 / rows : 0.3)
                        .toArray(),
                IntStream.range(0, rows + cities)
                        .map(row -> row < rows ? 0 : -1)
                        .toArray(),
                new double[] {0});
        CompiledLineage compiled = compile(Lineage.of(builder.build(builder.or(struck)), distribution));
        assertThat(compiled.probability(Precision.VALUE, budget).value().doubleValue())
                .isCloseTo(0.3, within(1e-12));
        assertThat(compiled.count(budget)).isEqualTo(BigInteger.valueOf(rows).shiftLeft(cities - 1));
        assertThat(compiled.circuit(budget).size()).isLessThan(100 * rows);
        assertThatThrownBy(() -> compiled.withProbability(0, 0.5, budget)).hasMessageContaining("sum to 1.49");
        assertThatThrownBy(() -> compiled.shapleyValues(budget)).hasMessageContaining("exclusive");
    }

    private void assertWorlds(RandomLineage f, CompiledLineage compiled) {
        Map<Integer, Double> expected = f.listedWorlds();
        assertThat(compiled.probability(Precision.VALUE, budget).value().doubleValue())
                .isCloseTo(f.probability(), within(1e-14));
        assertThat(Math.exp(compiled.probability(Precision.LOGARITHM, budget).log()))
                .isCloseTo(f.probability(), within(1e-14));
        List<RowSet> top = compiled.topWorlds(budget).toList();
        assertThat(compiled.count(budget)).isEqualTo(expected.size());
        assertThat(compiled.roundedCount(budget).doubleValue()).isEqualTo(expected.size());
        assertThat(top).isSortedAccordingTo(Comparator.comparingDouble(set -> -set.probability()));
        for (List<RowSet> worlds : List.of(top, compiled.worlds(budget).toList())) {
            assertThat(worlds.stream()
                            .map(set -> mask(compiled.encoding(), set.rows()))
                            .sorted()
                            .toList())
                    .isEqualTo(expected.keySet().stream().sorted().toList());
            for (RowSet world : worlds) {
                double probability = expected.get(mask(compiled.encoding(), world.rows()));
                assertThat(world.probability()).isCloseTo(probability, within(1e-14));
                assertThat(Math.exp(world.log())).isCloseTo(probability, within(1e-14));
            }
        }
    }

    private CompiledLineage compile(Lineage lineage) {
        return CompiledLineage.of(OneHot.of(lineage, budget), false, Method.BY_COST, budget);
    }

    /** Finds the facts from tables, so that questions are answered without a d-SDNNF where they can be. */
    private CompiledLineage analyse(Lineage lineage) {
        OneHot encoding = OneHot.of(lineage, budget);
        Importance importance =
                CompiledLineage.ask(ImportanceQuestion.QUESTION, encoding.weighted(), Method.BY_COST, budget);
        return CompiledLineage.analysed(encoding, importance, false, Method.BY_COST, budget);
    }

    private static int mask(OneHot encoding, int[] rows) {
        return Arrays.stream(rows)
                .map(row -> 1 << encoding.rows().origins()[row])
                .sum();
    }

    private static IntStream rows(int mask) {
        return IntStream.range(0, Integer.SIZE).filter(row -> (mask >> row & 1) != 0);
    }
}
