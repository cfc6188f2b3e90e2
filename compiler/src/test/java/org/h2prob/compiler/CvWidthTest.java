package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.Samples.BUDGET;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.junit.jupiter.api.Test;

class CvWidthTest {
    @Property(tries = 500, seed = "1")
    void algorithm1IsRightAndWithinItsBound(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Cnf cnf = samples.cnf(false);
        Vtree vtree = samples.vtree();
        Dnnf circuit = CvWidth.compile(cnf, vtree, BUDGET);
        samples.verify(circuit, samples.table(cnf::evaluate));
        assertThat(circuit).isNotInstanceOf(Ddnnf.class);
        int width = CvWidth.of(cnf, vtree, BUDGET);
        assertThat(width).isEqualTo(widestNode(cnf, vtree, vtree.root(), 0) - 1);
        assertThat((double) circuit.size()).isLessThanOrEqualTo(2 * samples.variables * Math.pow(3, width + 1));
    }

    @Property(tries = 300, seed = "2")
    void aRightLinearVtreeGivesTheReducedObdd(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Cnf cnf = samples.cnf(false);
        int[] order = samples.order();
        Dnnf circuit = CvWidth.compile(cnf, Vtree.rightLinear(order, BUDGET), BUDGET);
        DecisionDiagram obdd = CvWidth.obdd(cnf, order, BUDGET);
        assertThat(CircuitClass.classify(circuit, BUDGET))
                .containsEntry(CircuitClass.OBDD, CircuitClass.Membership.YES);
        assertThat(circuit.size()).isEqualTo(obdd.toDnnf(BUDGET).size());
        assertThat(samples.table(obdd::evaluate)).isEqualTo(samples.table(cnf::evaluate));
        int width = CvWidth.linear(cnf, order, BUDGET);
        assertThat(obdd.width()).isLessThanOrEqualTo(Math.max(2, 1 << (width + 1)));
        // Theorem 5.
        int cutwidth = 0;
        int pathwidth = 0;
        for (int i = 0, prefix = 0; i < order.length; i++) {
            int before = prefix |= 1 << order[i];
            int[] cut = clauses(cnf).stream()
                    .mapToInt(CvWidthTest::variables)
                    .filter(clause -> (clause & before) != 0 && (clause & ~before) != 0)
                    .toArray();
            cutwidth = Math.max(cutwidth, cut.length);
            pathwidth = Math.max(pathwidth, Integer.bitCount(Arrays.stream(cut).reduce(0, (a, b) -> a | b) & before));
        }
        assertThat(width).isLessThan(cutwidth).isLessThan(pathwidth);
    }

    /** Theorem 3. */
    @Property(tries = 200, seed = "3")
    void algorithm2IsNoWiderThanTheIncidenceGraph(@ForAll long seed) {
        Samples samples = new Samples(seed);
        Cnf cnf = samples.cnf(false);
        Vtree vtree = CvWidth.vtree(cnf, BUDGET);
        int treewidth = EliminationSearch.best(FormulaGraphs.incidence(cnf, BUDGET), JoinCost.PAIRWISE, 256, BUDGET)
                .width();
        assertThat(CvWidth.of(cnf, vtree, BUDGET)).isLessThanOrEqualTo(treewidth);
        samples.verify(CvWidth.compile(cnf, vtree, BUDGET), samples.table(cnf::evaluate));
        assertThat(samples.table(CvWidth.obdd(cnf, CvWidth.order(cnf, BUDGET), BUDGET)::evaluate))
                .isEqualTo(samples.table(cnf::evaluate));
    }

    @Test
    void theExampleOfFigure3HasWidth2() {
        int x = Cnf.positive(0);
        int y = Cnf.positive(1);
        int z = Cnf.positive(2);
        int q = Cnf.positive(3);
        Cnf cnf = Cnf.builder(BUDGET)
                .add(y, z ^ 1)
                .add(z, q)
                .add(x ^ 1, z)
                .add(x, y ^ 1, q)
                .build();
        Vtree.Builder vtree = Vtree.builder(BUDGET);
        vtree.join(vtree.leaf(0), vtree.join(vtree.join(vtree.leaf(1), vtree.leaf(2)), vtree.leaf(3)));
        assertThat(CvWidth.of(cnf, vtree.build(), BUDGET)).isEqualTo(2);
    }

