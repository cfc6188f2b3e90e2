package org.h2prob.lineage.internal.worlds;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.circuit.RowWeights;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;
import org.jspecify.annotations.Nullable;

/** The probability of one lineage given another, when the two were made apart and number their rows differently. */
public final class SeparateEvidence {
    /**
     * A compiled lineage with names for its rows and blocks: equal objects for the same row or block on either side.
     *
     * @param blocks gives null for a row that is in none
     */
    public record Side(CompiledLineage lineage, IntFunction<Object> rows, IntFunction<@Nullable Object> blocks) {}

    /** What is left of a probability after subtracting its parts is rounding, if it is less than this much of it. */
    private static final double ROUNDING = 1e-14;

    private static final long BYTES_PER_FACT = 160;

    private final Budget budget;
    private final Circuit.Builder builder;
    private final Map<Object, Integer> facts = new HashMap<>();
    private final Map<Object, Integer> blocks = new HashMap<>();
    private final DoubleArrayList probabilities = new DoubleArrayList();
    private final IntArrayList blockOfFact = new IntArrayList();

    /** For each block, the probability of none of its facts on the side that had it first, and what the other adds. */
    private final DoubleArrayList rests = new DoubleArrayList();

    private final DoubleArrayList added = new DoubleArrayList();

    private SeparateEvidence(Budget budget) {
        this.budget = budget;
        this.builder = Circuit.builder(budget);
    }

    /**
     * Returns the probability of the query given the evidence. A fact of both has the probability that the query gives it.
     *
     * @throws ArithmeticException if the evidence has probability 0
     */
    public static double probability(Side query, Side evidence, Budget budget) {
        try (Budget scope = budget.scope()) {
            SeparateEvidence both = new SeparateEvidence(scope);
            int holds = both.add(query);
            int known = both.add(evidence);
            Distribution distribution = both.distribution();
            Extended total = both.weigh(known, distribution);
            if (total.isZero()) {
                throw new ArithmeticException("The evidence has probability 0, so nothing has a probability given it");
            }
            return Math.min(
                    1,
                    both.weigh(both.builder.and(holds, known), distribution)
                            .dividedBy(total)
                            .doubleValue());
        }
    }

    /** Copies a side over the common facts. Its other rows do not matter to it, so it reads them as absent. */
    private int add(Side side) {
        OneHot encoding = side.lineage().encoding();
        RowWeights rows = encoding.rows();
        budget.reserve(BYTES_PER_FACT * side.lineage().facts().length);
        int[] literals = budget.ints(encoding.rows().count());
        int olderBlocks = blocks.size();
        for (int row : side.lineage().facts()) {
            int fact = facts.computeIfAbsent(side.rows().apply(row), name -> facts.size());
            literals[row] = builder.variable(fact);
            if (fact < probabilities.size()) {
                continue;
            }
            Object name = side.blocks().apply(row);
            int block = name == null ? Distribution.NO_BLOCK : blocks.computeIfAbsent(name, key -> blocks.size());
            probabilities.add(rows.weights().present()[row]);
            blockOfFact.add(block);
            if (block == rests.size()) {
                rests.add(rows.weights().of(rows.emptyBlock(row)));
                added.add(0.0);
            } else if (name != null && block < olderBlocks) {
                added.set(block, added.getDouble(block) + probabilities.getDouble(fact));
            }
        }
        return new CircuitCopy(encoding.lineage(), builder, row -> literals[row], budget)
                .inOrder(encoding.lineage().output())[0];
    }

    private Distribution distribution() {
        double[] left = rests.toDoubleArray();
        for (int block = 0; block < left.length; block++) {
            double rest = left[block] - added.getDouble(block);
            if (rest < -RowWeights.TOLERANCE) {
                throw new IllegalArgumentException(
                        "The facts that the two queries have in one block have probabilities that sum to "
                                + (1 - rest));
            }
            left[block] = rest < ROUNDING * left[block] ? 0 : rest;
        }
        return new Distribution(facts.size(), probabilities.toDoubleArray(), blockOfFact.toIntArray(), left);
    }

    private Extended weigh(int output, Distribution distribution) {
        try (Budget scope = budget.scope()) {
            builder.declareVariables(distribution.factCount());
            WeightedCircuit circuit = BlockEncoding.encode(Lineage.of(builder.build(output), distribution), scope);
            return CompiledLineage.ask(Precision.RATIO, circuit.withoutCertainVariables(scope), Method.BY_COST, scope)
                    .value();
        }
    }
}
