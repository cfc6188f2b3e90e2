package org.h2prob.lineage.internal.worlds;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.lineage.internal.Lineage;
import org.h2prob.lineage.internal.instance.Distribution;

/**
 * A lineage over its own rows, in a form whose models are its worlds, one for one. Immutable.
 *
 * <p>Variable i is row i. A block of which two or more rows are read gets one more variable, for "none of them", and a
 * constraint that exactly one of its variables is true. Each of them then weighs its probability if true, and 1 if
 * false. The constraint is a chain with one live gate, laid in the order in which the lineage reads the rows.
 *
 * @param lineage the circuit of the query alone, which ranges over all the variables
 * @param holding the literal, in the same circuit, of the query and the constraints
 * @param failing the same for the query's negation
 * @param origins the number of each row in the distribution
 * @param exclusive whether any row is in a block, even alone
 */
public record OneHot(
        Circuit lineage,
        int holding,
        int failing,
        int[] origins,
        Chances chances,
        boolean monotone,
        boolean exclusive) {
    public static OneHot of(Lineage lineage, Budget budget) {
        try (Budget scope = budget.scope()) {
            return of(lineage, new BlockIndex(lineage.distribution(), scope), budget);
        }
    }

    /** Encodes one of many lineages, in a time that depends on its own size only. */
    public static OneHot of(Lineage lineage, BlockIndex index, Budget budget) {
        try (Budget scope = budget.scope()) {
            Cone cone = new Cone(lineage.circuit(), scope);
            int[] origins = cone.variables();
            budget.reserve((long) Integer.BYTES * origins.length);
            Circuit whole = lineage.circuit();
            if (lineage.distribution().blocks() == null && origins.length == whole.variableCount()) {
                // The rows keep their numbers, so the circuit needs no copy.
                Chances chances = Chances.independent(lineage.distribution(), origins, origins.length, budget);
                return new OneHot(
                        whole,
                        whole.output(),
                        Circuit.not(whole.output()),
                        origins,
                        chances,
                        lineage.monotone(),
                        false);
            }
            Circuit.Builder builder = Circuit.builder(budget);
            int output = cone.copyTo(builder, builder::variable);

            Map<Integer, IntArrayList> blocks = blocks(cone, index, scope);
            int variableCount = origins.length
                    + (int) blocks.values().stream()
                            .filter(rows -> rows.size() > 1)
                            .count();
            builder.declareVariables(variableCount);
            Chances chances = Chances.independent(lineage.distribution(), origins, variableCount, budget);
            Weights weights = chances.weights();
            IntArrayList constraints = new IntArrayList();
            blocks.forEach((block, rows) -> {
                double sum = rows.intStream()
                        .mapToDouble(row -> chances.priors()[row])
                        .sum();
                double rest = index.outside(block, sum, fact -> Arrays.binarySearch(origins, fact) >= 0);
                if (rows.size() == 1) {
                    weights.absent()[rows.getInt(0)] = rest;
                    return;
                }
                int none = origins.length + constraints.size();
                rows.forEach(row -> chances.nones()[row] = none);
                rows.add(none);
                rows.forEach(variable -> weights.absent()[variable] = 1);
                weights.present()[none] = rest;
                constraints.add(exactlyOne(rows, builder));
            });
            int valid = builder.and(constraints.toIntArray());
            int holding = builder.and(output, valid);
            int failing = builder.and(Circuit.not(output), valid);
            return new OneHot(
                    builder.build(output), holding, failing, origins, chances, lineage.monotone(), !blocks.isEmpty());
        }
    }

    public int rowCount() {
        return origins.length;
    }

    /** Refuses witnesses if the query has negation. */
    public void requireMonotone() {
        if (!monotone) {
            throw new UnsupportedQuestionException("Witnesses are defined only for queries without negation, since a"
                    + " further row can make this one fail. Ask for the most probable worlds instead");
        }
    }

    /** Refuses Shapley values, which treat every set of rows as a coalition, if a row is in a block. */
    public void requireIndependence() {
        if (exclusive) {
            throw new UnsupportedQuestionException("Shapley values are defined only for independent rows, and the query"
                    + " reads rows that were declared exclusive. Their influences are defined");
        }
    }

    OneHot with(Chances other) {
        return new OneHot(lineage, holding, failing, origins, other, monotone, exclusive);
    }

    /** Returns the circuit whose models are the worlds in which the query holds. */
    Circuit holds() {
        return lineage.withOutput(holding);
    }

    /** Returns the circuit whose models are the other worlds. */
    Circuit fails() {
        return lineage.withOutput(failing);
    }

    /** Returns whether every assignment is a world, so that the two circuits negate each other. */
    boolean isUnconstrained() {
        return lineage.variableCount() == rowCount();
    }

    private static Map<Integer, IntArrayList> blocks(Cone cone, BlockIndex index, Budget budget) {
        Map<Integer, IntArrayList> blocks = new LinkedHashMap<>();
        for (int row : cone.walk()) {
            int block = index.block(cone.variables()[row]);
            if (block != Distribution.NO_BLOCK) {
                budget.reserve(blocks.containsKey(block) ? 2 * Integer.BYTES : 128);
                blocks.computeIfAbsent(block, key -> new IntArrayList(3)).add(row);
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
