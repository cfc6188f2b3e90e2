package org.h2prob.compiler.internal.cnf.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.h2prob.compiler.internal.cnf.Formulas.BUDGET;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Fraction;
import org.h2prob.compiler.Sat;
import org.h2prob.compiler.WeightedCsp;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.graph.QuickElimination;
import org.junit.jupiter.api.Test;

class ResolutionTest {
    private static int[] identity(int length) {
        return IntStream.range(0, length).toArray();
    }

    private static Fraction whole(long value) {
        return Fraction.of(value, 1);
    }

    @Property(tries = 500, seed = "8")
    void findsAModelIfThereIsOne(@ForAll Random random) {
        Cnf cnf = random.nextBoolean() ? Formulas.random(random) : Formulas.threeCnf(8, 38, random);
        Optional<BitSet> model = Sat.resolve(cnf, BUDGET);
        assertThat(model.isEmpty())
                .isEqualTo(Formulas.table(cnf.variableCount(), cnf::evaluate).isEmpty());
        model.ifPresent(found -> assertThat(cnf.evaluate(found::get)).isTrue());
    }

    @Property(tries = 300, seed = "9")
    void resolventsStayWithinLemmas55And57(@ForAll Random random) {
        Cnf acyclic = Formulas.compact(Formulas.betaAcyclic(random));
        assertThat(new DpResolution(acyclic, ResolutionOrder.of(acyclic, BUDGET), BUDGET).resolvents())
                .isLessThanOrEqualTo(acyclic.size());
        Cnf cnf = Formulas.compact(Formulas.threeCnf(12, 14, random));
        Elimination primal = QuickElimination.of(FormulaGraphs.primal(cnf, BUDGET), 12, BUDGET);
        int[] order = IntStream.range(0, primal.size()).map(primal::vertex).toArray();
        assertThat(new DpResolution(cnf, order, BUDGET).resolvents())
                .isLessThanOrEqualTo((long) Math.pow(3, primal.width()) * order.length);
    }

    @Test
    void refutesPigeonsInTooFewHoles() {
        List<int[]> clauses = new ArrayList<>();
        for (int pigeon = 0; pigeon < 4; pigeon++) {
            clauses.add(new int[] {3 * pigeon + 1, 3 * pigeon + 2, 3 * pigeon + 3});
            for (int other = 0; other < 3 * pigeon; other++) {
                clauses.add(new int[] {-(other + 1), -(3 * pigeon + other % 3 + 1)});
            }
        }
        assertThat(Sat.resolve(Formulas.of(clauses.toArray(int[][]::new)), BUDGET))
                .isEmpty();
    }

    @Property(tries = 200, seed = "10")
    void weightOfClausesIsTheirCount(@ForAll Random random) {
        Cnf cnf = random.nextBoolean() ? Formulas.random(random) : Formulas.betaAcyclic(random);
        assertThat(WeightedCsp.of(cnf, BUDGET).weight(BUDGET))
                .isEqualTo(
                        whole(Formulas.table(cnf.variableCount(), cnf::evaluate).cardinality()));
    }

    @Property(tries = 300, seed = "11")
    void weightIsTheSumOverAllAssignments(@ForAll Random random) {
        int variables = 1 + random.nextInt(5);
        int domain = 1 + random.nextInt(3);
        WeightedCsp.Builder csp = WeightedCsp.builder(variables, domain);
        Fraction[] products = new Fraction[(int) Math.pow(domain, variables)];
        Arrays.fill(products, Fraction.ONE);
        for (int constraints = random.nextInt(7); constraints > 0; constraints--) {
            int[] scope =
                    random.ints(random.nextInt(4), 0, variables).distinct().toArray();
            Map<List<Integer>, Fraction> rows = new HashMap<>();
            for (int count = random.nextInt(6); count > 0; count--) {
                rows.put(random.ints(scope.length, 0, domain).boxed().toList(), Fraction.of(random.nextInt(5), 3));
            }
            Fraction otherwise = Fraction.of(random.nextInt(6), 2);
            csp.add(scope, rows, otherwise);
            Arrays.setAll(
                    products,
                    a -> products[a].times(rows.getOrDefault(
                            Arrays.stream(scope)
                                    .mapToObj(v -> a / (int) Math.pow(domain, v) % domain)
                                    .toList(),
                            otherwise)));
        }
        assertThat(csp.build().weight(BUDGET)).isEqualTo(Arrays.stream(products).reduce(Fraction.ZERO, Fraction::plus));
    }

