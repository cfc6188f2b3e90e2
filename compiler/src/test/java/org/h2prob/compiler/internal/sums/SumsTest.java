package org.h2prob.compiler.internal.sums;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.junit.jupiter.api.Test;

/** Checks every pass over a sum circuit against all worlds of random terms with shared rows, negation and blocks. */
class SumsTest {
    private static final int FACTS = 9;

    private record Sample(Circuit circuit, Distribution facts, int[] literals, long[] weights) {
        static Sample of(Random random, Budget budget) {
            Circuit.Builder gates = Circuit.builder(budget);
            List<Integer> pool = new ArrayList<>();
            IntStream.range(0, FACTS).forEach(fact -> pool.add(gates.variable(fact)));
            IntSupplier pick = () -> pool.get(random.nextInt(pool.size())) ^ (random.nextInt(6) == 0 ? 1 : 0);
            for (int gate = random.nextInt(14); gate > 0; gate--) {
                int[] inputs =
                        IntStream.generate(pick).limit(2 + random.nextInt(2)).toArray();
                pool.add(random.nextInt(4) == 0 ? gates.or(inputs) : gates.and(inputs));
            }
            double[] probabilities = new double[FACTS];
            Arrays.setAll(probabilities, fact -> random.nextInt(fact < 3 ? 3 : 9) / 8.0);
            int[] blocks = IntStream.range(0, FACTS)
                    .map(fact -> fact < 3 ? 0 : Distribution.NO_BLOCK)
                    .toArray();
            double[] rests = {1 - probabilities[0] - probabilities[1] - probabilities[2]};
            int[] literals =
                    IntStream.generate(pick).limit(1 + random.nextInt(10)).toArray();
            long scale = random.nextBoolean() ? 4 : 100_000;
            long[] weights = random.longs(literals.length, -scale / 2, scale).toArray();
            Distribution facts = new Distribution(FACTS, probabilities, blocks, rests);
            return new Sample(gates.build(Circuit.FALSE), facts, literals, weights);
        }

        /** Returns the expectation of a function of the weights of the terms that are present. */
        double expect(ToDoubleFunction<long[]> function) {
            double sum = 0;
            for (int world = 0; world < 1 << FACTS; world++) {
                int present = world;
                double probability = Integer.bitCount(world & 7) > 1 ? 0 : (world & 7) == 0 ? facts.rests()[0] : 1;
                for (int fact = 0; fact < FACTS; fact++) {
                    double p = facts.probabilities()[fact];
                    probability *= (world >> fact & 1) != 0 ? p : fact < 3 ? 1 : 1 - p;
                }
                if (probability > 0) {
                    sum += probability
                            * function.applyAsDouble(IntStream.range(0, literals.length)
                                    .filter(i -> circuit.withOutput(literals[i]).evaluate(v -> (present >> v & 1) != 0))
                                    .mapToLong(i -> weights[i])
                                    .toArray());
                }
            }
            return sum;
        }
    }

