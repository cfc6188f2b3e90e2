package org.h2prob.compiler.internal.tables;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.program.Wiring;

/** The plain product, for a matrix that touches many bits: each of its entries adds one run of the new table. */
final class EntryProduct extends DenseProduct {
    private final int runBits;
    private final BitGather gather;

    EntryProduct(Matrix matrix, Chunks in, int outChunkBits, Arithmetic arithmetic, Budget budget) {
        super(matrix, in, outChunkBits, arithmetic, budget);
        int placed = 0;
        for (long rest = matrix.side().untouched; rest != 0; rest &= rest - 1) {
            outPositions[Long.numberOfTrailingZeros(matrix.side().carry(rest & -rest))] = placed++;
        }
        runBits = placed;
        gather = new BitGather(matrix.touchedOut());
    }

    @Override
    double multiplyInto(Chunks out, boolean keepInput) {
        long[] offsets = in.addresses(matrix.side().untouched, 0);
        long[] sources = in.addresses(matrix.side().touched(), 0);
        double accepted = 0;
        for (int entry = 0; entry < matrix.size(); entry++) {
            double weight = matrix.weight(entry);
            long source = sources[matrix.sources()[entry]];
            long run = run(entry);
            for (int i = 0; i < offsets.length; i++) {
                double value = in.get(source | offsets[i]);
                if (run < 0) {
                    accepted = arithmetic.addProduct(accepted, weight, value);
                } else if (value != 0) {
                    out.set(run + i, arithmetic.addProduct(out.get(run + i), weight, value));
                }
            }
            budget.tick(runBits > 8 ? -1 : entry);
        }
        return accepted;
    }

    @Override
    double[] transposeInto(Chunks byInput, Chunks byOutput, double byAccepted) {
        long[] offsets = in.addresses(matrix.side().untouched, 0);
        long[] sources = in.addresses(matrix.side().touched(), 0);
        double[] byFactor = new double[matrix.weights().length];
        for (int entry = 0; entry < matrix.size(); entry++) {
            int factor = matrix.factors()[entry];
            long run = run(entry);
            for (int i = 0; i < offsets.length; i++) {
                long from = sources[matrix.sources()[entry]] | offsets[i];
                double above = run < 0 ? byAccepted : byOutput.get(run + i);
                byInput.set(from, arithmetic.addProduct(byInput.get(from), above, matrix.weight(entry)));
                byFactor[factor] = arithmetic.addProduct(byFactor[factor], above, in.get(from));
            }
            budget.tick(runBits > 8 ? -1 : entry);
        }
        return byFactor;
    }

    /** Returns the address at which an entry's run starts, or a negative number if it accepts. */
    private long run(int entry) {
        return matrix.target(entry) == Wiring.ACCEPTED ? -1 : gather.of(matrix.target(entry)) << runBits;
    }
}
