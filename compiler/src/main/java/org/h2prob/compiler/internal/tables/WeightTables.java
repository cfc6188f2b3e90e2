package org.h2prob.compiler.internal.tables;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.program.BagProgram;
import org.h2prob.compiler.internal.program.Entries;
import org.h2prob.compiler.internal.program.Moves;
import org.h2prob.compiler.internal.program.States;
import org.h2prob.compiler.internal.program.Tables;
import org.h2prob.compiler.internal.program.Transition;
import org.h2prob.compiler.internal.program.Wiring;
import org.h2prob.compiler.internal.program.WiringBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Runs a bag program on numbers. That evaluates the d-SDNNF as it would be built, in memory for the live tables only.
 *
 * <p>It only adds and multiplies. All weights are at most 1, so whatever underflows is below 1e-308 in the result too: a
 * result well above that is exact up to rounding, and a caller that needs a smaller one records the circuit.
 */
public final class WeightTables implements Tables<WeightTable> {
    private static final int BYTES_PER_TRAIL_ENTRY = 256;
    private static final int BYTES_PER_MATRIX_ENTRY = 48;

    private final BagProgram program;
    private final LeafWeights weights;
    private final Arithmetic arithmetic;
    private final WorkMeter meter;
    private final ChunkPools pools;
    private final Budget budget;
    private final ArrayDeque<WeightTable> unused = new ArrayDeque<>();
    private final double[] variableWeights = new double[2 * WiringBuilder.MAX_CHOICES];
    private double[] guardWeights = {0, 1};
    private double[] spare = {};

    /** Whether a state of weight 0 stays in its table, as it must if something is to be derived by that weight. */
    private final boolean keepsZeros;

    private @Nullable List<BackwardRun.Bag> trail;
    private long trailBytes;

    /** States lighter than this are dropped, and their weight is summed. */
    private double threshold;

    private double dropped;

    WeightTables(
            BagProgram program,
            LeafWeights weights,
            boolean keepsZeros,
            WorkMeter meter,
            ChunkPools pools,
            Budget budget) {
        this.program = program;
        this.weights = weights;
        this.keepsZeros = keepsZeros;
        this.meter = meter;
        this.pools = pools;
        this.budget = budget;
        arithmetic = weights.arithmetic;
    }

    /** Returns the probability of the program's function. */
    public static Bounds run(BagProgram program, LeafWeights weights, Allowance allowance) {
        try (Budget scope = allowance.budget().scope()) {
            WorkMeter meter = new WorkMeter(program, 1, true, allowance);
            WeightTable root = program.run(
                    new WeightTables(program, weights, false, meter, new ChunkPools(scope.threads()), scope));
            Bounds bounds = Bounds.exact(root.accepted, root.undecided(weights.arithmetic));
            return program.binding().negated() ? bounds.negate() : bounds;
        }
    }

    /**
     * As {@link #run}, on sparse tables without the states that weigh less than a threshold. Whatever could have come of
     * a state weighs no more than it does, so their sum bounds the gap.
     */
    public static Bounds runDropping(BagProgram program, LeafWeights weights, double threshold, Allowance allowance) {
        try (Budget scope = allowance.budget().scope()) {
            WeightTables tables = new WeightTables(
                    program, weights, false, WorkMeter.forDropping(program, allowance), new ChunkPools(1), scope);
            tables.threshold = threshold;
            WeightTable root = program.run(tables);
            double fails = root.undecided(weights.arithmetic);
            double underflow = Math.min(root.accepted, fails) < LeafWeights.TINY && weights.canUnderflow(program)
                    ? LeafWeights.TINY
                    : 0;
            Bounds bounds = Bounds.of(root.accepted, fails, Math.min(1, tables.dropped + underflow));
            return program.binding().negated() ? bounds.negate() : bounds;
        }
    }

    /** From now on, lists what each step and join has multiplied, and overwrites none of it. */
    void keepTrail(List<BackwardRun.Bag> bags) {
        trail = bags;
    }

    /** Returns the memory that a trail of the bags so far takes, or would take. */
    long trailBytes() {
        return trailBytes;
    }

    @Override
    public WeightTable open() {
        WeightTable table = unused.pollLast();
        if (table == null) {
            return new WeightTable();
        }
        table.states = States.START;
        table.values[0] = 1;
        table.accepted = 0;
        table.undecided = 1;
        return table;
    }

