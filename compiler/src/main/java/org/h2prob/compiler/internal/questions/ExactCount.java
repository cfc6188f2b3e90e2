package org.h2prob.compiler.internal.questions;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Counts models in big integers.
 *
 * <p>The circuit need not be smooth. Each node's count is over some number of variables, its <em>span</em>, and an
 * element that spans fewer than its gate is doubled for each that it lacks. A count is dropped after its last reader,
 * so memory follows the circuit's width. A chain over n variables takes about n² / 64 word operations a state.
 */
public final class ExactCount {
    private static final long BYTES_PER_NUMBER = 56;

    private final Nnf nnf;
    private final Budget budget;
    private final BigInteger[] counts;
    private final int[] spans;

    /** How many elements have yet to read each node. */
    private final int[] readers;

    private ExactCount(Nnf nnf, IntPredicate isAllowed, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
        this.spans = budget.ints(nnf.size());
        this.readers = budget.ints(nnf.size());
        budget.reserve((long) Long.BYTES * nnf.size());
        this.counts = new BigInteger[nnf.size()];
        Arrays.fill(counts, BigInteger.ZERO);
        counts[Nnf.TRUE] = BigInteger.ONE;
        for (int literal = Nnf.literal(0, true); literal < nnf.firstGate(); literal++) {
            counts[literal] = isAllowed.test(literal) ? BigInteger.ONE : BigInteger.ZERO;
            spans[literal] = 1;
        }
    }

    /** Returns the number of assignments to all of a circuit's variables, read or not, that satisfy it. */
    public static BigInteger overAllVariables(Nnf nnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            ExactCount count = new ExactCount(nnf, literal -> true, scope);
            return count.run().shiftLeft(nnf.variableCount() - count.spans[nnf.root()]);
        }
    }

    /** Returns the number of a smooth circuit's models that weigh more than 0. */
    public static BigInteger ofPossibleModels(Nnf nnf, Weights weights, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new ExactCount(nnf, literal -> weights.of(literal) > 0, scope).run();
        }
    }

    private BigInteger run() {
        readers[nnf.root()] = 1;
        for (int gate = nnf.root(); gate >= nnf.firstGate(); gate--) {
            for (int element = nnf.start(gate); readers[gate] > 0 && element < nnf.end(gate); element++) {
                readers[nnf.left(element)]++;
                readers[nnf.right(element)]++;
            }
            budget.tick(gate);
        }
        for (int gate = nnf.firstGate(); gate <= nnf.root(); gate++) {
            if (readers[gate] > 0) {
                count(gate);
            }
        }
        return counts[nnf.root()];
    }

    private void count(int gate) {
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            spans[gate] = Math.max(spans[gate], spans[nnf.left(element)] + spans[nnf.right(element)]);
        }
        budget.reserve(bytes(gate));
        BigInteger sum = BigInteger.ZERO;
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            int left = nnf.left(element);
            int right = nnf.right(element);
            sum = sum.add(times(take(left), take(right)).shiftLeft(spans[gate] - spans[left] - spans[right]));
            if (spans[gate] > 1 << 14) {
                budget.check();
            } else {
                budget.tick(element);
            }
        }
        counts[gate] = sum;
    }

    private BigInteger take(int node) {
        BigInteger count = counts[node];
        if (--readers[node] == 0 && nnf.isGate(node)) {
            counts[node] = BigInteger.ZERO;
            budget.release(bytes(node));
        }
        return count;
    }

    private long bytes(int gate) {
        return BYTES_PER_NUMBER + spans[gate] / Byte.SIZE;
    }

    /** Most factors are literals, and {@link BigInteger#multiply} would copy the other. */
    private static BigInteger times(BigInteger a, BigInteger b) {
        if (a.equals(BigInteger.ONE)) {
            return b;
        }
        return b.equals(BigInteger.ONE) ? a : a.multiply(b);
    }
}
