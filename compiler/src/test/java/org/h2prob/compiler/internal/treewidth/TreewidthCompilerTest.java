package org.h2prob.compiler.internal.treewidth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Graph;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.internal.graph.Adjacency;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.graph.MaximalBags;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Structured;
import org.h2prob.compiler.internal.tape.Tape;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.junit.jupiter.api.Test;

class TreewidthCompilerTest {
    private final Budget budget = Budget.standard();

    /** A random circuit with negation, whose later gates tend to read recent nodes. */
    private int[] randomLiterals(Random random, Circuit.Builder builder, int variables, int gates) {
        IntArrayList literals = new IntArrayList();
        for (int v = 0; v < variables; v++) {
            literals.add(builder.variable(v));
        }
        for (int g = 0; g < gates; g++) {
            int[] inputs = new int[2 + (random.nextInt(6) == 0 ? random.nextInt(6) : 0)];
            int reach = random.nextBoolean() ? literals.size() : Math.min(literals.size(), 4);
            Arrays.setAll(
                    inputs, i -> literals.getInt(literals.size() - 1 - random.nextInt(reach)) ^ random.nextInt(2));
            literals.add(random.nextBoolean() ? builder.and(inputs) : builder.or(inputs));
        }
        return literals.toIntArray();
    }

    private Circuit randomCircuit(Random random) {
        Circuit.Builder builder = Circuit.builder(budget);
        int[] literals = randomLiterals(random, builder, 1 + random.nextInt(10), random.nextInt(30));
        int[] terms = new int[1 + random.nextInt(5)];
        Arrays.setAll(
                terms,
                i -> builder.and(
                        literals[literals.length - 1 - random.nextInt(literals.length) / 2],
                        literals[random.nextInt(literals.length)]));
        return builder.build(builder.or(terms) ^ random.nextInt(2));
    }

    private Weights randomWeights(Random random, int variables) {
        double[] p = new double[variables];
        Arrays.setAll(p, v -> random.nextInt(12) == 0 ? random.nextInt(2) : random.nextDouble());
        return Weights.ofProbabilities(p, budget);
    }

    private static double bruteForce(Circuit circuit, Weights weights) {
        double sum = 0;
        for (int world = 0; world < 1 << circuit.variableCount(); world++) {
            int bits = world;
            if (circuit.evaluate(v -> (bits >> v & 1) != 0)) {
                double weight = 1;
                for (int v = 0; v < circuit.variableCount(); v++) {
                    weight *= weights.of(Nnf.literal(v, (bits >> v & 1) != 0));
                }
                sum += weight;
            }
        }
        return sum;
    }

    private static void assertClose(double actual, double expected) {
        assertThat(actual).isCloseTo(expected, within(1e-11 * expected));
    }

    private static void assertCompiles(Structured compiled, Circuit circuit) {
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
        assertCompiles(TreewidthCompiler.compile(circuit, budget), circuit);
        Weights weights = randomWeights(random, circuit.variableCount());
        Chance chance = TreewidthCompiler.probability(circuit, weights, true, Limit.STANDARD, budget);
        assertClose(chance.holds().doubleValue(), bruteForce(circuit, weights));
        assertClose(chance.fails(), bruteForce(circuit.withOutput(Circuit.not(circuit.output())), weights));
    }

