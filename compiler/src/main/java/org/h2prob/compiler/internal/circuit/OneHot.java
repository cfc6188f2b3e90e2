package org.h2prob.compiler.internal.circuit;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * A lineage over its own rows, in a form whose models are its worlds, one for one. Immutable.
 *
 * <p>Variable i is row i. A block of which two or more rows are read gets one more variable, for "none of them", and a
 * constraint that exactly one of its variables is true. Each of them then weighs its probability if true, and 1 if
 * false. The constraint is a chain with one live gate, laid in the order in which the lineage reads the rows.
 *
 * @param lineage the circuit of the query alone, which ranges over all the variables
 * @param holding the literal, in the same circuit, of the query and the constraints
 * @param exclusive whether any row is in a block, even alone
 */
public record OneHot(
        Circuit lineage,
        int holding,
        RowWeights rows,
        @Nullable Placement placement,
        boolean exclusive,
        boolean isUnambiguous)
        implements SourceLineage {
    public static OneHot of(Lineage lineage, Budget budget) {
        try (Budget scope = budget.scope()) {
            return of(lineage, new BlockIndex(lineage.distribution(), scope), budget);
        }
    }

    /** Encodes the one output of a lineage, in a time that depends on its own size only. */
    public static OneHot of(Lineage lineage, BlockIndex index, Budget budget) {
        try (Budget scope = budget.scope()) {
            Circuit whole = lineage.circuit().withOutput(lineage.outputs()[0]);
            int[] walk = CircuitCopy.variablesBelow(whole, lineage.outputs(), scope);
            int[] origins = budget.ints(walk.length);
            if (lineage.distribution().blocks() == null && walk.length == whole.variableCount()) {
                // The rows keep their numbers, so the circuit needs no copy.
                Arrays.setAll(origins, row -> row);
                RowWeights rows = RowWeights.independent(lineage.distribution(), origins, origins.length, budget);
                return new OneHot(whole, whole.output(), rows, lineage.placement(), false, false);
            }
            System.arraycopy(walk, 0, origins, 0, walk.length);
            Arrays.sort(origins);
            NodeMap rowOfFact = new NodeMap(scope);
            IntStream.range(0, origins.length).forEach(row -> rowOfFact.set(origins[row], row));
            Circuit.Builder builder = Circuit.builder(budget);
            CircuitCopy copy = new CircuitCopy(whole, builder, fact -> builder.variable(rowOfFact.get(fact)), scope);
            int output = copy.inOrder(whole.output())[0];
            Placement placement = copy.carry(lineage.placement(), budget);

            Map<Integer, IntArrayList> blocks = blocks(walk, rowOfFact, index, scope);
            int variableCount = origins.length
                    + (int) blocks.values().stream()
                            .filter(members -> members.size() > 1)
                            .count();
            builder.declareVariables(variableCount);
            RowWeights rows = RowWeights.independent(lineage.distribution(), origins, variableCount, budget);
            int holding = builder.and(output, constrain(blocks, rows, index, builder));
            return new OneHot(
                    builder.build(output), holding, rows, placement, !blocks.isEmpty(), lineage.isUnambiguous());
        }
    }

    /** Weighs the blocks, and returns the literal that says that each has exactly one true variable. */
    private static int constrain(
            Map<Integer, IntArrayList> blocks, RowWeights rows, BlockIndex index, Circuit.Builder builder) {
        Weights weights = rows.weights();
        IntArrayList constraints = new IntArrayList();
        blocks.forEach((block, members) -> {
            double sum =
                    members.intStream().mapToDouble(row -> rows.priors()[row]).sum();
            double rest = index.outside(block, sum, fact -> Arrays.binarySearch(rows.origins(), fact) >= 0);
            if (members.size() == 1) {
                weights.absent()[members.getInt(0)] = rest;
                return;
            }
            int none = rows.count() + constraints.size();
            members.forEach(row -> rows.nones()[row] = none);
            members.add(none);
            members.forEach(variable -> weights.absent()[variable] = 1);
            weights.present()[none] = rest;
            constraints.add(exactlyOne(members, builder));
        });
        return builder.and(constraints.toIntArray());
    }

    public OneHot with(RowWeights other) {
        return new OneHot(lineage, holding, other, placement, exclusive, isUnambiguous);
    }

    /** Returns the query alone, with its blocks left to the distribution. */
    public Lineage asLineage(Budget budget) {
        return new Lineage(lineage, new int[] {lineage.output()}, rows.distribution(budget), placement, isUnambiguous);
    }

    /** Returns the form that the solvers take. */
    public WeightedCircuit weighted() {
        return new WeightedCircuit(holds(), new int[] {holding}, rows.weights(), placement, rows, this);
    }

    @Override
    public OneHot oneHot(int output, Budget budget) {
        return this;
    }

    /** Returns the circuit whose models are the worlds in which the query holds. */
    public Circuit holds() {
        return lineage.withOutput(holding);
    }

    private static Map<Integer, IntArrayList> blocks(int[] walk, NodeMap rowOfFact, BlockIndex index, Budget budget) {
        Map<Integer, IntArrayList> blocks = new LinkedHashMap<>();
        for (int fact : walk) {
            int block = index.block(fact);
            if (block != Distribution.NO_BLOCK) {
                budget.reserve(blocks.containsKey(block) ? 2 * Integer.BYTES : 128);
                blocks.computeIfAbsent(block, key -> new IntArrayList(3)).add(rowOfFact.get(fact));
            }
        }
        return blocks;
    }

    private static int exactlyOne(IntList variables, Circuit.Builder builder) {
        int[] conditions = new int[variables.size()];
        int seen = builder.variable(variables.getInt(0));
        for (int i = 1; i < variables.size(); i++) {
            int next = builder.variable(variables.getInt(i));
            conditions[i] = Circuit.not(builder.and(seen, next));
            seen = builder.or(seen, next);
        }
        conditions[0] = seen;
        return builder.and(conditions);
    }
}
