package org.h2prob.compiler.internal.tape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Runs a tape on numbers, so that it needs memory for the live tables only.
 *
 * <p>It only adds and multiplies. All weights are probabilities, so whatever underflows is below 1e-308 in the result
 * too: a result well above that is exact up to rounding, and a caller that needs a smaller one records the circuit.
 */
public final class Weigher {
    /** A dense table becomes sparse again when under one in 2^5 of its entries is used. */
    private static final int SPARSE_SHIFT = 5;

    private final Tape tape;
    private final Binding binding;
    private final LeafWeights weights;
    private final Effort effort;
    private final Budget budget;
    private final List<Table> stack = new ArrayList<>();
    private int depth;
    private final double[] variableWeights = new double[2 * WiringBuilder.MAX_CHOICES];
    private double[] guardWeights = new double[32];
    private double[] spare = new double[8];
    private int nextVariable;

    /** The weights of one subtree's assignments. */
    private static final class Table {
        States states = States.START;
        double[] values = new double[8];

        /** Takes the place of the two above, if not null. */
        @Nullable
        DenseTable dense;

        /** The weight of the assignments that were accepted, which are in no state. */
        double accepted;

        /** The weight of the others. While no guess is open that is the table's sum, and it is left as NaN. */
        double undecided;

        double undecided() {
            if (Double.isNaN(undecided)) {
                undecided = dense == null ? Kernels.sum(values, states.size()) : dense.sum();
            }
            return undecided;
        }
    }

    private Weigher(Tape tape, Binding binding, LeafWeights weights, Limit limit, Budget budget) {
        this.tape = tape;
        this.binding = binding;
        this.weights = weights;
        this.budget = budget;
        effort = new Effort(tape, limit, true, budget);
        guardWeights[1] = 1;
    }

