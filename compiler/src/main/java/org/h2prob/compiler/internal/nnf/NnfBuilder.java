package org.h2prob.compiler.internal.nnf;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;

/** Makes an {@link Nnf} a gate at a time: {@link #element} for each disjunct, then {@link #gate}. Shares nothing. */
public final class NnfBuilder {
    private final Budget budget;
    private final int variableCount;
    private final int firstGate;
    private int[] starts = new int[16];
    private int[] pairs = new int[32];
    private int gateCount;
    private int elementCount;

    public NnfBuilder(int variableCount, Budget budget) {
        if (variableCount >= 1 << 29) {
            throw new LimitExceededException("A compiled circuit cannot have " + variableCount + " variables");
        }
        this.budget = budget;
        this.variableCount = variableCount;
        this.firstGate = Nnf.literal(variableCount, true);
    }

    /** Adds a conjunction to the open gate, unless one side is false. */
    public void element(int left, int right) {
        if (left != Nnf.FALSE && right != Nnf.FALSE) {
            pairs = budget.grow(pairs, 2L * elementCount + 2);
            pairs[2 * elementCount] = left;
            pairs[2 * elementCount + 1] = right;
            budget.tick(elementCount++);
        }
    }

    /** Closes the open gate and returns its node, or an older node where the gate would only repeat it. */
    public int gate() {
        int start = starts[gateCount];
        if (elementCount == start) {
            return Nnf.FALSE;
        }
        if (elementCount == start + 1 && Math.min(pairs[2 * start], pairs[2 * start + 1]) == Nnf.TRUE) {
            elementCount = start;
            return Math.max(pairs[2 * start], pairs[2 * start + 1]);
        }
        starts = budget.grow(starts, gateCount + 2L);
        starts[gateCount + 1] = elementCount;
        return firstGate + gateCount++;
    }

    /** Makes room, if there is plenty, to grow to so many times the present size without copying on the way. */
    public void expectGrowth(int factor) {
        long pairsNeeded = 2L * elementCount * factor;
        long startsNeeded = (long) gateCount * factor;
        if (pairsNeeded < 1 << 28 && budget.allows(4L * Integer.BYTES * (pairsNeeded + startsNeeded))) {
            pairs = budget.grow(pairs, pairsNeeded);
            starts = budget.grow(starts, startsNeeded);
        }
    }

    /** Returns a conjunction. No gate may be open. */
    public int and(int left, int right) {
        element(left, right);
        return gate();
    }

    /** Returns a disjunction. No gate may be open. */
    public int or(int a, int b) {
        element(a, Nnf.TRUE);
        element(b, Nnf.TRUE);
        return gate();
    }

    /** Returns the circuit with this root, in constant time. The builder stays usable. */
    public Nnf build(int root) {
        return new Nnf(variableCount, gateCount, starts, pairs, root);
    }
}
