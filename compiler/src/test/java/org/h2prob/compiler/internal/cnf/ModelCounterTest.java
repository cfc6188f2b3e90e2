package org.h2prob.compiler.internal.cnf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.topdown.Preprocessor;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.junit.jupiter.api.Test;

class ModelCounterTest {
    private final Budget budget = Budget.standard();

    /** Random clauses among gates that define a variable, so that every step of the preprocessing has work. */
    private Cnf formula(Random random, int variables) {
        Cnf.Builder cnf = Cnf.builder(budget).declareVariables(variables);
        for (int gates = random.nextInt(variables), i = 0; i < gates; i++) {
            int[] at = random.ints(3, 0, 2 * variables).toArray();
            switch (random.nextInt(3)) {
                case 0 -> cnf.add(at[0], at[1] ^ 1).add(at[0] ^ 1, at[1]);
                case 1 -> cnf.add(at[0] ^ 1, at[1]).add(at[0] ^ 1, at[2]).add(at[0], at[1] ^ 1, at[2] ^ 1);
                default ->
                    IntStream.range(0, 4)
                            .forEach(signs -> cnf.add(
                                    at[0] ^ (signs & 1), at[1] ^ (signs >> 1), at[2] ^ (Integer.bitCount(signs) & 1)));
            }
        }
        for (int clauses = random.nextInt(2 * variables), i = 0; i < clauses; i++) {
            cnf.add(random.ints(2 + random.nextInt(4), 0, 2 * variables).toArray());
        }
        return cnf.build();
    }

    private Cnf threeCnf(Random random, int variables, int clauses) {
        Cnf.Builder cnf = Cnf.builder(budget).declareVariables(variables);
        IntStream.range(0, clauses)
                .forEach(i -> cnf.add(random.ints(0, variables)
                        .distinct()
                        .limit(3)
                        .map(v -> 2 * v + random.nextInt(2))
                        .toArray()));
        return cnf.build();
    }

    private static double bruteForce(Cnf cnf, IntToDoubleFunction weights, BitSet gone) {
        double sum = 0;
        for (int world = 0; world < 1 << cnf.variableCount(); world++) {
            int bits = world;
            if (gone.stream().allMatch(v -> (bits >> v & 1) == 0) && cnf.evaluate(v -> (bits >> v & 1) != 0)) {
                sum += IntStream.range(0, cnf.variableCount())
                        .filter(v -> !gone.get(v))
                        .mapToDouble(v -> weights.applyAsDouble(2 * v + (~bits >> v & 1)))
                        .reduce(1, (a, b) -> a * b);
            }
        }
        return sum;
    }

    private static double[] weights(Random random, int variables) {
        double[] weights = new double[2 * variables];
        Arrays.setAll(
                weights,
                literal -> literal % 2 == 1 && random.nextBoolean() ? weights[literal - 1] : random.nextInt(20) * 0.25);
        return weights;
    }

