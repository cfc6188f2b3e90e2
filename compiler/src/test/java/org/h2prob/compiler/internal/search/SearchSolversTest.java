package org.h2prob.compiler.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.h2prob.compiler.internal.search.RandomLineages.assertEncloses;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.RandomCircuits;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.compiler.internal.solve.Task;
import org.junit.jupiter.api.Test;

class SearchSolversTest {
    private static final double[] THRESHOLDS = {1, 1e-1, 1e-2, 1e-4, 1e-8, 0};

    private final Budget budget = Budget.standard();

    private Task<Bounds> task(Lineage lineage) {
        WeightedCircuit circuit = BlockEncoding.encode(lineage, budget).withoutCertainVariables(budget);
        int output = circuit.outputs()[0];
        return Circuit.node(output) == 0
                ? null
                : new Task<>(
                        Precision.LOGARITHM,
                        circuit,
                        0,
                        new ConeExtractor(circuit.circuit(), budget).extract(output, budget),
                        new Solvers<>(Precision.LOGARITHM, List.of(), budget));
    }

    private static Lineage anyLineage(Random random) {
        Circuit circuit = random.nextBoolean()
                ? RandomCircuits.randomCircuit(random)
                : RandomLineages.unateDnf(random, 3 + random.nextInt(8));
        return RandomLineages.of(circuit, random.nextBoolean(), random);
    }

    @Test
    void theSearchEnclosesTheTruthAtEveryThresholdAndIsExactAtNone() {
        for (int seed = 0; seed < 4000; seed++) {
            Lineage lineage = anyLineage(new Random(seed));
            Task<Bounds> task = task(lineage);
            if (task == null) {
                continue;
            }
            double[] masses = RandomLineages.masses(lineage);
            LineageSearch search = new LineageSearch(ChoiceCircuit.of(task, budget), Allowance.unlimited(budget));
            for (double threshold : THRESHOLDS) {
                assertEncloses(search.run(threshold), masses, "seed " + seed + " at " + threshold);
            }
            assertThat(search.run(0).gap().isZero()).as("seed " + seed).isTrue();
        }
    }

    @Test
    void conditioningEnclosesTheTruthAtEveryThresholdOnAnyNumberOfThreads() {
        int deep = 0;
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            Lineage lineage = RandomLineages.of(RandomLineages.unateDnf(random, 3 + random.nextInt(12)), false, random);
            Task<Bounds> task = task(lineage);
            ChoiceCircuit circuit = task == null ? null : ChoiceCircuit.of(task, budget);
            TermTree tree = circuit == null ? null : TermTree.of(circuit, Allowance.unlimited(budget));
            if (tree == null) {
                continue;
            }
            deep += Arrays.stream(tree.depths).max().orElseThrow() > 9 ? 1 : 0;
            double[] masses = RandomLineages.masses(lineage);
            for (double threshold : THRESHOLDS) {
                Bounds bounds = Conditioning.run(tree, threshold, Allowance.unlimited(budget));
                assertEncloses(circuit.cone.binding.negated() ? bounds.negate() : bounds, masses, "seed " + seed);
                assertThat(Conditioning.run(tree, threshold, Allowance.unlimited(Budget.of(1 << 24, 1, () -> {}))))
                        .isEqualTo(bounds);
                assertThat(threshold > 0 || bounds.gap().doubleValue() < 1e-12).isTrue();
            }
        }
        assertThat(deep).as("trees deep enough to be shared among threads").isGreaterThan(10);
    }

    @Test
    void aSolverThatIsStoppedEarlyStillEnclosesTheTruth() {
        int open = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            Lineage lineage = anyLineage(random);
            Task<Bounds> task = task(lineage);
            Solver solver = seed % 2 == 0 ? new SearchSolver() : new ConditioningSolver();
            List<Candidate<Bounds>> candidates = task == null ? List.of() : solver.candidates(task);
            while (!candidates.isEmpty()) {
                Attempt<Bounds> attempt = candidates
                        .get(0)
                        .method()
                        .apply(new Allowance(Math.pow(10, 1 + 4 * random.nextDouble()), budget.scope()));
                candidates = attempt instanceof Attempt.Prepared<Bounds> prepared ? prepared.next() : List.of();
                if (attempt instanceof Attempt.Answered<Bounds> answered) {
                    assertEncloses(answered.result(), RandomLineages.masses(lineage), "seed " + seed);
                    open += answered.result().gap().doubleValue() > 1e-6 ? 1 : 0;
                }
            }
        }
        assertThat(open).isGreaterThan(100);
    }

    @Test
    void aCacheWithoutRoomChangesNoResult() {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Task<Bounds> task = task(RandomLineages.of(RandomLineages.unateDnf(random, 30), false, random));
            if (task == null) {
                continue;
            }
            ChoiceCircuit circuit = ChoiceCircuit.of(task, budget);
            double roomy = new LineageSearch(circuit, Allowance.unlimited(budget))
                    .run(0)
                    .low();
            double tight = new LineageSearch(circuit, Allowance.unlimited(Budget.of(150_000, 1, () -> {})))
                    .run(0)
                    .low();
            assertThat(tight).isCloseTo(roomy, within(1e-12 * roomy));
        }
    }

    @Test
    void aMassTooSmallForADoubleIsNeitherZeroNorExact() {
        Circuit.Builder builder = Circuit.builder(budget);
        int[] rows = IntStream.range(0, 3).map(builder::variable).toArray();
        Circuit pairs = builder.build(builder.or(
                builder.and(rows[0], rows[1]), builder.and(rows[1], rows[2]), builder.and(rows[0], rows[2])));
        Task<Bounds> task = task(
                Lineage.of(pairs, new Distribution(3, new double[] {1e-200, 1e-200, 1e-200}, null, new double[0])));
        Bounds bounds = new LineageSearch(ChoiceCircuit.of(task, budget), Allowance.unlimited(budget)).run(0);
        assertThat(Precision.RATIO.isMet(bounds)).isFalse();
        assertThat(bounds.low()).isZero();
    }

    @Test
    void conditioningTakesAQueryWithItsEvidence() {
        int solved = 0;
        for (int seed = 0; seed < 600; seed++) {
            Random random = new Random(seed);
            Circuit.Builder builder = Circuit.builder(budget);
            builder.declareVariables(10);
            IntSupplier dnf = () -> builder.or(IntStream.range(0, 1 + random.nextInt(12))
                            .map(term -> builder.and(random.ints(1 + random.nextInt(4), 0, 10)
                                    .map(builder::variable)
                                    .toArray()))
                            .toArray())
                    ^ random.nextInt(2);
            Lineage lineage =
                    RandomLineages.of(builder.build(builder.and(dnf.getAsInt(), dnf.getAsInt())), false, random);
            Task<Bounds> task = task(lineage);
            Bounds bounds = task == null
                    ? null
                    : Solvers.solve(
                                    new Precision(1e-11, false, false),
                                    List.of(new ConditioningSolver()),
                                    task.circuit(),
                                    Limits.STANDARD,
                                    budget)
                            .best();
            if (bounds != null) {
                assertEncloses(bounds, RandomLineages.masses(lineage), "seed " + seed);
                assertThat(bounds.gap().doubleValue()).isLessThan(1e-9);
                solved++;
            }
        }
        assertThat(solved).isGreaterThan(300);
    }
}
