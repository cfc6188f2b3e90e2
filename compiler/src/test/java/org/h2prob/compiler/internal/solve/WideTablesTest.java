package org.h2prob.compiler.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.h2prob.compiler.internal.search.RandomLineages.assertEncloses;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeExtractor;
import org.h2prob.compiler.internal.cone.ConeGraph;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.program.BagOrder;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.DataflowOrder;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.compiler.internal.search.RandomLineages;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.WeightTables;
import org.junit.jupiter.api.Test;

class WideTablesTest {
    private final Budget budget = Budget.standard();

    @Test
    void tablesThatDropStatesEncloseTheTruth() {
        int open = 0;
        for (int seed = 0; seed < 2000; seed++) {
            Random random = new Random(seed);
            Circuit circuit =
                    seed % 2 == 0 ? RandomCircuits.randomCircuit(random) : RandomLineages.unateDnf(random, 11);
            if (Circuit.node(circuit.output()) == 0) {
                continue;
            }
            Lineage lineage = RandomLineages.of(circuit, false, random);
            double[] masses = RandomLineages.masses(lineage);
            Cone cone = new ConeExtractor(circuit, budget).extract(circuit.output(), budget);
            ConeGraph graph = new ConeGraph(cone, budget);
            Elimination order = EliminationSearch.quick(graph.graph(), JoinCost.ENTRYWISE, 40, budget);
            LeafWeights weights = new LeafWeights(
                    cone.binding.leaves(),
                    Weights.ofProbabilities(lineage.distribution().probabilities(), budget),
                    budget);
            try (TransitionCache cache = TransitionCache.borrow(budget)) {
                for (BagProgram program : List.of(
                        DataflowOrder.slice(cone, cache, budget),
                        BagOrder.slice(
                                cone,
                                BagTree.of(order, budget),
                                node -> order.rank(graph.vertex(node)),
                                cache,
                                budget))) {
                    for (double threshold : new double[] {1, 0.1, 1e-3, 1e-200}) {
                        Bounds bounds =
                                WeightTables.runDropping(program, weights, threshold, Allowance.unlimited(budget));
                        assertEncloses(bounds, masses, "seed " + seed + " at " + threshold);
                        assertThat(threshold > 1e-100 || bounds.gap().doubleValue() < 1e-100)
                                .isTrue();
                        open += bounds.gap().isZero() ? 0 : 1;
                    }
                }
            }
        }
        assertThat(open).isGreaterThan(1000);
    }

    @Test
    void tablesThatDoNotFitAreRunForEachValueOfSomeRows() {
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            int shared = 20;
            Circuit.Builder builder = Circuit.builder(budget);
            IntArrayList terms = new IntArrayList();
            for (int a = 0; a < shared; a++) {
                for (int b = 0; b < a; b++) {
                    terms.add(builder.and(
                            builder.variable(a) ^ random.nextInt(2),
                            builder.variable(b),
                            builder.variable(shared + terms.size())));
                }
            }
            Circuit circuit = builder.build(builder.or(terms.toIntArray()) ^ seed % 2);
            double[] probabilities = new double[circuit.variableCount()];
            Arrays.setAll(
                    probabilities, row -> row < shared ? 0.3 + 0.4 * random.nextDouble() : 0.02 * random.nextDouble());
            WeightedCircuit weighted = BlockEncoding.encode(
                    Lineage.of(circuit, new Distribution(probabilities.length, probabilities, null, new double[0])),
                    budget);
            double roomy = Solvers.solve(Precision.VALUE, Solver.TABLES, weighted, Limits.STANDARD, budget)
                    .orElseThrow()
                    .low();
            Explanation log = Explanation.start();
            try (Solvers<Bounds> solvers =
                    new Solvers<>(Precision.VALUE, Solver.TABLES, Budget.of(1_500_000, 2, () -> {}))) {
                assertThat(solvers.solve(weighted, 0, Limits.STANDARD, log)
                                .orElseThrow()
                                .low())
                        .isCloseTo(roomy, within(1e-9 * roomy));
            }
            assertThat(log.toString()).contains("for each way to fix");
        }
    }

    @Test
    void aDecisionDiagramIsAStructuredCircuitOfTheSameFunction() {
        for (int seed = 0; seed < 500; seed++) {
            Circuit circuit = RandomCircuits.randomCircuit(new Random(seed));
            int[] order = CircuitCopy.variablesBelow(circuit, new int[] {circuit.output()}, budget);
            if (order.length > 0) {
                Formulas.assertComputes(
                        Obdd.compile(circuit, order, Allowance.unlimited(budget)),
                        circuit.variableCount(),
                        circuit::evaluate);
            }
        }
    }
}