    @Test
    void preprocessingKeepsTheWeightedCountWhereverItStops() {
        int removed = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            Cnf cnf = formula(random, 3 + random.nextInt(8));
            double[] weights = weights(random, cnf.variableCount());
            Preprocessor.Result result = Preprocessor.run(
                    cnf,
                    Arrays.stream(weights).mapToObj(Extended::of).toArray(Extended[]::new),
                    new Allowance(seed % 2 == 0 ? 1e9 : random.nextInt(20_000), budget));
            double expected = bruteForce(cnf, literal -> weights[literal], new BitSet());
            assertThat(result.factor().doubleValue()
                            * bruteForce(
                                    result.cnf(), literal -> result.weights()[literal].doubleValue(), result.gone()))
                    .as("seed " + seed)
                    .isCloseTo(expected, within(1e-12 * expected));
            removed += result.gone().cardinality();
        }
        assertThat(removed).isGreaterThan(1500);
    }

    @Test
    void countsWeightsAndSatisfiabilityAreThoseOfTheDefinition() {
        for (int seed = 0; seed < 600; seed++) {
            Random random = new Random(seed);
            Cnf cnf = formula(random, 3 + random.nextInt(10));
            long models = (long) bruteForce(cnf, literal -> 1, new BitSet());
            assertThat(ModelCounter.count(cnf, budget)).as("seed " + seed).isEqualTo(models);
            assertThat(ModelCounter.isSatisfiable(cnf, budget)).isEqualTo(models > 0);
            double[] weights = weights(random, cnf.variableCount());
            Weights sides = new Weights(new double[cnf.variableCount()], new double[cnf.variableCount()]);
            Arrays.setAll(sides.present(), variable -> weights[2 * variable]);
            Arrays.setAll(sides.absent(), variable -> weights[2 * variable + 1]);
            double expected = bruteForce(cnf, literal -> weights[literal], new BitSet());
            assertThat(ModelCounter.weigh(cnf, sides, budget).doubleValue())
                    .isCloseTo(expected, within(1e-12 * expected));
        }
    }

    /** Too many variables to list all assignments, but so few models that plain backtracking finds each. */
    private static long backtrack(Cnf cnf, byte[] isTrue) {
        int shortest = Integer.MAX_VALUE;
        int branch = -1;
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            int open = 0;
            int last = -1;
            for (int i = 0; i < cnf.length(clause) && open >= 0; i++) {
                int literal = cnf.literal(clause, i);
                open = isTrue[literal] != 0 ? -1 : open + 1 - isTrue[literal ^ 1];
                last = isTrue[literal ^ 1] == 0 ? literal : last;
            }
            if (open == 0) {
                return 0;
            }
            branch = open > 0 && open < shortest ? last : branch;
            shortest = open > 0 ? Math.min(shortest, open) : shortest;
        }
        if (branch < 0) {
            return 1L
                    << IntStream.range(0, cnf.variableCount())
                            .filter(v -> isTrue[2 * v] + isTrue[2 * v + 1] == 0)
                            .count();
        }
        long models = 0;
        for (int literal : new int[] {branch, branch ^ 1}) {
            isTrue[literal] = 1;
            models += backtrack(cnf, isTrue);
            isTrue[literal] = 0;
        }
        return models;
    }

    /** Clusters that share a few variables give components, conflicts in them, and learned clauses across them. */
    @Test
    void learningAndCachingTogetherLoseNoModel() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            Cnf.Builder builder = Cnf.builder(budget).declareVariables(36);
            for (int clause = 0; clause < 135; clause++) {
                int first = 6 + 10 * (clause % 3);
                builder.add(random.ints(0, 13)
                        .distinct()
                        .limit(3)
                        .map(v -> 2 * (v < 10 ? first + v : random.nextInt(6)) + random.nextInt(2))
                        .toArray());
            }
            Cnf cnf = builder.build();
            long models = backtrack(cnf, new byte[72]);
            assertThat(ModelCounter.count(cnf, budget)).as("seed " + seed).isEqualTo(models);
            assertThat(KnowledgeCompiler.compile(cnf, KnowledgeCompiler.Method.TOP_DOWN, budget)
                            .circuit()
                            .count(budget))
                    .isEqualTo(models);
        }
    }

    @Test
    void aSearchThatDropsLearnedClausesAgreesWithItselfOnBothValuesOfAVariable() {
        Random random = new Random(1);
        Cnf cnf = threeCnf(random, 150, 600);
        BigInteger whole = ModelCounter.count(cnf, budget);
        BigInteger halves = BigInteger.ZERO;
        for (int literal = 0; literal < 2; literal++) {
            Cnf.Builder half = Cnf.builder(budget).add(literal);
            IntStream.range(0, cnf.clauseCount()).forEach(clause -> half.add(cnf.clause(clause)));
            halves = halves.add(KnowledgeCompiler.compile(half.build(), KnowledgeCompiler.Method.TOP_DOWN, budget)
                    .circuit()
                    .count(budget));
        }
        assertThat(whole).isPositive().isEqualTo(halves);
    }

    @Test
    void aDeepWeightedFormulaIsCountedOnTablesHoweverSmallItsWeight() {
        for (int length : new int[] {700, 5000}) {
            Cnf.Builder ladder = Cnf.builder(budget);
            IntStream.range(2, length).forEach(v -> ladder.add(2 * v, 2 * v - 1).add(2 * v + 1, 2 * v - 4));
            Cnf cnf = ladder.build();
            Weights weights = new Weights(
                    new Random(length).doubles(length).toArray(),
                    new Random(0).doubles(length).toArray());
            BigDecimal expected = KnowledgeCompiler.compile(cnf, budget)
                    .circuit()
                    .weightedCount(weights.present(), weights.absent(), budget);
            assertThat(ModelCounter.weigh(cnf, weights, budget).toBigDecimal())
                    .isCloseTo(expected, within(expected.movePointLeft(11)));
        }
    }

    @Test
    void manyComponentsAreMultipliedInABalancedTree() {
        int n = 1000;
        Cnf.Builder pairs = Cnf.builder(budget);
        IntStream.range(0, n).forEach(i -> pairs.add(Cnf.positive(2 * i), Cnf.positive(2 * i + 1)));
        assertThat(ModelCounter.count(pairs.build(), budget))
                .isEqualTo(BigInteger.valueOf(3).pow(n));

        Nnf nnf = Wrapping.nnf(KnowledgeCompiler.compile(pairs.build(), budget).circuit());
        int[] depths = new int[nnf.size()];
        for (int gate = nnf.firstGate(); gate < nnf.size(); gate++) {
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                depths[gate] =
                        Math.max(depths[gate], 1 + Math.max(depths[nnf.left(element)], depths[nnf.right(element)]));
            }
        }
        assertThat(depths[nnf.root()]).isLessThan(20);
    }
}