    @Test
    void resolvesTheFirstTableOfFigure54AsFigure56Does() {
        WeightedResolution.Constraint first = new WeightedResolution.Constraint(
                IntList.of(0, 1, 2),
                Map.of(IntList.of(0, 0, 0), whole(1), IntList.of(1, 0, 0), whole(2), IntList.of(1, 1, 1), whole(3)),
                whole(4));
        List<WeightedResolution.Constraint> resolvent = WeightedResolution.resolvent(2, 0, List.of(first), BUDGET);
        assertThat(Stream.of(new int[] {0, 0}, new int[] {1, 1}, new int[] {0, 1})
                        .map(row -> new Int2IntOpenHashMap(new int[] {1, 2}, row))
                        .map(row -> resolvent.stream().map(c -> c.weight(row)).reduce(Fraction.ONE, Fraction::times)))
                .containsExactly(whole(3), whole(7), whole(8));
    }

    @Test
    void aStarResolvesToAllSubsetsAndAChainToItself() {
        Function<IntList, WeightedResolution.Constraint> clause = scope -> new WeightedResolution.Constraint(
                scope, Map.of(IntArrayList.wrap(new int[scope.size()]), Fraction.ZERO), Fraction.ONE);
        assertThat(WeightedResolution.resolvent(
                        2,
                        0,
                        IntStream.rangeClosed(1, 6)
                                .mapToObj(i -> clause.apply(IntList.of(0, i)))
                                .toList(),
                        BUDGET))
                .hasSize(64);
        assertThat(WeightedResolution.resolvent(
                        2,
                        0,
                        IntStream.rangeClosed(1, 6)
                                .mapToObj(i -> clause.apply(IntList.of(identity(i))))
                                .toList(),
                        BUDGET))
                .hasSize(6);
    }

    @Property(tries = 300, seed = "12")
    void coverWidthIsOneExactlyWhenBetaAcyclic(@ForAll Random random) {
        Cnf cnf = Formulas.compact(random.nextBoolean() ? Formulas.random(random) : Formulas.betaAcyclic(random));
        assertThat(WeightedCsp.of(cnf, BUDGET).coverWidth(BUDGET) <= 1)
                .isEqualTo(Formulas.isBetaAcyclic(Formulas.edges(cnf)));
    }

    @Property(tries = 200, seed = "13")
    void coverWidthOfAGraphIsItsTreewidth(@ForAll Random random) {
        Cnf.Builder edges = Cnf.builder(BUDGET);
        for (int count = 1 + random.nextInt(20); count > 0; count--) {
            edges.add(random.ints(0, 9).distinct().limit(2).map(Cnf::positive).toArray());
        }
        Cnf graph = Formulas.compact(edges.build());
        int[] order = identity(graph.variableCount());
        assertThat(CoverWidth.ofOrder(graph, order, BUDGET))
                .isEqualTo(Elimination.inOrder(
                                "given", FormulaGraphs.primal(graph, BUDGET), order, JoinCost.ENTRYWISE, 9, BUDGET)
                        .width());
    }

    @Test
    void theLetterOfTheDefinitionTellsBetaEliminationOrdersApart() {
        Cnf cnf = Formulas.of(new int[][] {{1, 3}, {2, 4}, {1, 2, 3, 4}});
        assertThat(CoverWidth.ofOrder(cnf, new int[] {0, 2, 1, 3}, BUDGET)).isEqualTo(1);
        assertThat(CoverWidth.ofOrder(cnf, new int[] {0, 1, 2, 3}, BUDGET)).isEqualTo(2);
    }

    @Test
    void refusesMalformedConstraints() {
        WeightedCsp.Builder csp = WeightedCsp.builder(2, 2);
        assertThatThrownBy(() -> csp.add(new int[] {0, 0}, Map.of(), Fraction.ONE))
                .hasMessageContaining("distinct");
        assertThatThrownBy(() -> csp.add(new int[] {0}, Map.of(List.of(2), Fraction.ONE), Fraction.ONE))
                .hasMessageContaining("below 2");
        assertThatThrownBy(() -> csp.add(new int[] {0}, Map.of(), Fraction.of(1, -2)))
                .hasMessageContaining("-1/2 is negative");
    }
}