    /** Theorem 4. */
    @Test
    void nestedClausesHaveWidth0() {
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        IntStream.rangeClosed(1, 60)
                .forEach(i -> cnf.add(IntStream.range(0, i).map(Cnf::positive).toArray()));
        assertThat(CvWidth.linear(cnf.build(), Samples.range(60), BUDGET)).isZero();
    }

    /** Theorem 6. */
    @Test
    void aStarWithOneLongClauseHasLinearWidth1() {
        Cnf.Builder cnf = Cnf.builder(BUDGET)
                .add(IntStream.rangeClosed(1, 200).map(Cnf::positive).toArray());
        IntStream.rangeClosed(1, 200).forEach(i -> cnf.add(Cnf.positive(0), Cnf.positive(i)));
        assertThat(CvWidth.linear(cnf.build(), Samples.range(201), BUDGET)).isEqualTo(1);
        assertThat(CvWidth.obdd(cnf.build(), Samples.range(201), BUDGET).width())
                .isEqualTo(2);
    }

    @Test
    void anEmptyClauseIsFalseAndAWideVtreeIsRefused() {
        Cnf empty = Cnf.builder(BUDGET).add().add(Cnf.positive(0)).build();
        assertThat(CvWidth.compile(empty, CvWidth.vtree(empty, BUDGET), BUDGET).isSatisfiable())
                .isFalse();
        assertThatThrownBy(
                        () -> CvWidth.compile(Samples.matching(40), Vtree.balanced(Samples.range(80), BUDGET), BUDGET))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("CV-width of at least 39");
    }

    /** Definitions 3 to 6 word for word. Sets of variables are bit masks. */
    private static int widestNode(Cnf cnf, Vtree vtree, int node, int context) {
        if (vtree.isLeaf(node)) {
            return 0;
        }
        int left = Samples.below(vtree, vtree.left(node));
        int right = Samples.below(vtree, vtree.right(node));
        int inside = left | right;
        boolean isShannon = vtree.isLeaf(vtree.left(node));
        Map<Boolean, List<Set<Integer>>> byCut = clauses(cnf).stream()
                .collect(Collectors.partitioningBy(
                        clause -> !isShannon && (variables(clause) & left) != 0 && (variables(clause) & right) != 0));
        Set<Set<Set<Integer>>> components = new HashSet<>();
        for (int world = 0; world <= context; world++) {
            int values = world;
            List<Set<Set<Integer>>> found = new ArrayList<>(List.of(Set.of()));
            for (Set<Integer> clause : byCut.get(false)) {
                boolean isSatisfied =
                        clause.stream().anyMatch(l -> (context >> l / 2 & 1) != 0 && (values >> l / 2 & 1) != l % 2);
                if (!isSatisfied && (variables(clause) & inside) != 0 && (variables(clause) & ~inside) != 0) {
                    Set<Integer> part = clause.stream()
                            .filter(l -> (inside >> l / 2 & 1) != 0)
                            .collect(Collectors.toSet());
                    List<Set<Set<Integer>>> with = found.stream()
                            .map(set ->
                                    Stream.concat(set.stream(), Stream.of(part)).collect(Collectors.toSet()))
                            .toList();
                    if ((variables(clause) & ~inside & ~context) == 0) {
                        found.clear();
                    }
                    found.addAll(with);
                }
            }
            components.addAll(found);
        }
        int width = byCut.get(true).size()
                + BigInteger.valueOf(components.size() - 1).bitLength();
        int below = context | (isShannon ? left : 0);
        return Math.max(
                width,
                Math.max(
                        widestNode(cnf, vtree, vtree.left(node), below),
                        widestNode(cnf, vtree, vtree.right(node), below)));
    }

    private static Set<Set<Integer>> clauses(Cnf cnf) {
        return IntStream.range(0, cnf.clauseCount())
                .filter(clause -> !cnf.isTautology(clause))
                .mapToObj(clause -> Arrays.stream(cnf.clause(clause)).boxed().collect(Collectors.toSet()))
                .collect(Collectors.toSet());
    }

    private static int variables(Set<Integer> clause) {
        return clause.stream().mapToInt(literal -> 1 << Cnf.variable(literal)).sum();
    }
}
