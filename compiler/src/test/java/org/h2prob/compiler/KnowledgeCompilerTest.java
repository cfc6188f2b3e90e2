package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.KnowledgeCompiler.Compilation;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.internal.cnf.FormulaCompiler;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.h2prob.compiler.internal.nnf.NnfChecker;
import org.h2prob.compiler.internal.questions.ExactCount;
import org.junit.jupiter.api.Test;

class KnowledgeCompilerTest {
    private static final Budget BUDGET = Budget.of(Long.MAX_VALUE, 1, () -> {});
    private static final Set<Method> RESTRICTED = Set.of(Method.BETA_ACYCLIC, Method.DISJOINT_BRANCHES);

    private static void assertComputes(Ddnnf circuit, int variables, BitSet table) {
        NnfChecker.check(circuit);
        assertThat(circuit.variableCount()).isEqualTo(variables);
        assertThat(Formulas.table(variables, circuit::evaluate)).isEqualTo(table);
        assertThat(circuit.count(BUDGET)).isEqualTo(table.cardinality());
    }

    @Property(tries = 300, seed = "15")
    void everyMethodCompilesAFormulaAndItsNegationOrRefusesIt(@ForAll Random random) {
        Cnf cnf = random.nextInt(4) == 0 ? Formulas.threeCnf(9, 25, random) : Formulas.random(random);
        int n = cnf.variableCount();
        Circuit circuit = cnf.toCircuit(BUDGET);
        Circuit dnf = circuit.withOutput(Circuit.not(circuit.output()));
        for (Method method : Method.values()) {
            try {
                assertComputes(
                        KnowledgeCompiler.compile(cnf, method, BUDGET).circuit(), n, Formulas.table(n, cnf::evaluate));
                assertComputes(
                        KnowledgeCompiler.compile(dnf, method, BUDGET).circuit(), n, Formulas.table(n, dnf::evaluate));
            } catch (IllegalArgumentException refusal) {
                assertThat(method).isIn(RESTRICTED);
                assertThat(refusal).hasMessageContaining("beta-acyclic");
            }
        }
    }

    @Property(tries = 300, seed = "16")
    void compilesDeepCircuits(@ForAll Random random) {
        Circuit.Builder b = Circuit.builder(BUDGET);
        IntArrayList wires = IntArrayList.toList(IntStream.range(0, 7).map(b::variable));
        for (int gates = random.nextInt(25); gates > 0; gates--) {
            int[] inputs = random.ints(2 + random.nextInt(2), 0, wires.size())
                    .map(i -> wires.getInt(i) ^ random.nextInt(2))
                    .toArray();
            wires.add(random.nextBoolean() ? b.and(inputs) : b.or(inputs));
        }
        Circuit circuit = b.build(wires.topInt());
        for (Method method : Method.values()) {
            if (!RESTRICTED.contains(method) && method != Method.PS_WIDTH) {
                assertComputes(
                        KnowledgeCompiler.compile(circuit, method, BUDGET).circuit(),
                        7,
                        Formulas.table(7, circuit::evaluate));
            }
        }
    }

    @Property(tries = 400, seed = "17")
    void projectsWithAndWithoutDeterminism(@ForAll Random random) {
        Cnf cnf = random.nextBoolean() ? Formulas.threeCnf(9, 30, random) : Formulas.random(random);
        int n = cnf.variableCount();
        int kept = random.nextInt(1 << n);
        Set<Integer> images = Formulas.table(n, cnf::evaluate).stream()
                .mapToObj(row -> row & kept)
                .collect(Collectors.toSet());
        BitSet expected = new BitSet();
        IntStream.range(0, 1 << n).filter(row -> images.contains(row & kept)).forEach(expected::set);
        assertComputes(
                KnowledgeCompiler.project(cnf, BitSet.valueOf(new long[] {kept}), BUDGET)
                        .circuit(),
                n,
                expected);

        Ddnnf whole = KnowledgeCompiler.compile(cnf, Method.PS_WIDTH, BUDGET).circuit();
        Dnnf forgotten = whole.forget(BitSet.valueOf(new long[] {~kept}), BUDGET);
        NnfChecker.check(forgotten);
        assertThat(forgotten).isNotInstanceOf(Ddnnf.class);
        assertThat(forgotten.size()).isLessThanOrEqualTo(whole.size());
        assertThat(Formulas.table(n, forgotten::evaluate)).isEqualTo(expected);
    }

