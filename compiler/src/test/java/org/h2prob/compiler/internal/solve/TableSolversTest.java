package org.h2prob.compiler.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.h2prob.compiler.internal.solve.RandomCircuits.assertClose;
import static org.h2prob.compiler.internal.solve.RandomCircuits.bruteForce;
import static org.h2prob.compiler.internal.solve.RandomCircuits.randomCircuit;
import static org.h2prob.compiler.internal.solve.RandomCircuits.randomLiterals;
import static org.h2prob.compiler.internal.solve.RandomCircuits.randomWeights;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.circuit.WorldWeigher;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.cone.Flattening;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.graph.MaximalBags;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.program.BagOrder;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.compiler.internal.questions.BestModels;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.tables.GateTables;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.TableDerivatives;
import org.h2prob.compiler.internal.tables.WeightTables;
import org.h2prob.compiler.internal.theory.PlainTheorem;
import org.junit.jupiter.api.Test;

class TableSolversTest {
    private final Budget budget = Budget.standard();

    private Compiled compile(Circuit circuit) {
        return Recording.byTreewidth(circuit, Limits.STANDARD, budget);
    }

    private static Bounds probability(Circuit circuit, Weights weights, Budget budget) {
        WeightedCircuit weighted = new WeightedCircuit(circuit, new int[] {circuit.output()}, weights, null, null);
        return Solvers.solve(Precision.LOGARITHM, Solver.TABLES, weighted, Limits.STANDARD, budget)
                .orElseThrow();
    }

    private static void assertCompiles(Compiled compiled, Circuit circuit) {
        for (Nnf nnf : List.of(compiled.nnf(), compiled.nnf().withRoot(compiled.negation()))) {
            NnfChecker.check(Wrapping.ddnnf(nnf, compiled.vtree()));
            assertThat(new NnfChecker(nnf).isSmooth()).isTrue();
        }
        for (int world = 0; world < 1 << circuit.variableCount(); world++) {
            int bits = world;
            IntPredicate isTrue = v -> (bits >> v & 1) != 0;
            boolean expected = circuit.evaluate(isTrue);
            boolean[] values = compiled.nnf().evaluate(isTrue);
            if (values[compiled.nnf().root()] != expected || values[compiled.negation()] == expected) {
                throw new AssertionError("Wrong in world " + world);
            }
        }
    }

    @Property(tries = 400, seed = "1")
    void compilesToAnEquivalentStructuredCircuit(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit circuit = randomCircuit(random);
        assertCompiles(compile(circuit), circuit);
        Weights weights = randomWeights(random, circuit.variableCount());
        Bounds bounds = probability(circuit, weights, budget);
        assertClose(bounds.holds().doubleValue(), bruteForce(circuit, weights));
        assertClose(
                bounds.fails().doubleValue(), bruteForce(circuit.withOutput(Circuit.not(circuit.output())), weights));
    }

    @Property(tries = 150, seed = "5")
    void aGivenDecompositionBoundsTheSize(@ForAll long seed) {
        Circuit circuit = randomCircuit(new Random(seed));
        TreeDecomposition decomposition =
                MaximalBags.of(EliminationSearch.quick(adjacency(circuit), JoinCost.ENTRYWISE, 40, budget), budget);
        assertCompiles(Recording.along(decomposition, circuit, budget), circuit);
        Nnf nnf = Wrapping.nnf(
                KnowledgeCompiler.compile(circuit, decomposition, budget).circuit());
        assertThat((double) nnf.elementCount())
                .isLessThanOrEqualTo(circuit.size() * Math.pow(2, 4 * (decomposition.width() + 1)));
    }

