package org.h2prob.compiler.internal.questions;

import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Finds the variables that matter, by polynomial identity testing.
 *
 * <p>The derivative by a literal is the polynomial of the models that have the literal, less the literal itself. A
 * variable is irrelevant exactly when its two derivatives are the same polynomial. They are compared at one random
 * point modulo the prime 2^61 − 1, where different polynomials in n variables agree with a chance of at most n / 2^61
 * (Schwartz and Zippel).
 */
public final class Relevance extends Semiring {
    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;

    /** Fixed, so that results repeat. */
    private static final long SEED = 0x6A09E667F3BCC908L;

    private final long[] residues;
    private final int derivatives;

    public Relevance(Nnf nnf, Budget budget) {
        residues = budget.longs(2L * nnf.size());
        derivatives = nnf.size();
        SplittableRandom random = new SplittableRandom(SEED);
        for (int variable = 0; variable < nnf.variableCount(); variable++) {
            residues[Nnf.literal(variable, true)] = (random.nextLong() >>> (Long.SIZE - BITS)) % PRIME;
            residues[Nnf.literal(variable, false)] = 1;
        }
        evaluate(nnf, nnf.root(), budget);
        differentiate(nnf, budget);
    }

    /**
     * Returns whether the models that have one literal differ from those that have another, in the variables that they
     * make true besides. The literals are the two of one variable, or positive ones that exclude each other.
     */
    public boolean differ(int literal, int other) {
        return residues[derivatives + literal] != residues[derivatives + other];
    }

    @Override
    boolean isZero(int slot) {
        return residues[slot] == 0;
    }

    @Override
    void setOne(int slot) {
        residues[slot] = 1;
    }

    @Override
    void addProduct(int target, int a, int b) {
        long low = residues[a] * residues[b];
        long high = Math.multiplyHigh(residues[a], residues[b]);
        // Since 2^61 is 1 modulo the prime, a number is congruent to the sum of its 61-bit digits.
        long sum = residues[target] + (low & PRIME) + ((low >>> BITS) | (high << (Long.SIZE - BITS)));
        sum = (sum & PRIME) + (sum >>> BITS);
        residues[target] = sum >= PRIME ? sum - PRIME : sum;
    }
}