    @Test
    void distributionsAndMomentsAgreeWithEveryWorld() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            try (Budget budget = Budget.standard()) {
                Sample sample = Sample.of(random, budget);
                SumCircuit sum = new Factoriser(sample.circuit, sample.facts, budget)
                        .factorise(sample.literals, sample.literals.length);
                checkDistribution(sample, sum, budget);
                checkMoments(sample, sum, budget);
                checkPossibleSums(sample, sum, budget);
            }
        }
    }

    private static void checkDistribution(Sample sample, SumCircuit sum, Budget budget) {
        Polynomial sums = Convolution.of(sum, sample.weights, Convolution.LOWEST_FLOOR, 1 << 20, budget)
                .distribution();
        assertClose(sample.expect(terms -> terms.length == 0 ? 1 : 0), sums.none());
        assertClose(sums.none(), sum.any().fails().doubleValue());
        assertClose(
                sample.expect(terms -> terms.length == 0
                        ? 0
                        : 2 + Math.sin(Arrays.stream(terms).sum())),
                IntStream.range(0, sums.size())
                        .mapToDouble(i -> sums.coefficient(i) * (2 + Math.sin(sums.exponent(i))))
                        .sum());
    }

    private static void checkPossibleSums(Sample sample, SumCircuit sum, Budget budget) {
        Set<Long> expected = new TreeSet<>();
        double none = sample.expect(terms -> {
            if (terms.length > 0) {
                expected.add(Arrays.stream(terms).sum());
            }
            return terms.length == 0 ? 1 : 0;
        });
        PossibleSums possible = PossibleSums.of(sum, sample.weights, budget);
        List<Long> actual = new ArrayList<>();
        possible.forEach(actual::add);
        assertEquals(List.copyOf(expected), actual);
        assertEquals(none > 0, possible.mayHaveNoTerm());
    }

    private static void checkMoments(Sample sample, SumCircuit sum, Budget budget) {
        double[] values = Arrays.stream(sample.weights).asDoubleStream().toArray();
        Moments total = Moments.ofSum(sum, values, budget);
        assertClose(sample.expect(terms -> Arrays.stream(terms).sum()), total.mean());
        assertClose(sample.expect(terms -> Math.pow(Arrays.stream(terms).sum() - total.mean(), 2)), total.variance());
        double any = sample.expect(terms -> Math.min(1, terms.length));
        Moments average = Moments.ofAverage(sum, values, values.length, true, budget);
        assertClose(sample.expect(terms -> Arrays.stream(terms).average().orElse(0)) / any, average.mean());
        assertClose(
                sample.expect(terms ->
                                Math.pow(Arrays.stream(terms).average().orElse(average.mean()) - average.mean(), 2))
                        / any,
                average.variance());
    }

    /** There are enough terms to be tilted, and half of them share a parent. */
    @Test
    void tiltedRangesAgreeWithAPlainRecurrence() {
        Random random = new Random(2);
        int count = 400;
        for (int trial = 0; trial < 40; trial++) {
            try (Budget budget = Budget.standard()) {
                Circuit.Builder gates = Circuit.builder(budget);
                double[] probabilities = random.doubles(count + 1, 0.3, 0.7).toArray();
                long[] weights = random.longs(count, trial % 2 - 1, 4).toArray();
                int[] literals = new int[count];
                Arrays.setAll(
                        literals,
                        i -> gates.and(gates.variable(i), i < count / 2 ? Circuit.TRUE : gates.variable(count)));
                Distribution facts = new Distribution(count + 1, probabilities, null, new double[0]);
                SumCircuit sum = new Factoriser(gates.build(Circuit.FALSE), facts, budget).factorise(literals, count);
                int low = random.nextInt(Math.toIntExact(Arrays.stream(weights).sum()));
                int high = random.nextBoolean() ? 3 * count : low + random.nextInt(200);
                double[] expected = new double[2];
                for (int size : new int[] {count / 2, count}) {
                    double[] sums = recurrence(probabilities, weights, size);
                    for (int at = 0; at < sums.length; at++) {
                        expected[low <= at - size && at - size <= high ? 0 : 1] +=
                                sums[at] * (size == count ? probabilities[count] : 1 - probabilities[count]);
                    }
                }
                Bounds actual = SumRange.probability(sum, weights, count, low, high, low == 0, budget);
                assertEquals(1, actual.holds().doubleValue() / expected[0], 1e-10);
                assertEquals(1, actual.fails().doubleValue() / expected[1], 1e-10);
            }
        }
    }

    /** Returns the probability of each sum of the first terms, shifted up by their number. */
    private static double[] recurrence(double[] probabilities, long[] weights, int size) {
        double[] sums = new double[4 * size + 1];
        sums[size] = 1;
        for (int term = 0; term < size; term++) {
            double[] next = new double[sums.length];
            for (int at = 0; at < sums.length; at++) {
                if (sums[at] > 0) {
                    next[at] += sums[at] * (1 - probabilities[term]);
                    next[at + (int) weights[term]] += sums[at] * probabilities[term];
                }
            }
            sums = next;
        }
        return sums;
    }

    @Test
    void reachedTermsAgreeWithEveryWorld() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            List<ReachedTerms.Link> links = new ArrayList<>();
            for (int link = 0; link < 9; link++) {
                int[] ends =
                        random.ints(ReachedTerms.SOURCE, 5).distinct().limit(2).toArray();
                int[] facts = random.ints(0, FACTS)
                        .distinct()
                        .limit(random.nextInt(3))
                        .toArray();
                links.add(new ReachedTerms.Link(
                        ends[0],
                        ends[1],
                        Arrays.stream(facts)
                                .map(fact -> 2 * fact + random.nextInt(4) / 3)
                                .toArray()));
            }
            double[] probabilities = random.ints(FACTS, 0, 9)
                    .mapToDouble(eighths -> eighths / 8.0)
                    .toArray();
            double[] expected = new double[64];
            for (int world = 0; world < 1 << FACTS; world++) {
                double probability = 1;
                for (int fact = 0; fact < FACTS; fact++) {
                    probability *= (world >> fact & 1) != 0 ? probabilities[fact] : 1 - probabilities[fact];
                }
                expected[reached(links, world)] += probability;
            }
            try (Budget budget = Budget.standard()) {
                SumCircuit sum = ReachedTerms.of(5, links, new int[] {-1, 0, 1, 2, 3, 4}, probabilities, budget);
                Polynomial sets = Convolution.of(sum, new long[] {1, 2, 4, 8, 16, 32}, 1e-150, 64, budget)
                        .distribution();
                double[] actual = new double[64];
                IntStream.range(0, sets.size()).forEach(i -> actual[(int) sets.exponent(i)] = sets.coefficient(i));
                assertArrayEquals(expected, actual, 1e-13);
            }
        }
    }

    /** Returns a bit for the source, and above it one for each vertex that it reaches. */
    private static int reached(List<ReachedTerms.Link> links, int world) {
        int reached = 1;
        for (int round = 0; round < 5; round++) {
            for (ReachedTerms.Link link : links) {
                int ends = 1 << (link.a() + 1) | 1 << (link.b() + 1);
                boolean isUp = Arrays.stream(link.literals())
                        .allMatch(literal -> (world >> (literal >> 1) & 1) != (literal & 1));
                reached |= isUp && (reached & ends) != 0 ? ends : 0;
            }
        }
        return reached;
    }

    private static void assertClose(double expected, double actual) {
        assertEquals(expected, actual, Double.isNaN(expected) ? 0 : 1e-10 * (1 + Math.abs(expected)));
    }
}
