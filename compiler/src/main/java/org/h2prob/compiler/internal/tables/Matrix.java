package org.h2prob.compiler.internal.tables;

import org.h2prob.compiler.internal.program.Entries;
import org.h2prob.compiler.internal.program.Wiring;

/**
 * What a bag does to the bits of a dense table that it touches. The same applies under every value of the others.
 *
 * @param side the table's side of the wiring
 * @param locals all values of the touched bits, in ascending order
 * @param sources for each entry, an index into {@code locals}
 * @param factors for each entry, an index into {@code weights}
 */
record Matrix(
        Wiring wiring,
        Wiring.Side side,
        long[] locals,
        Entries entries,
        int[] sources,
        int[] factors,
        double[] weights) {
    int size() {
        return entries.size;
    }

    /** Returns the output bits that the matrix decides. */
    long touchedOut() {
        return ((1L << wiring.outBits) - 1) & ~side.carry(side.untouched);
    }

    long target(int entry) {
        return entries.to[entry];
    }

    double weight(int entry) {
        return weights[factors[entry]];
    }
}