    /**
     * Returns the probability of the tape's function.
     *
     * @throws TooWideException if that would cost more than the limit, or the tables would not fit
     */
    public static Odds run(Tape tape, Binding binding, LeafWeights weights, Limit limit, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new Weigher(tape, binding, weights, limit, scope).run();
        }
    }

    private Odds run() {
        for (int bag = 0; bag < tape.size(); bag++) {
            Wiring wiring = tape.bag(bag);
            if (wiring == null) {
                leaf();
            } else if (wiring.isJoin()) {
                depth--;
                join(bag, wiring, stack.get(depth - 1), stack.get(depth));
            } else {
                step(bag, wiring, stack.get(depth - 1));
            }
        }
        Table root = stack.get(0);
        Odds odds = new Odds(Math.min(1, root.accepted), Math.min(1, root.undecided()));
        return binding.negated() ? odds.negate() : odds;
    }

    private void leaf() {
        if (depth == stack.size()) {
            stack.add(new Table());
        }
        Table table = stack.get(depth++);
        table.states = States.START;
        table.values[0] = 1;
        table.accepted = 0;
        table.undecided = 1;
    }

    private void step(int bag, Wiring wiring, Table table) {
        for (int i = 0; i < wiring.variableCount; i++) {
            int literal = binding.literal(tape.variable(nextVariable++));
            variableWeights[2 * i] = weights.of(literal ^ 1);
            variableWeights[2 * i + 1] = weights.of(literal);
        }
        table.undecided = wiring.isClosed() ? Double.NaN : table.undecided();
        Moves moves = tape.machine().moves(wiring);
        if (table.dense != null) {
            try (Budget scope = budget.scope()) {
                long[] locals = subsets(wiring.left.touched(), scope);
                Entries entries = orRefuse(Entries.ofStep(wiring, moves, locals, effort.maxEntries(), scope));
                weighGuards(moves, moves.guardCount);
                if (applyDense(
                        bag,
                        table,
                        new Matrix(wiring, wiring.left, locals, entries, entries.from, entries.by, guardWeights))) {
                    return;
                }
            }
        }
        Transition transition = effort.transition(bag, wiring, makeSparse(table), States.START);
        weighGuards(moves, transition.guardCount);
        applySparse(table, transition, guardWeights, wiring.outBits);
    }

    private void join(int bag, Wiring wiring, Table left, Table right) {
        double undecided = left.undecided();
        left.accepted += undecided * right.accepted;
        left.undecided = wiring.isClosed() ? Double.NaN : undecided * right.undecided();
        if (!joinDense(bag, wiring, left, right)) {
            Transition transition = effort.transition(bag, wiring, makeSparse(left), makeSparse(right));
            applySparse(left, transition, right.values, wiring.outBits);
        }
    }

    /** Applies the smaller table to the larger, dense one as if it were a step's guards. */
    private boolean joinDense(int bag, Wiring wiring, Table left, Table right) {
        boolean intoRight = right.dense != null && (left.dense == null || wiring.right.bits > wiring.left.bits);
        Table large = intoRight ? right : left;
        Table small = intoRight ? left : right;
        if (large.dense == null) {
            return false;
        }
        Wiring.Side side = intoRight ? wiring.right : wiring.left;
        long[] others = makeSparse(small).values;
        try (Budget scope = budget.scope()) {
            long[] locals = subsets(side.touched(), scope);
            Entries pairs = orRefuse(Entries.ofJoin(
                    wiring, intoRight ? others : locals, intoRight ? locals : others, effort.maxEntries(), scope));
            Matrix matrix = intoRight
                    ? new Matrix(wiring, side, locals, pairs, pairs.by, pairs.from, small.values)
                    : new Matrix(wiring, side, locals, pairs, pairs.from, pairs.by, small.values);
            if (intoRight) {
                right.accepted = left.accepted;
                right.undecided = left.undecided;
            }
            if (!applyDense(bag, large, matrix)) {
                return false;
            }
        }
        stack.set(depth - 1, large);
        stack.set(depth, small);
        return true;
    }

    /** Returns false, having done nothing, if the result would be sparse. */
    private boolean applyDense(int bag, Table table, Matrix matrix) {
        DenseTable dense = Objects.requireNonNull(table.dense);
        int bits = matrix.wiring().outBits;
        double products = Math.scalb((double) matrix.size(), Long.bitCount(matrix.side().untouched));
        if (bits > dense.bits()
                && (products < Math.scalb(1.0, bits - SPARSE_SHIFT) || dense.isThin(bits, SPARSE_SHIFT))) {
            return false;
        }
        effort.spend(bag, Math.max(products / 4, Math.scalb(1.0, bits)) + 10.0 * matrix.size(), true);
        if (!dense.canGrowTo(matrix)) {
            throw effort.refusal();
        }
        table.accepted += dense.apply(matrix);
        if (bits < DenseTable.MIN_BITS - 1) {
            makeSparse(table);
        }
        return true;
    }

    private void applySparse(Table table, Transition transition, double[] factors, int bits) {
        int size = transition.target.size();
        double[] next = budget.grow(spare, size + 1L);
        double[] values = table.values;
        int[] entries = transition.entries;
        for (int row = 0, at = 0; row <= size; row++) {
            double sum = 0;
            for (int end = transition.starts[row + 1]; at < end; at += 2) {
                sum += values[entries[at]] * factors[entries[at + 1]];
            }
            next[row] = sum;
        }
        spare = values;
        table.values = next;
        table.states = transition.target;
        table.accepted += next[size];
        if (DenseTable.pays(size, bits) && DenseTable.fits(bits, budget)) {
            table.dense = new DenseTable(bits, table.states.values, next, budget);
        }
    }

    private States makeSparse(Table table) {
        DenseTable dense = table.dense;
        if (dense != null) {
            long count = dense.count();
            if (count > effort.maxEntries() || !budget.allows(4L * Long.BYTES * count)) {
                throw effort.refusal();
            }
            long[] states = new long[(int) count];
            table.values = budget.grow(table.values, count + 1);
            dense.drainTo(states, table.values);
            table.states = new States(states);
            table.dense = null;
        }
        return table.states;
    }

    private void weighGuards(Moves moves, int count) {
        if (count > guardWeights.length) {
            guardWeights = Arrays.copyOf(guardWeights, 2 * count);
        }
        double[] values = guardWeights;
        int[] guards = moves.guards;
        for (int guard = 2; guard < count; guard++) {
            int variable = 2 * guards[3 * guard];
            values[guard] = variableWeights[variable] * values[guards[3 * guard + 1]]
                    + variableWeights[variable + 1] * values[guards[3 * guard + 2]];
        }
    }

    private long[] subsets(long mask, Budget scope) {
        if (1L << Long.bitCount(mask) > effort.maxEntries()) {
            throw effort.refusal();
        }
        long[] subsets = scope.longs(1L << Long.bitCount(mask));
        for (int i = 1; i < subsets.length; i++) {
            subsets[i] = (subsets[i - 1] - mask) & mask;
        }
        return subsets;
    }

    private Entries orRefuse(@Nullable Entries entries) {
        if (entries == null) {
            throw effort.refusal();
        }
        return entries;
    }
}