    @Override
    public WeightTable step(int bag, WeightTable table) {
        Wiring wiring = program.wiring(bag);
        for (int i = 0; i < wiring.variableCount; i++) {
            int literal = program.literal(bag, i);
            variableWeights[2 * i] = weights.of(literal ^ 1);
            variableWeights[2 * i + 1] = weights.of(literal);
        }
        double accepted = table.accepted;
        double undecided = wiring.isClosed() ? Double.NaN : table.undecided(arithmetic);
        table.undecided = undecided;
        Moves moves = program.cache().moves(wiring);
        Product product = table.dense == null ? null : stepDense(bag, wiring, moves, table);
        if (product == null) {
            Transition transition = meter.transition(bag, wiring, makeSparse(table), States.START);
            product = applySparse(table, transition, weighGuards(moves, transition.guardCount), wiring.outBits);
        }
        if (trail != null) {
            trail.add(new BackwardRun.Bag(
                    Objects.requireNonNull(product),
                    guardWeights,
                    States.START,
                    false,
                    accepted,
                    undecided,
                    0,
                    1,
                    table.accepted));
        }
        return table;
    }

    @Override
    public WeightTable join(int bag, WeightTable left, WeightTable right) {
        Wiring wiring = program.wiring(bag);
        double leftAccepted = left.accepted;
        double rightAccepted = right.accepted;
        double leftUndecided = left.undecided(arithmetic);
        double rightUndecided = wiring.isClosed() && trail == null ? Double.NaN : right.undecided(arithmetic);
        // The smaller table is applied to the larger, dense one as if it were a step's guards.
        boolean intoRight = right.dense != null && (left.dense == null || wiring.right.bits > wiring.left.bits);
        WeightTable large = intoRight ? right : left;
        WeightTable small = intoRight ? left : right;
        large.accepted = arithmetic.addProduct(leftAccepted, leftUndecided, rightAccepted);
        States others = makeSparse(small);
        Product product = large.dense == null ? null : joinDense(bag, wiring, large, small, intoRight);
        if (product == null) {
            left.accepted = large.accepted;
            intoRight = false;
            large = left;
            small = right;
            others = makeSparse(right);
            product = applySparse(
                    left, meter.transition(bag, wiring, makeSparse(left), others), right.values, wiring.outBits);
        }
        large.undecided = wiring.isClosed() ? Double.NaN : arithmetic.times(leftUndecided, rightUndecided);
        trailBytes += small.bytes();
        if (trail == null) {
            unused.addLast(small);
        } else {
            trail.add(new BackwardRun.Bag(
                    Objects.requireNonNull(product),
                    small.values,
                    others,
                    intoRight,
                    leftAccepted,
                    leftUndecided,
                    rightAccepted,
                    rightUndecided,
                    large.accepted));
        }
        return large;
    }

    private @Nullable Product stepDense(int bag, Wiring wiring, Moves moves, WeightTable table) {
        try (Budget scope = budget.scope()) {
            long[] locals = subsets(wiring.left.touched(), scope);
            meter.evaluate(bag, wiring, locals.length);
            Entries entries = orGiveUp(Entries.ofStep(wiring, moves, locals, meter.maxEntries(), scope));
            double[] guards = weighGuards(moves, moves.guardCount);
            return applyDense(
                    bag, table, new Matrix(wiring, wiring.left, locals, entries, entries.from, entries.by, guards));
        }
    }

    private @Nullable Product joinDense(
            int bag, Wiring wiring, WeightTable large, WeightTable small, boolean intoRight) {
        Wiring.Side side = intoRight ? wiring.right : wiring.left;
        long[] others = small.states.values;
        try (Budget scope = budget.scope()) {
            long[] locals = subsets(side.touched(), scope);
            Entries pairs = orGiveUp(Entries.ofJoin(
                    wiring, intoRight ? others : locals, intoRight ? locals : others, meter.maxEntries(), scope));
            return applyDense(
                    bag,
                    large,
                    intoRight
                            ? new Matrix(wiring, side, locals, pairs, pairs.by, pairs.from, small.values)
                            : new Matrix(wiring, side, locals, pairs, pairs.from, pairs.by, small.values));
        }
    }

