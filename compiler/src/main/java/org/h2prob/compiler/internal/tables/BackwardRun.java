package org.h2prob.compiler.internal.tables;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.States;
import org.jspecify.annotations.Nullable;

/**
 * Runs a bag program on numbers, and then goes through its bags in reverse with what each of them multiplied.
 *
 * <p>The way forward keeps a copy of the tables about every √n of n bags, and the way back replays one stretch at a
 * time. So it takes two runs and the memory of O(√n) tables. Where that does not fit, a stretch is halved until it does,
 * down to O(log n) tables and as many runs (Griewank, "Achieving Logarithmic Growth of Temporal and Spatial Complexity
 * in Reverse Automatic Differentiation").
 */
final class BackwardRun implements AutoCloseable {
    private final BagProgram program;
    private final LeafWeights weights;
    private final boolean keepsZeros;
    private final Allowance allowance;
    private final ChunkPools pools;
    private final Budget budget;
    private final ArrayDeque<Checkpoint> checkpoints = new ArrayDeque<>();

    /** For each bag, the bytes of a trail of all before it. */
    private final long[] trailBytes;

    private final List<Budget> scopes = new ArrayList<>();
    private long largestTable;

    /**
     * What a step or a join did. A step has nothing on the right: nothing accepted, and a weight of 1 undecided.
     *
     * @param factorStates for a join, the states of the table that gave the factors
     * @param intoRight whether that was the left one
     * @param accepted the weight accepted in the result
     */
    record Bag(
            Product product,
            double[] factors,
            States factorStates,
            boolean intoRight,
            double leftAccepted,
            double leftUndecided,
            double rightAccepted,
            double rightUndecided,
            double accepted) {}

    /** Takes the bags from the last to the first. */
    interface Visitor {
        void step(int bag, Bag done);

        /** The right subtree comes next, and after its {@link #open} the left one. */
        void join(int bag, Bag done);

        void open();
    }

    private record Checkpoint(int bag, List<WeightTable> stack, Budget scope) {}

    BackwardRun(BagProgram program, LeafWeights weights, boolean keepsZeros, Allowance allowance) {
        this.program = program;
        this.weights = weights;
        this.keepsZeros = keepsZeros;
        this.allowance = allowance;
        budget = allowance.budget().scope();
        pools = new ChunkPools(budget.threads());
        trailBytes = budget.longs(program.size() + 1L);
    }

    /** Runs the program, and returns its last table. The allowance is charged for so many passes. */
    WeightTable forward(double passes) {
        try (Budget scope = budget.scope()) {
            WeightTables tables = tables(new WorkMeter(program, passes, true, allowance), scope);
            List<WeightTable> stack = new ArrayList<>();
            checkpoints.push(checkpoint(0, stack));
            long keptBytes = 0;
            for (int bag = 0; bag < program.size(); bag++) {
                program.run(tables, stack, bag, bag + 1);
                trailBytes[bag + 1] = tables.trailBytes();
                largestTable =
                        Math.max(largestTable, stack.get(stack.size() - 1).bytes());
                long stretch = trailBytes[bag + 1] - trailBytes[checkpoints.getFirst().bag];
                if (stretch > Math.max(Tuning.MIN_SEGMENT_BYTES, keptBytes)) {
                    long bytes = stack.stream().mapToLong(WeightTable::bytes).sum();
                    keptBytes += bytes;
                    if (budget.allows(keptBytes + Tuning.TABLES_TO_GO_BACK * largestTable)) {
                        checkpoints.push(checkpoint(bag + 1, stack));
                    }
                }
            }
            WeightTable root = stack.get(0);
            root.undecided(weights.arithmetic);
            return root;
        }
    }

    /** Goes back once, after {@link #forward}. */
    void backward(Visitor visitor) {
        budget.reserve(2 * largestTable);
        for (int end = program.size(); !checkpoints.isEmpty(); ) {
            Checkpoint start = checkpoints.getFirst();
            long bytes = trailBytes[end] - trailBytes[start.bag];
            if (end - start.bag > 1 && !budget.allows(2 * bytes)) {
                Checkpoint middle = checkpoint((start.bag + end) >>> 1, start.stack);
                checkpoints.push(middle);
                replay(middle, start.bag, middle.bag, null);
                continue;
            }
            start.scope.reserve(bytes);
            pools.allow(bytes);
            List<Bag> trail = new ArrayList<>();
            replay(start, start.bag, end, trail);
            for (int bag = end - 1; bag >= start.bag; bag--) {
                if (program.isOpen(bag)) {
                    visitor.open();
                } else if (program.wiring(bag).isJoin()) {
                    visitor.join(bag, trail.remove(trail.size() - 1));
                } else {
                    visitor.step(bag, trail.remove(trail.size() - 1));
                }
            }
            end = start.bag;
            checkpoints.pop().scope.close();
        }
    }

    private void replay(Checkpoint tables, int from, int to, @Nullable List<Bag> trail) {
        Allowance paid = allowance.part(Double.POSITIVE_INFINITY, tables.scope);
        WeightTables run = tables(new WorkMeter(program, 1, true, paid), tables.scope);
        if (trail != null) {
            run.keepTrail(trail);
        }
        program.run(run, tables.stack, from, to);
    }

    private WeightTables tables(WorkMeter meter, Budget scope) {
        return new WeightTables(program, weights, keepsZeros, meter, pools, scope);
    }

    private Checkpoint checkpoint(int bag, List<WeightTable> stack) {
        Checkpoint checkpoint = new Checkpoint(bag, new ArrayList<>(), budget.scope());
        scopes.add(checkpoint.scope);
        stack.forEach(table -> checkpoint.stack.add(table.copy(checkpoint.scope)));
        return checkpoint;
    }

    @Override
    public void close() {
        scopes.forEach(Budget::close);
        budget.close();
    }
}
