package org.h2prob.compiler.internal.solve;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeGraph;
import org.h2prob.compiler.internal.cone.Leaves;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.program.BagOrder;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.TransitionCache;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.h2prob.compiler.internal.tables.WeightTables;
import org.jspecify.annotations.Nullable;

/**
 * Conditioning for tables that would not fit in memory: some leaves of the widest bags are fixed to each of their values
 * in turn, and the rest is run as tables (Dechter's w-cutset). Each fixed leaf halves the tables and doubles the runs.
 *
 * <p>One program serves all runs. Every reader of a fixed leaf has a copy of its own, which needs no bit of the state
 * and weighs 1 or 0.
 */
final class FixedLeaves {
    private final BagProgram program;

    /** The literals of the leaves that are fixed, and those of their copies. */
    private final int[] originals;

    private final int[] copies;

    private FixedLeaves(BagProgram program, int[] originals, int[] copies) {
        this.program = program;
        this.originals = originals;
        this.copies = copies;
    }

    static boolean fits(BagProgram program, Budget budget) {
        return program.stateBits() < Integer.SIZE
                && budget.allows(((long) Tuning.TABLES_AT_ONCE * Double.BYTES) << program.stateBits());
    }

    /** Returns null if the bags that are too wide hold too few leaves. */
    static @Nullable FixedLeaves of(
            Cone cone, ConeGraph graph, Elimination order, TransitionCache cache, Budget budget) {
        BitSet fixed = new BitSet();
        for (int count = 0; count < Tuning.MAX_FIXED_VARIABLES; count++) {
            try (Budget scope = budget.scope()) {
                int leaf = costliestLeaf(cone, graph, order, fixed, scope);
                if (leaf < 0) {
                    return null;
                }
                fixed.set(leaf);
                if (fits(slice(cone, graph, order, fixed, cache, scope).program, scope)) {
                    return slice(cone, graph, order, fixed, cache, budget);
                }
            }
        }
        return null;
    }

    /** Returns the leaf whose bags have the largest tables together, or -1. */
    private static int costliestLeaf(Cone cone, ConeGraph graph, Elimination order, BitSet fixed, Budget budget) {
        BitSet gone = new BitSet();
        fixed.stream().forEach(leaf -> gone.set(graph.vertex(leaf)));
        double[] costs = budget.doubles(order.size());
        for (int vertex = 0; vertex < order.size(); vertex++) {
            int[] bag = IntStream.concat(
                            IntStream.of(vertex),
                            IntStream.range(order.separatorStart(vertex), order.separatorEnd(vertex))
                                    .map(order::separator))
                    .filter(member -> !gone.get(member))
                    .toArray();
            Arrays.stream(bag).forEach(member -> costs[member] += Math.scalb(1.0, 2 * bag.length));
            budget.tick(vertex);
        }
        return IntStream.range(0, cone.size)
                .filter(node -> cone.isLeaf(node) && cone.fanouts[node] > 1 && !fixed.get(node))
                .reduce((a, b) -> costs[graph.vertex(a)] >= costs[graph.vertex(b)] ? a : b)
                .orElse(-1);
    }

    private static FixedLeaves slice(
            Cone cone, ConeGraph graph, Elimination order, BitSet fixed, TransitionCache cache, Budget budget) {
        int[] chosen = fixed.stream().toArray();
        int[] originals = Arrays.stream(chosen).map(leaf -> cone.literals[leaf]).toArray();
        Leaves leaves = cone.binding.leaves().copy(budget);
        int[] copies = Arrays.stream(originals)
                .map(literal -> leaves.or(literal, literal))
                .toArray();
        // The copies come first, and the fixed leaves themselves stay without a reader.
        int added = fixed.stream().map(leaf -> cone.fanouts[leaf]).sum();
        int[] starts = budget.ints(added + cone.size + 1L);
        int[] literals = budget.ints((long) added + cone.size);
        int[] inputs = budget.ints(cone.wireCount());
        System.arraycopy(cone.starts, 0, starts, added, cone.size + 1);
        System.arraycopy(cone.literals, 0, literals, added, cone.size);
        for (int wire = 0, copy = 0; wire < inputs.length; wire++) {
            int index = Arrays.binarySearch(chosen, cone.inputs[wire] >> 1);
            inputs[wire] = index < 0 ? cone.inputs[wire] + 2 * added : 2 * copy + (cone.inputs[wire] & 1);
            if (index >= 0) {
                literals[copy++] = copies[index];
            }
        }
        Cone split = new Cone(
                literals.length,
                starts,
                inputs,
                literals,
                budget.ints(literals.length),
                leaves,
                cone.binding.negated(),
                budget);
        BagProgram program = BagOrder.slice(
                split, BagTree.of(order, budget), node -> order.rank(graph.vertex(node - added)), cache, budget);
        return new FixedLeaves(program, originals, copies);
    }

    <R> Candidate<R> candidate(Task<R> task, Precision precision) {
        return new Candidate<>(
                () -> "tables with states of up to " + Explanation.count(program.stateBits(), "bit")
                        + ", for each way to fix " + Explanation.count(copies.length, "row"),
                Cost.of(Math.scalb(program.cost(), copies.length)),
                allowance -> {
                    LeafWeights weights = new LeafWeights(
                            program.binding().leaves(), task.circuit().weights(), allowance.budget());
                    Bounds bounds = run(weights, precision, allowance);
                    return precision.isDoubtful(bounds.high())
                            ? Attempt.declined("The probability is too small for a double")
                            : Attempt.answered(task.question().fromBounds(bounds));
                });
    }

    /** Takes the likeliest assignments first, and stops when the others no longer matter or time is up. */
    private Bounds run(LeafWeights weights, Precision precision, Allowance allowance) {
        double[] masses = allowance.budget().doubles(1L << copies.length);
        Arrays.setAll(
                masses,
                values -> IntStream.range(0, copies.length)
                        .mapToDouble(i -> weights.of(originals[i] ^ (values >> i & 1)))
                        .reduce(1, (a, b) -> a * b));
        int[] lightestFirst = IntStream.range(0, masses.length).toArray();
        IntArrays.stableSort(lightestFirst, (a, b) -> Double.compare(masses[a], masses[b]));
        double[] lighter = allowance.budget().doubles(masses.length);
        for (int i = 1; i < masses.length; i++) {
            lighter[i] = lighter[i - 1] + masses[lightestFirst[i - 1]];
        }
        double holds = 0;
        double fails = 0;
        Bounds bounds = Bounds.UNKNOWN;
        for (int next = masses.length - 1; next >= 0 && !precision.isMet(bounds) && !allowance.isLate(); next--) {
            int values = lightestFirst[next];
            IntStream.range(0, copies.length).forEach(i -> weights.fix(copies[i] ^ (values >> i & 1)));
            Bounds part = WeightTables.run(program, weights, allowance);
            holds += masses[values] * part.holds().doubleValue();
            fails += masses[values] * part.fails().doubleValue();
            bounds = Bounds.of(holds, fails, lighter[next]);
        }
        return bounds;
    }
}