    /** Returns null, having done nothing, if the result would be sparse. */
    private @Nullable Product applyDense(int bag, WeightTable table, Matrix matrix) {
        DenseTable dense = Objects.requireNonNull(table.dense);
        int bits = matrix.wiring().outBits;
        double products = Math.scalb((double) matrix.size(), Long.bitCount(matrix.side().untouched));
        if (bits > dense.bits()
                && (products < Math.scalb(1.0, bits - Tuning.SPARSE_SHIFT) || (!keepsZeros && dense.isThin(bits)))) {
            return null;
        }
        meter.spend(bag, Math.max(products / 4, Math.scalb(1.0, bits)) + 10.0 * matrix.size(), true);
        if (!dense.canGrowTo(matrix)) {
            throw new TooWideException("Its tables do not fit in memory");
        }
        trailBytes += BYTES_PER_TRAIL_ENTRY + table.bytes() + (long) BYTES_PER_MATRIX_ENTRY * matrix.size();
        DenseProduct product = dense.times(matrix, arithmetic, pools);
        table.accepted = arithmetic.plus(table.accepted, dense.apply(product, trail != null));
        if (bits < Tuning.MIN_DENSE_BITS - 1) {
            makeSparse(table);
        }
        return product;
    }

    /** Returns the product only if there is a trail. */
    private @Nullable Product applySparse(WeightTable table, Transition transition, double[] factors, int bits) {
        int size = transition.target.size();
        double[] values = table.values;
        double[] next = trail == null ? budget.grow(spare, size + 1L) : new double[size + 1];
        SparseProduct.multiply(transition, values, factors, next, arithmetic);
        trailBytes += BYTES_PER_TRAIL_ENTRY
                + (long) Double.BYTES * size
                + (transition.target.isShared() && transition.left.isShared() ? 0 : transition.bytes());
        spare = values;
        table.values = next;
        table.states = transition.target;
        table.accepted = arithmetic.plus(table.accepted, next[size]);
        if (threshold > 0) {
            dropLightStates(table);
        } else if (DenseTable.pays(size, bits) && DenseTable.fits(bits, budget)) {
            table.dense = new DenseTable(bits, table.states.values, next, budget);
        }
        return trail == null ? null : new SparseProduct(transition, bits, values, factors, arithmetic, budget);
    }

    /** One state stays, so that no table is empty. */
    private void dropLightStates(WeightTable table) {
        long[] states = table.states.values;
        long[] kept = new long[states.length];
        int count = 0;
        for (int i = 0; i < states.length; i++) {
            if (table.values[i] >= threshold || (count == 0 && i == states.length - 1)) {
                kept[count] = states[i];
                table.values[count++] = table.values[i];
            } else {
                dropped += table.values[i];
            }
        }
        if (count < states.length) {
            table.states = program.cache().states(Arrays.copyOf(kept, count));
        }
    }

    private States makeSparse(WeightTable table) {
        DenseTable dense = table.dense;
        if (dense != null) {
            long count = keepsZeros ? 1L << dense.bits() : dense.chunks().count();
            if (count > meter.maxEntries()) {
                throw meter.tooManyEntries();
            }
            if (!budget.allows(4L * Long.BYTES * count)) {
                throw new TooWideException("Its tables do not fit in memory");
            }
            long[] states = new long[(int) count];
            table.values = trail == null ? budget.grow(table.values, count + 1) : new double[states.length + 1];
            dense.chunks().list(states, table.values, keepsZeros);
            dense.release();
            table.states = new States(states);
            table.dense = null;
        }
        return table.states;
    }

    private double[] weighGuards(Moves moves, int count) {
        if (trail != null || count > guardWeights.length) {
            guardWeights = new double[trail == null ? 2 * count : count];
            guardWeights[1] = 1;
        }
        double[] values = guardWeights;
        int[] guards = moves.guards;
        for (int guard = 2; guard < count; guard++) {
            int variable = 2 * guards[3 * guard];
            values[guard] = arithmetic.addProduct(
                    arithmetic.times(variableWeights[variable], values[guards[3 * guard + 1]]),
                    variableWeights[variable + 1],
                    values[guards[3 * guard + 2]]);
        }
        trailBytes += (long) Double.BYTES * count;
        return values;
    }

    private long[] subsets(long mask, Budget scope) {
        if (1L << Long.bitCount(mask) > meter.maxEntries()) {
            throw meter.tooManyEntries();
        }
        long[] subsets = scope.longs(1L << Long.bitCount(mask));
        for (int i = 1; i < subsets.length; i++) {
            subsets[i] = (subsets[i - 1] - mask) & mask;
        }
        return subsets;
    }

    private Entries orGiveUp(@Nullable Entries entries) {
        if (entries == null) {
            throw meter.tooManyEntries();
        }
        return entries;
    }
}
