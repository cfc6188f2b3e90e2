package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.CircuitClass.Membership.NO;
import static org.h2prob.compiler.CircuitClass.Membership.YES;
import static org.h2prob.compiler.Samples.BUDGET;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionDiagramTest {
    @Property(tries = 300, seed = "1")
    void theReducedObddHasANodeForEachSubfunction(@ForAll long seed) {
        Samples samples = new Samples(seed);
        int[] order = samples.order();
        Dnnf circuit = samples.dnnf(samples.random.nextBoolean() ? Vtree.leftLinear(order, BUDGET) : samples.vtree());
        BitSet table = samples.table(circuit::evaluate);
        DecisionDiagram obdd = DecisionDiagram.reduced(circuit, order, BUDGET);
        samples.verify(obdd.toDdnnf(BUDGET), table);
        assertThat(CircuitClass.classify(obdd.toDnnf(BUDGET), BUDGET).values()).containsOnly(YES);
        assertThat(DecisionDiagram.reduced(circuit.toCircuit(BUDGET), order, BUDGET)
                        .size())
                .isEqualTo(obdd.size());
        DecisionDiagram complete = obdd.complete(order, BUDGET);
        for (int i = 0, prefix = 0; i < order.length; prefix |= 1 << order[i++]) {
            int variable = order[i];
            assertThat(IntStream.range(0, complete.size())
                            .filter(node -> complete.isTest(node) && complete.variable(node) == variable))
                    .hasSize(samples.cofactors(table, prefix));
        }
        assertThat(IntStream.range(2, obdd.size())).allMatch(node -> obdd.low(node) != obdd.high(node));
    }

    @Property(tries = 300, seed = "2")
    void aStructuredCircuitBecomesACompleteOrderedDiagram(@ForAll long seed) {
        Samples samples = new Samples(seed);
        boolean isLinear = samples.random.nextBoolean();
        Dnnf circuit = samples.dnnf(isLinear ? Vtree.leftLinear(samples.order(), BUDGET) : samples.vtree());
        BitSet table = samples.table(circuit::evaluate);
        DecisionDiagram diagram = DecisionDiagram.of(circuit, BUDGET);
        assertThat(samples.table(diagram::evaluate)).isEqualTo(table);
        assertThat(samples.table(diagram.toCircuit(BUDGET)::evaluate)).isEqualTo(table);
        assertThat(pathLengths(diagram, diagram.root())).containsOnly(samples.variables);
        assertThat(CircuitClass.classify(diagram.toDnnf(BUDGET), BUDGET)).containsEntry(CircuitClass.NOBDD, YES);
        assertThat(!isLinear || diagram.width() <= 3 * circuit.width(BUDGET) + 1)
                .isTrue();
        samples.verify(
                DecisionDiagram.of(circuit.exists(new BitSet(), BUDGET), BUDGET).toDdnnf(BUDGET), table);

        DecisionDiagram conditioned = diagram.condition(new int[] {Cnf.positive(0)}, BUDGET);
        assertThat(samples.table(conditioned::evaluate))
                .isEqualTo(samples.table(isTrue -> circuit.evaluate(v -> v == 0 || isTrue.test(v))));
        assertThat(pathLengths(conditioned, conditioned.root())).containsOnly(samples.variables - 1);
        assertThat(conditioned.width()).isLessThanOrEqualTo(diagram.width());
    }

    @Property(tries = 300, seed = "3")
    void aPathDecompositionGivesAnUnambiguousObdd(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Circuit circuit = samples.circuit();
        TreeDecomposition path = path(circuit, IntArrays.shuffle(Samples.range(circuit.size()), samples.random));
        DecisionDiagram diagram = DecisionDiagram.unambiguous(circuit, path, BUDGET);
        samples.verify(diagram.toDdnnf(BUDGET), samples.table(circuit::evaluate));
        samples.verify(DecisionDiagram.unambiguous(circuit, BUDGET).toDdnnf(BUDGET), samples.table(circuit::evaluate));
        assertThat(CircuitClass.classify(diagram.toDnnf(BUDGET), BUDGET)).containsEntry(CircuitClass.UOBDD, YES);
        assertThat(pathLengths(diagram, diagram.root()))
                .containsOnly(diagram.order().orElseThrow().length);
        assertThat((double) diagram.width()).isLessThanOrEqualTo(Math.pow(3, path.width() + 1));
    }

    @Test
    void aLongChainHasANarrowUnambiguousObdd() {
        assertThat(DecisionDiagram.unambiguous(Samples.chain(5000).toCircuit(BUDGET), BUDGET)
                        .width())
                .isLessThanOrEqualTo(3);
    }

    /** Chains are built side by side or one after the other, over variables that are all made first. */
    @ParameterizedTest
    @CsvSource({"1, 5000, true", "40, 100, true", "40, 100, false"})
    void parityChainsHaveANarrowUnambiguousObdd(int chains, int length, boolean interleaved) {
        Circuit.Builder builder = Circuit.builder(BUDGET);
        IntStream.range(0, chains * length).forEach(builder::variable);
        int[] odd = new int[chains];
        for (int variable = 0; variable < chains * length; variable++) {
            int chain = interleaved ? variable % chains : variable / length;
            int x = builder.variable(variable);
            odd[chain] = builder.or(builder.and(x, Circuit.not(odd[chain])), builder.and(Circuit.not(x), odd[chain]));
        }
        DecisionDiagram diagram = DecisionDiagram.unambiguous(builder.build(builder.and(odd)), BUDGET);
        assertThat(diagram.width()).isLessThanOrEqualTo(8);
        assertThat(diagram.toDdnnf(BUDGET).count(BUDGET)).isEqualTo(BigInteger.TWO.pow(chains * (length - 1)));
    }

    /** Each gate adds a variable at one end. In the wrong direction, apply alone is quadratic. */
    @Test
    void aParityChainIsReducedInLinearMemoryInEitherDirection() {
        int n = 5000;
        Circuit.Builder builder = Circuit.builder(BUDGET);
        int odd = Circuit.FALSE;
        for (int variable : Samples.range(n)) {
            int x = builder.variable(variable);
            odd = builder.or(builder.and(x, Circuit.not(odd)), builder.and(Circuit.not(x), odd));
        }
        for (int[] order : List.of(Samples.range(n), IntArrays.reverse(Samples.range(n)))) {
            try (Budget budget = Budget.of(64 << 20, 1, () -> {})) {
                assertThat(DecisionDiagram.reduced(builder.build(odd), order, budget)
                                .size())
                        .isEqualTo(2 * n + 1);
            }
        }
    }

    /** Returns the path with a bag for each node in turn, which also has the earlier nodes with a wire still to come. */
    private static TreeDecomposition path(Circuit circuit, int[] order) {
        int[] first = new int[order.length];
        IntStream.range(0, order.length).forEach(i -> first[order[i]] = i);
        int[] last = first.clone();
        for (int gate = 0; gate < order.length; gate++) {
            for (int i = 0; i < circuit.inputCount(gate); i++) {
                int input = Circuit.node(circuit.input(gate, i));
                last[input] = Math.max(last[input], first[gate]);
                last[gate] = Math.max(last[gate], first[input]);
            }
        }
        TreeDecomposition.Builder path = TreeDecomposition.builder(order.length, BUDGET);
        for (int bag : Samples.range(order.length)) {
            path.bag(Arrays.stream(order)
                    .filter(node -> first[node] <= bag && bag <= last[node])
                    .toArray());
            if (bag > 0) {
                path.attach(bag - 1, bag);
            }
        }
        return path.build();
    }

    /** The hidden weighted bit function separates uOBDDs from OBDDs (Amarilli et al., section 3.2.1). */
    @Test
    void theHiddenWeightedBitHasASmallUnambiguousObdd() {
        int n = 12;
        DecisionDiagram.Builder builder = DecisionDiagram.builder(n, BUDGET);
        int root = DecisionDiagram.FALSE;
        for (int weight = 1; weight <= n; weight++) {
            int[] nodes = new int[n + 2];
            nodes[weight] = DecisionDiagram.TRUE;
            for (int variable = n - 1; variable >= 0; variable--) {
                for (int ones = 0; ones <= variable; ones++) {
                    nodes[ones] = builder.test(variable, variable == weight - 1 ? 0 : nodes[ones], nodes[ones + 1]);
                }
            }
            root = builder.choice(root, nodes[0]);
        }
        DecisionDiagram diagram = builder.build(root, Samples.range(n));
        assertThat(CircuitClass.classify(diagram.toDnnf(BUDGET), BUDGET))
                .containsEntry(CircuitClass.UOBDD, YES)
                .containsEntry(CircuitClass.OBDD, NO)
                .containsEntry(CircuitClass.DEC_DNNF, NO);
        assertThat(diagram.toDdnnf(BUDGET).count(BUDGET)).isEqualTo(1 << (n - 1));
    }

    @Test
    void aDiagramOutsideAClassIsRefusedWithTheReason() {
        DecisionDiagram.Builder builder = DecisionDiagram.builder(2, BUDGET);
        int x = builder.test(0, 0, 1);
        int y = builder.test(1, 0, 1);
        DecisionDiagram ambiguous = builder.build(builder.choice(x, y));
        DecisionDiagram twice = builder.build(builder.test(0, y, x));
        DecisionDiagram backwards = builder.build(builder.test(1, 0, x));
        assertThatThrownBy(() -> ambiguous.toDdnnf(BUDGET)).hasMessageContaining("ambiguous");
        assertThatThrownBy(() -> twice.toDnnf(BUDGET)).hasMessageContaining("tests variable 0 twice");
        assertThatThrownBy(() -> backwards.complete(new int[] {0, 1}, BUDGET))
                .hasMessageContaining("tests variable 0 after variable 1");
    }

    private static Set<Integer> pathLengths(DecisionDiagram diagram, int root) {
        List<Set<Integer>> lengths = new ArrayList<>(List.of(Set.of(0), Set.of(0)));
        for (int node = 2; node <= root; node++) {
            int step = diagram.isTest(node) ? 1 : 0;
            lengths.add(Stream.of(diagram.low(node), diagram.high(node))
                    .flatMap(child -> lengths.get(child).stream())
                    .map(length -> length + step)
                    .collect(Collectors.toSet()));
        }
        return lengths.get(root);
    }
}
