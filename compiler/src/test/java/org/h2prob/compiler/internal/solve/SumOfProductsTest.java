package org.h2prob.compiler.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.h2prob.compiler.internal.search.RandomLineages.assertEncloses;

import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.search.RandomLineages;
import org.junit.jupiter.api.Test;

class SumOfProductsTest {
    private static final int ROWS = 10;

    private final Budget budget = Budget.standard();

    /** Decides the blocks from one on: an OR over some rows of that block, each with a lineage of later blocks. */
    private static int decide(int block, Distribution facts, Circuit.Builder builder, Random random) {
        if (block >= facts.rests().length) {
            return random.nextBoolean() || facts.blocks()[0] >= 0 ? Circuit.TRUE : builder.variable(0);
        }
        return builder.or(IntStream.range(0, ROWS)
                .filter(row -> facts.blocks()[row] == block && random.nextInt(5) > 0)
                .map(row -> builder.and(
                        builder.variable(row), decide(block + 1 + random.nextInt(2), facts, builder, random)))
                .toArray());
    }

    @Test
    void numbersAndGatesBothGiveTheProbability() {
        int solved = 0;
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(seed);
            Circuit.Builder builder = Circuit.builder(budget);
            builder.declareVariables(ROWS);
            Distribution facts =
                    RandomLineages.of(builder.build(Circuit.TRUE), true, random).distribution();
            Circuit circuit = builder.build(decide(0, facts, builder, random));
            Lineage lineage = new Lineage(circuit, new int[] {circuit.output()}, facts, null, true);
            WeightedCircuit encoded = BlockEncoding.encode(lineage, budget);
            if (encoded.source() == null) {
                continue;
            }
            solved++;
            double[] masses = RandomLineages.masses(lineage);
            Bounds bounds = Solvers.solve(
                            Precision.LOGARITHM, List.of(new SumOfProducts()), encoded, Limits.STANDARD, budget)
                    .best();
            assertEncloses(bounds, masses, "seed " + seed);
            OneHot own = OneHot.of(lineage, budget);
            Nnf gates = ChoiceGates.of(own, Allowance.unlimited(budget)).nnf();
            for (int world = 0; world < 1 << gates.variableCount(); world++) {
                int bits = world;
                IntPredicate isTrue = variable -> (bits >> variable & 1) != 0;
                assertThat(gates.evaluate(isTrue)[gates.root()])
                        .isEqualTo(own.holds().evaluate(isTrue));
            }
            assertThat(WeightedCount.of(gates, own.rows().weights(), budget).doubleValue())
                    .isCloseTo(masses[0], within(1e-12));
        }
        assertThat(solved).isGreaterThan(200);
    }
}