    @Property(tries = 200, seed = "20")
    void aGivenDecompositionKeepsCorollary310(@ForAll Random random) {
        Cnf cnf = Formulas.random(random);
        TreeDecomposition incidence = TreeDecomposition.of(cnf.incidenceGraph(BUDGET), BUDGET);
        Ddnnf circuit = KnowledgeCompiler.compile(cnf, incidence, BUDGET).circuit();
        assertComputes(circuit, cnf.variableCount(), Formulas.table(cnf.variableCount(), cnf::evaluate));
        assertThat((double) circuit.size())
                .isLessThanOrEqualTo(Math.pow(8, incidence.width() + 1) * incidence.vertexCount());
    }

    /** Clauses over runs of a line or up the branches of a heap are beta-acyclic, and too large for a truth table. */
    @Property(tries = 60, seed = "21")
    void methodsAgreeOnLargerFormulas(@ForAll Random random) {
        int n = 30 + random.nextInt(100);
        boolean heap = random.nextBoolean();
        List<Integer> names = IntStream.range(0, n).boxed().collect(Collectors.toList());
        Collections.shuffle(names, random);
        double negative = random.nextDouble() / 3;
        Cnf.Builder builder = Cnf.builder(BUDGET);
        for (int clauses = n / 2; clauses > 0; clauses--) {
            int first = 1 + random.nextInt(n - 2);
            IntStream scope = heap
                    ? IntStream.iterate(first + 1, node -> node > 0, node -> node / 2)
                            .limit(2 + random.nextInt(6))
                    : IntStream.range(first, Math.min(n, first + 2 + random.nextInt(12)));
            builder.add(scope.map(v -> 2 * names.get(v) + (random.nextDouble() < negative ? 1 : 0))
                    .toArray());
        }
        Cnf cnf = builder.build();
        assertThat(Stream.of(Method.BETA_ACYCLIC, Method.PS_WIDTH, Method.TOP_DOWN, Method.TREEWIDTH)
                        .map(method -> KnowledgeCompiler.compile(cnf, method, BUDGET)
                                .circuit()
                                .count(BUDGET)))
                .containsOnly(WeightedCsp.of(cnf, BUDGET).weight(BUDGET).numerator());
    }

    @Test
    void picksByStructure() {
        assertThat(methods(Formulas.of(new int[][] {{1}, {-1, 2}}))).isEmpty();
        assertThat(methods(Formulas.windows(300, 240, 60, 140, false))).containsExactly(Method.BETA_ACYCLIC);
        assertThat(methods(Formulas.windows(200, 200, 30, 10, true))).containsExactly(Method.PS_WIDTH);
        assertThat(methods(Formulas.threeCnf(25, 80, new Random(1)))).containsExactly(Method.TOP_DOWN);
        // Propagating 7 cuts the triangle of 1, 2 and 3 open, and parts it from that of 4, 5 and 6.
        assertThat(methods(Formulas.of(new int[][] {{1, 2}, {2, 3}, {1, 3, 7}, {7}, {4, 5, -7}, {5, 6}, {4, 6}})))
                .containsExactly(Method.BETA_ACYCLIC, Method.TOP_DOWN);
    }

    private static Set<Method> methods(Cnf cnf) {
        return KnowledgeCompiler.compile(cnf, BUDGET).methods();
    }