    private Adjacency adjacency(Circuit circuit) {
        Graph graph = circuit.graph(budget);
        Adjacency.Builder edges = Adjacency.builder(graph.vertexCount(), budget);
        for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
            for (int i = 0; i < graph.degree(vertex); i++) {
                edges.edge(vertex, graph.neighbour(vertex, i));
            }
        }
        return edges.build();
    }

    /** Bags that are no decomposition at all make for many guesses, wide joins and dense tables. */
    @Property(tries = 400, seed = "2")
    void anyPlacementOfTheWiresIsRight(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit circuit = randomCircuit(random);
        if (Circuit.node(circuit.output()) == 0) {
            return;
        }
        Cone whole = new ConeExtractor(circuit, budget).extract(circuit.output(), budget);
        Cone flat = Flattening.of(whole, budget);
        Cone cone = flat == null || random.nextBoolean() ? whole : flat;
        int[] parents = new int[1 + random.nextInt(8)];
        Arrays.setAll(
                parents, bag -> bag == parents.length - 1 ? -1 : bag + 1 + random.nextInt(parents.length - bag - 1));
        int[] bags = random.ints(cone.size, 0, parents.length).toArray();
        try (TransitionCache cache = TransitionCache.borrow(budget)) {
            BagProgram program =
                    BagOrder.slice(cone, new BagTree(parents, bag -> 1, budget), node -> bags[node], cache, budget);

            Weights weights = randomWeights(random, circuit.variableCount());
            Bounds bounds = WeightTables.run(
                    program, new LeafWeights(cone.binding.leaves(), weights, budget), Allowance.unlimited(budget));
            assertClose(bounds.holds().doubleValue(), bruteForce(circuit, weights));
            assertClose(
                    bounds.fails().doubleValue(),
                    bruteForce(circuit.withOutput(Circuit.not(circuit.output())), weights));
            assertDerivatives(program, circuit, weights);
            if (program.stateBits() < 10) {
                assertCompiles(GateTables.run(program, Allowance.unlimited(budget)), circuit);
            }
        }
    }

    private void assertDerivatives(BagProgram program, Circuit circuit, Weights weights) {
        TableDerivatives derivatives =
                TableDerivatives.of(program, weights, TableDerivatives.Side.FUNCTION, Allowance.unlimited(budget));
        for (int variable : CircuitCopy.variablesBelow(circuit, new int[] {circuit.output()}, budget)) {
            double[] given = new double[2];
            for (int value = 0; value < 2; value++) {
                double[] p = weights.present().clone();
                p[variable] = value;
                given[value] = bruteForce(circuit, Weights.ofProbabilities(p, budget));
            }
            double slope = derivatives.byLiteral(Nnf.literal(variable, true))
                    - derivatives.byLiteral(Nnf.literal(variable, false));
            assertThat(slope).isCloseTo(given[1] - given[0], within(1e-12));
        }
    }

    @Property(tries = 100, seed = "6")
    void thePlainTheoremIsRightAndTheFastOneAgreesWithIt(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit small = randomCircuit(random);
        Nnf plain = PlainTheorem.compile(small, TreeDecomposition.of(small.graph(budget), budget), budget);
        NnfChecker.check(Wrapping.ddnnf(plain, null));
        Weights few = randomWeights(random, small.variableCount());
        assertClose(WeightedCount.of(plain, few, budget).doubleValue(), bruteForce(small, few));

        Circuit band = band(random);
        Weights many = Weights.ofProbabilities(
                random.doubles(band.variableCount(), 0, 0.2).toArray(), budget);
        Nnf oracle = PlainTheorem.compile(band, TreeDecomposition.of(band.graph(budget), budget), budget);
        assertClose(
                probability(band, many, budget).holds().doubleValue(),
                WeightedCount.of(oracle, many, budget).doubleValue());
    }

    /** A narrow circuit with too many variables for brute force. */
    private Circuit band(Random random) {
        Circuit.Builder builder = Circuit.builder(budget);
        int[] recent = {builder.variable(0), builder.variable(1)};
        int any = Circuit.FALSE;
        for (int variable = 2; variable < 50; variable++) {
            int fresh = builder.variable(variable);
            int old = recent[random.nextInt(2)] ^ random.nextInt(2);
            any = builder.or(any, builder.and(fresh, recent[random.nextInt(2)]));
            recent[random.nextInt(2)] = random.nextBoolean() ? builder.and(old, fresh) : builder.or(old, fresh);
        }
        return builder.build(any);
    }

    /** Wide enough for dense tables and their joins, and checked against the sparse path that the recorder takes. */
    @Property(tries = 40, seed = "3")
    void denseTablesAgreeWithTheRecordedCircuit(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit.Builder builder = Circuit.builder(budget);
        int vertices = 30 + random.nextInt(12);
        int[] terms = new int[vertices * 5 / 2];
        Arrays.setAll(
                terms,
                i -> builder.and(
                        builder.variable(random.nextInt(vertices)),
                        builder.variable(random.nextInt(vertices)) ^ random.nextInt(2),
                        builder.variable(vertices + i)));
        Circuit circuit = builder.build(builder.or(terms));
        double[] p = random.doubles(circuit.variableCount(), 0.05, 0.3).toArray();
        Weights weights = Weights.ofProbabilities(p, budget);
        Bounds bounds = probability(circuit, weights, budget);
        double recorded =
                WeightedCount.of(compile(circuit).nnf(), weights, budget).doubleValue();
        assertClose(bounds.holds().doubleValue(), recorded);
        assertClose(bounds.fails().doubleValue(), 1 - recorded);

        OneHot encoding = OneHot.of(Lineage.of(circuit, new Distribution(p.length, p, null, new double[0])), budget);
        Compiled compiled = compile(encoding.holds());
        Importance expected = ImportanceQuestion.QUESTION.fromDdnnf(compiled, weights, encoding.rows(), budget);
        Importance actual = Solvers.solve(
                        ImportanceQuestion.QUESTION, Solver.TABLES, encoding.weighted(), Limits.STANDARD, budget)
                .orElseThrow();
        assertThat(actual.facts()).isEqualTo(expected.facts());
        assertThat(actual.posteriors()).containsExactly(expected.posteriors(), within(1e-11));
        assertThat(actual.influences()).containsExactly(expected.influences(), within(1e-11));
        WorldWeigher weigher = new WorldWeigher(encoding.rows());
        int[] best = Solvers.solve(
                        BestWorldQuestion.QUESTION, Solver.TABLES, encoding.weighted(), Limits.STANDARD, budget)
                .orElseThrow()
                .orElseThrow();
        assertThat(encoding.holds().evaluate(variable -> Arrays.binarySearch(best, variable) >= 0))
                .isTrue();
        assertClose(
                weigher.world(best).probability(),
                weigher.world(new BestModels(compiled.nnf(), encoding.rows().weights(), budget).next())
                        .probability());
    }

    @Property(tries = 150, seed = "4")
    void manyOutputsAgreeWithBruteForce(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit.Builder builder = Circuit.builder(budget);
        int[] literals = randomLiterals(random, builder, 1 + random.nextInt(7), random.nextInt(25));
        Circuit circuit = builder.build(Circuit.FALSE);
        Weights weights = randomWeights(random, circuit.variableCount());
        WeightedCircuit weighted = new WeightedCircuit(circuit, literals, weights, null, null);
        BoundsArray each;
        try (EachOutput outputs = new EachOutput(weighted, Precision.RATIO, Solver.TABLES, Limits.STANDARD, budget)) {
            each = Planner.first(
                            outputs.candidates((output, cheap) -> cheap, Explanation.UNREAD),
                            Explanation.UNREAD,
                            budget)
                    .orElseThrow();
        }
        Extended[] shared = SharedPass.ofOutputs(weighted, Limits.STANDARD, Explanation.UNREAD, budget);
        for (int i = 0; i < literals.length; i++) {
            double expected = bruteForce(circuit.withOutput(literals[i]), weights);
            assertClose(each.get(i).low(), expected);
            assertClose(shared[i].doubleValue(), expected);
        }
    }

    /** With no solver at all, every output is costly. */
    @Test
    void theLargestCostlyOutputGoesFirstAndNoneGoesTwice() {
        Circuit.Builder builder = Circuit.builder(budget);
        int[] outputs = IntStream.of(3, 4, 9, 5)
                .map(links -> builder.or(IntStream.range(0, links)
                        .map(link -> builder.and(builder.variable(link), builder.variable(link + 1)))
                        .toArray()))
                .toArray();
        Circuit circuit = builder.build(Circuit.FALSE);
        double[] halves =
                DoubleStream.generate(() -> 0.5).limit(circuit.variableCount()).toArray();
        WeightedCircuit weighted = new WeightedCircuit(circuit, outputs, new Weights(halves, halves), null, null);
        List<Integer> order = new ArrayList<>();
        try (EachOutput each = new EachOutput(weighted, Precision.RATIO, List.of(), Limits.STANDARD, budget)) {
            EachOutput.Costly noting = (output, cheap) -> {
                order.add(output);
                return cheap;
            };
            Planner.first(each.candidates(noting, Explanation.UNREAD), Explanation.UNREAD, budget);
        }
        assertThat(order).containsExactly(2, 0, 1, 3);
    }

    @Test
    void theSmallerOfTwoAffordableCircuitsIsKept() {
        // A tree of implications, made level by level: its dataflow order keeps a whole level live.
        Circuit.Builder builder = Circuit.builder(budget);
        int nodes = 31;
        int[] terms = new int[nodes - 1];
        Arrays.setAll(terms, i -> builder.and(builder.variable(i / 2), Circuit.not(builder.variable(i + 1))));
        Circuit circuit = builder.build(builder.or(terms));
        assertThat(compile(circuit).nnf().elementCount()).isLessThanOrEqualTo(1000);
    }

    /** Some edge of a grid is present with both its ends. */
    private Circuit grid(int height, int length) {
        Circuit.Builder builder = Circuit.builder(budget);
        IntArrayList terms = new IntArrayList();
        int size = height * length;
        for (int i = 0; i < size; i++) {
            if (i % height > 0) {
                terms.add(builder.and(builder.variable(i), builder.variable(i - 1), builder.variable(size + i)));
            }
            if (i >= height) {
                terms.add(
                        builder.and(builder.variable(i), builder.variable(i - height), builder.variable(2 * size + i)));
            }
        }
        return builder.build(builder.or(terms.toIntArray()));
    }

    private Weights uniform(Circuit circuit, double p) {
        double[] all = new double[circuit.variableCount()];
        Arrays.fill(all, p);
        return Weights.ofProbabilities(all, budget);
    }

    @Test
    void largeTablesGiveTheSameBitsOnAnyNumberOfThreads() {
        Circuit circuit = grid(19, 21);
        Bounds[] results = IntStream.of(1, 4)
                .mapToObj(threads ->
                        probability(circuit, uniform(circuit, 0.1), Budget.of(Long.MAX_VALUE, threads, () -> {})))
                .toArray(Bounds[]::new);
        assertThat(results[0]).isEqualTo(results[1]);

        assertClose(results[0].holds().doubleValue() + results[0].fails().doubleValue(), 1);
    }

    @Test
    void aResultBelowTheDoublesKeepsItsLogarithm() {
        Circuit circuit = grid(2, 2);
        Bounds bounds = probability(circuit, uniform(circuit, 1e-200), budget);
        assertThat(bounds.holds().log()).isCloseTo(Math.log(4) + 3 * Math.log(1e-200), within(1e-9));
    }

    @Test
    void aWideCircuitIsRefusedWithItsWidth() {
        for (int side : new int[] {34, 45, 80}) {
            Circuit circuit = grid(side, side);
            Weights weights = uniform(circuit, 0.1);
            assertThatThrownBy(() -> probability(circuit, weights, budget))
                    .isInstanceOf(TooWideException.class)
                    .hasMessageFindingMatch("width \\d+, and needs .* MB");
        }
    }
}
