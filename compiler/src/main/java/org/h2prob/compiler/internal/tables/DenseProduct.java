package org.h2prob.compiler.internal.tables;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.program.Wiring;

/** The product of a dense table with a {@link Matrix}. */
abstract sealed class DenseProduct implements Product permits ChunkProduct, EntryProduct {
    final Matrix matrix;
    final Chunks in;
    final Arithmetic arithmetic;
    final Budget budget;

    /** The layout of the result, in which the bits that the matrix decides come last. */
    final int[] outPositions;

    final int outChunkBits;

    DenseProduct(Matrix matrix, Chunks in, int outChunkBits, Arithmetic arithmetic, Budget budget) {
        this.matrix = matrix;
        this.in = in;
        this.outChunkBits = outChunkBits;
        this.arithmetic = arithmetic;
        this.budget = budget;
        outPositions = new int[matrix.wiring().outBits];
        int position = Long.bitCount(matrix.side().untouched);
        for (long rest = matrix.touchedOut(); rest != 0; rest &= rest - 1) {
            outPositions[Long.numberOfTrailingZeros(rest)] = position++;
        }
    }

    /** Fills a table of zeros, and returns the weight accepted. Unless the input is kept, it may be used up. */
    abstract double multiplyInto(Chunks out, boolean keepInput);

    /** Fills {@code byInput}, and returns the derivatives by the factors. It may use up both tables that it reads. */
    abstract double[] transposeInto(Chunks byInput, Chunks byOutput, double byAccepted);

    @Override
    public final double[] transpose(Adjoint adjoint, double byEveryState, double byAccepted) {
        Chunks byOutput = adjoint.dense(outPositions, outChunkBits, budget);
        for (int index = 0; byEveryState != 0 && index < byOutput.arrays.length; index++) {
            arithmetic.addToAll(byOutput.chunk(index), byEveryState);
        }
        Chunks byInput = new Chunks(in.positions, in.chunkBits);
        adjoint.become(byInput);
        return transposeInto(byInput, byOutput, byAccepted);
    }

    @Override
    public final Origin bestOrigin(long target) {
        Wiring.Side side = matrix.side();
        long fixed = 0;
        for (long rest = side.untouched; target >= 0 && rest != 0; rest &= rest - 1) {
            fixed |= (side.carry(rest & -rest) & target) == 0 ? 0 : rest & -rest;
        }
        long free = target >= 0 ? 0 : side.untouched;
        long decided = matrix.touchedOut();
        Origin best = new Origin(0, 0);
        double most = -1;
        for (int entry = 0; entry < matrix.size(); entry++) {
            long to = matrix.target(entry);
            if (to == Wiring.ACCEPTED
                    ? target != to
                    : target != ANY_STATE && (target < 0 || (target & decided) != to)) {
                continue;
            }
            long others = 0;
            do {
                long state = matrix.locals()[matrix.sources()[entry]] | fixed | others;
                double weight = in.get(in.address(state)) * matrix.weight(entry);
                best = weight > most ? new Origin(state, matrix.factors()[entry]) : best;
                most = Math.max(most, weight);
                others = (others - free) & free;
            } while (others != 0);
            budget.tick(free > 0xFF ? -1 : entry);
        }
        return best;
    }
}
