package org.h2prob.compiler.internal.tables;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * A weight for every state.
 *
 * <p>The bits that a bag touches are first moved to the positions that pick a chunk. Then every new chunk is a linear
 * combination of a few old ones, and the work splits over threads with no change to the result.
 */
final class DenseTable {
    private static final int MAX_BITS = 34;

    /** Chunks of 8 KB stay in the fastest cache while they are combined. A chunk below the least is not worth a loop. */
    private static final int MAX_CHUNK_BITS = 10;

    private static final int MIN_CHUNK_BITS = 3;

    /** The most touched bits, in or out, for which the matrix is small enough to be applied chunk by chunk. */
    private static final int MAX_TOUCHED = 7;

    private final Budget budget;
    private Chunks chunks;
    private long reserved;

    /** The table is known to be full enough for this many bits. */
    private int fullAt;

    DenseTable(int bits, long[] states, double[] values, Budget budget) {
        this.budget = budget;
        fullAt = bits;
        reserveFor(bytes(bits));
        chunks = new Chunks(
                IntStream.range(0, bits).map(bit -> bits - 1 - bit).toArray(), Math.min(MAX_CHUNK_BITS, bits - 4));
        for (int i = 0; i < states.length; i++) {
            chunks.set(Long.reverse(states[i]) >>> (Long.SIZE - bits), values[i]);
        }
    }

    DenseTable(DenseTable original, Budget budget) {
        this.budget = budget;
        fullAt = original.fullAt;
        reserveFor(bytes(original.bits()));
        chunks = original.chunks.copy();
    }

    /** Returns whether so many states of so many bits are better kept dense. */
    static boolean pays(int states, int bits) {
        return bits >= Tuning.MIN_DENSE_BITS && states >= 1L << (bits - Tuning.DENSE_SHIFT);
    }

    static boolean fits(int bits, Budget budget) {
        return bits <= MAX_BITS && budget.allows(bytes(bits));
    }

    static long bytes(int bits) {
        return (Double.BYTES + 1L) << Math.min(bits, MAX_BITS);
    }

    int bits() {
        return chunks.bits();
    }

    Chunks chunks() {
        return chunks;
    }

    boolean canGrowTo(Matrix matrix) {
        long more = peakBytes(matrix) - reserved;
        return matrix.wiring().outBits <= MAX_BITS && (more <= 0 || budget.allows(more));
    }

    /** Returns whether few entries are used. It counts them only when the table is to grow anew. */
    boolean isThin(int bits) {
        if (bits <= fullAt) {
            return false;
        }
        fullAt = bits;
        return chunks.count() < 1L << (bits() - Tuning.SPARSE_SHIFT);
    }

    /** Gives back the table's memory. */
    void release() {
        reserveFor(0);
    }

    /** Returns the product with a matrix, ready to be {@linkplain #apply applied}. */
    DenseProduct times(Matrix matrix, Arithmetic arithmetic, ChunkPools pools) {
        reserveFor(peakBytes(matrix));
        if (!isSmall(matrix)) {
            return new EntryProduct(
                    matrix, chunks, Math.min(MAX_CHUNK_BITS, matrix.wiring().outBits), arithmetic, budget);
        }
        long touched = matrix.side().touched();
        int most = Math.min(MAX_CHUNK_BITS, bits() - Long.bitCount(touched));
        int chunkBits = chunks.chunkBits;
        if (chunkBits > most || chunkBits < most - 2 || (chunkBits < most && bits() > MAX_CHUNK_BITS + MAX_TOUCHED)) {
            chunks.rechunk(most);
        }
        for (long rest = touched; rest != 0; rest &= rest - 1) {
            raise(Long.numberOfTrailingZeros(rest), touched);
        }
        return new ChunkProduct(matrix, chunks, arithmetic, pools, budget);
    }

    /** Becomes the result of a product, and returns the weight that it accepts. */
    double apply(DenseProduct product, boolean keepInput) {
        Chunks result = new Chunks(product.outPositions, product.outChunkBits);
        double accepted = product.multiplyInto(result, keepInput);
        chunks = result;
        reserveFor(bytes(bits()));
        return accepted;
    }

    private static boolean isSmall(Matrix matrix) {
        return Long.bitCount(matrix.side().touched()) <= MAX_TOUCHED
                && Long.bitCount(matrix.touchedOut()) <= MAX_TOUCHED
                && Long.bitCount(matrix.side().untouched) >= MIN_CHUNK_BITS;
    }

    /** Gives a bit a high position, in exchange for the youngest untouched one, which is likely to be needed last. */
    private void raise(int bit, long touched) {
        if (chunks.positions[bit] < chunks.chunkBits) {
            int other = bits() - 1;
            while (chunks.positions[other] < chunks.chunkBits || ((touched >>> other) & 1) != 0) {
                other--;
            }
            chunks.exchange(bit, other, budget);
        }
    }

    /** Chunk by chunk, the new table takes the place of the old; entry by entry, both exist, and two lists of addresses. */
    private long peakBytes(Matrix matrix) {
        long after = bytes(matrix.wiring().outBits);
        return isSmall(matrix) ? Math.max(bytes(bits()), after) : 2 * bytes(bits()) + after;
    }

    private void reserveFor(long bytes) {
        if (bytes > reserved) {
            budget.reserve(bytes - reserved);
        } else if (bytes < reserved) {
            budget.release(reserved - bytes);
        }
        reserved = bytes;
    }
}