    @Test
    void vertexCoversOfALongRingAreALucasNumber() {
        int n = 20_000;
        BigInteger[] lucas = {BigInteger.TWO, BigInteger.ONE};
        for (int i = 0; i < n; i++) {
            lucas = new BigInteger[] {lucas[1], lucas[0].add(lucas[1])};
        }
        Ddnnf circuit = KnowledgeCompiler.compile(Formulas.windows(n, n, 2, 1, true), BUDGET)
                .circuit();
        assertThat(circuit.size()).isLessThan(40 * n);
        assertThat(circuit.count(BUDGET)).isEqualTo(lucas[0]);
    }

    /** The construction of Capelli's section 4.1, on a complete bipartite graph. */
    @Test
    void betaAcyclicityReachesWherePsWidthDoesNot() {
        int side = 14;
        int n = 2 * side;
        List<IntArrayList> clauses = new ArrayList<>();
        IntStream.range(0, n)
                .forEach(y ->
                        clauses.add(IntArrayList.toList(IntStream.range(0, n).map(Cnf::positive))));
        int next = n;
        for (int u = 0; u < n; u++) {
            for (int v = 0; v < n; v++) {
                if (u < side != v < side) {
                    clauses.add(IntArrayList.of(Cnf.positive(u), Cnf.positive(next)));
                    clauses.get(v).add(Cnf.positive(next++));
                }
            }
        }
        Cnf.Builder builder = Cnf.builder(BUDGET);
        clauses.forEach(clause -> builder.add(clause.toIntArray()));
        Cnf cnf = builder.build();
        assertThat(KnowledgeCompiler.compile(cnf, Method.BETA_ACYCLIC, BUDGET)
                        .circuit()
                        .size())
                .isLessThan(7 * cnf.size());
        try (Budget small = Budget.of(1 << 21, 1, () -> {})) {
            assertThatThrownBy(() -> KnowledgeCompiler.compile(cnf, Method.PS_WIDTH, small))
                    .hasMessageContaining("PS-width is too large");
        }
    }

    @Test
    void aHardFormulaStopsAtTheBudget() {
        Cnf cnf = Formulas.threeCnf(300, 700, new Random(1));
        try (Budget small = Budget.of(1 << 22, 1, () -> {})) {
            assertThatThrownBy(() -> KnowledgeCompiler.compile(cnf, small)).isInstanceOf(LimitExceededException.class);
        }
        AtomicInteger checks = new AtomicInteger();
        try (Budget cancelled = Budget.of(Long.MAX_VALUE, 1, () -> {
            if (checks.incrementAndGet() > 200) {
                throw new CancellationException();
            }
        })) {
            assertThatThrownBy(() -> KnowledgeCompiler.compile(cnf, cancelled))
                    .isInstanceOf(CancellationException.class);
        }
    }

    /** Returns random clauses, each within a window of the variables, that all hold if all variables are true. */
    private static Cnf band(int variables, int window, Random random) {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        for (int v = 0; v + window < variables; v++) {
            cnf.add(Cnf.positive(v + window), 2 * v + random.nextInt(2), 2 * (v + 1) + random.nextInt(2));
        }
        return cnf.build();
    }

    @Property(tries = 20, seed = "21")
    void aNarrowFormulaIsProjectedAsTheSearchWould(@ForAll Random random) {
        Cnf cnf = band(160, 2 + random.nextInt(2), random);
        BitSet kept = new BitSet();
        kept.set(0, 160);
        random.ints(1 + random.nextInt(12), 0, 160).forEach(kept::clear);
        Compilation narrow = KnowledgeCompiler.project(cnf, kept, BUDGET);
        assertThat(narrow.methods()).containsExactly(Method.TREEWIDTH);
        assertThat(narrow.circuit().count(BUDGET))
                .isEqualTo(
                        ExactCount.overAllVariables(new FormulaCompiler().projectBySearch(cnf, kept, BUDGET), BUDGET));
    }

    @Test
    void hidingOneVariableKeepsANarrowFormulaLinear() {
        int n = 8000;
        BitSet kept = new BitSet();
        kept.set(0, n);
        kept.clear(n / 3);
        assertThat(KnowledgeCompiler.project(band(n, 4, new Random(1)), kept, BUDGET)
                        .circuit()
                        .size())
                .isLessThan(60 * n);
    }
}
