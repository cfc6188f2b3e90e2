package org.h2prob.lineage.internal.route.lifted.arithmetic;

import java.util.stream.LongStream;
import org.h2prob.compiler.Budget;

/**
 * Exact numbers modulo a large prime. A double is an integer over a power of two, so it has a residue. This tells a
 * result that is 0 from one that is tiny, which no number of digits can.
 */
final class ResidueRegisters implements Registers {
    private static final long PRIME = 1_000_000_000_000_037L;

    /** The residue of 2^-i, down to the last bit of the smallest double. */
    private static final long[] HALVINGS = LongStream.iterate(1, power -> times(power, (PRIME + 1) / 2))
            .limit(52 - Double.MIN_EXPONENT + 2)
            .toArray();

    private final long[] residues;

    ResidueRegisters(long count, Budget budget) {
        residues = budget.longs(count);
    }

    @Override
    public void setProbability(int register, double probability) {
        int shift = 52 - Math.getExponent(probability);
        residues[register] = times((long) Math.scalb(probability, shift) % PRIME, HALVINGS[shift]);
        residues[register + 1] = Math.floorMod(1 - residues[register], PRIME);
    }

    @Override
    public void clear(int register) {
        residues[register] = 0;
    }

    @Override
    public void addProduct(int register, int coefficient, int a, int b) {
        long term = times(Math.floorMod(coefficient, PRIME), times(residues[a], residues[b]));
        residues[register] = (residues[register] + term) % PRIME;
    }

    boolean isZero(int register) {
        return residues[register] == 0;
    }

    /** The quotient is off by one at most, so the remainder is small, and right though both products overflow. */
    private static long times(long a, long b) {
        long quotient = (long) ((double) a * (double) b / (double) PRIME);
        return Math.floorMod(a * b - quotient * PRIME, PRIME);
    }
}