    @Property(tries = 150, seed = "5")
    void aGivenDecompositionBoundsTheSize(@ForAll long seed) {
        Circuit circuit = randomCircuit(new Random(seed));
        TreeDecomposition decomposition =
                MaximalBags.of(EliminationSearch.quick(adjacency(circuit), JoinCost.ENTRYWISE, 40, budget), budget);
        assertCompiles(TreewidthCompiler.compile(circuit, decomposition, budget), circuit);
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
        try (Machine machine = Machine.borrow(budget)) {
            Tape tape =
                    BagOrder.slice(cone, new BagTree(parents, bag -> 1, budget), node -> bags[node], machine, budget);
            BoundTape bound = new BoundTape(tape, cone.binding, "random");
            Weights weights = randomWeights(random, circuit.variableCount());
            Chance chance = bound.weigh(weights, true, Limit.STANDARD, budget);
            assertClose(chance.holds().doubleValue(), bruteForce(circuit, weights));
            assertClose(chance.fails(), bruteForce(circuit.withOutput(Circuit.not(circuit.output())), weights));
            if (tape.width() < 10) {
                assertCompiles(bound.record(Limit.STANDARD, budget), circuit);
            }
        }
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
        Chance chance = TreewidthCompiler.probability(circuit, weights, true, Limit.STANDARD, budget);
        double recorded = WeightedCount.of(
                        TreewidthCompiler.compile(circuit, budget).nnf(), weights, budget)
                .doubleValue();
        assertClose(chance.holds().doubleValue(), recorded);
        assertClose(chance.fails(), 1 - recorded);
    }

    @Property(tries = 150, seed = "4")
    void manyOutputsAgreeWithBruteForce(@ForAll long seed) {
        Random random = new Random(seed);
        Circuit.Builder builder = Circuit.builder(budget);
        int[] literals = randomLiterals(random, builder, 1 + random.nextInt(7), random.nextInt(25));
        Circuit circuit = builder.build(Circuit.FALSE);
        Weights weights = randomWeights(random, circuit.variableCount());
        Extended[] each = ManyOutputs.probabilities(
                circuit,
                literals,
                weights,
                Limit.STANDARD,
                (index, refusal) -> {
                    throw refusal;
                },
                budget);
        Extended[] shared = SharedPass.probabilities(new Outputs(circuit, literals), weights, Limit.STANDARD, budget);
        for (int i = 0; i < literals.length; i++) {
            double expected = bruteForce(circuit.withOutput(literals[i]), weights);
            assertClose(each[i].doubleValue(), expected);
            assertClose(shared[i].doubleValue(), expected);
        }
    }

    @Test
    void theSmallerOfTwoAffordableCircuitsIsKept() {
        // A tree of implications, made level by level: its dataflow order keeps a whole level live.
        Circuit.Builder builder = Circuit.builder(budget);
        int nodes = 31;
        int[] terms = new int[nodes - 1];
        Arrays.setAll(terms, i -> builder.and(builder.variable(i / 2), Circuit.not(builder.variable(i + 1))));
        Circuit circuit = builder.build(builder.or(terms));
        assertThat(TreewidthCompiler.compile(circuit, budget).nnf().elementCount())
                .isLessThanOrEqualTo(1000);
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
        Chance[] chances = IntStream.of(1, 4)
                .mapToObj(threads -> TreewidthCompiler.probability(
                        circuit,
                        uniform(circuit, 0.1),
                        false,
                        Limit.STANDARD,
                        Budget.of(Long.MAX_VALUE, threads, () -> {})))
                .toArray(Chance[]::new);
        assertThat(chances[0]).isEqualTo(chances[1]);
        assertThat(chances[0].layout().width()).isBetween(19, 20);
        assertClose(chances[0].holds().doubleValue() + chances[0].fails(), 1);
    }

    @Test
    void aResultBelowTheDoublesKeepsItsLogarithm() {
        Circuit circuit = grid(2, 2);
        Chance chance = TreewidthCompiler.probability(circuit, uniform(circuit, 1e-200), true, Limit.STANDARD, budget);
        assertThat(chance.holds().log()).isCloseTo(Math.log(4) + 3 * Math.log(1e-200), within(1e-9));
    }

    @Test
    void aWideCircuitIsRefusedWithItsWidth() {
        for (int side : new int[] {34, 45, 80}) {
            Circuit circuit = grid(side, side);
            Weights weights = uniform(circuit, 0.1);
            assertThatThrownBy(() -> TreewidthCompiler.probability(circuit, weights, false, Limit.STANDARD, budget))
                    .isInstanceOf(TooWideException.class)
                    .hasMessageContaining("width");
        }
    }
}
