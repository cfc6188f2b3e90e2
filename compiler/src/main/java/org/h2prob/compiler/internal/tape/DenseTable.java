package org.h2prob.compiler.internal.tape;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A weight for every state, in chunks.
 *
 * <p>Each bit of a state has a position in the entry's address: the low positions index into a chunk, and the high ones
 * pick it. The bits that a bag touches are first moved to high positions. Then every new chunk is a linear combination
 * of a few old ones, and the work splits over threads with no change to the result.
 */
final class DenseTable {
    /** Below this many bits, cached sparse transitions are the faster. */
    static final int MIN_BITS = 9;

    private static final int MAX_BITS = 34;
    private static final int MAX_CHUNK_BITS = 10;
    private static final int MIN_CHUNK_BITS = 3;

    /** The most touched bits, in or out, for which the matrix is small enough to be applied chunk by chunk. */
    private static final int MAX_TOUCHED = 7;

    private final Budget budget;
    private final ChunkPools pools;
    private int[] positions;
    private int chunkBits;

    /** Null stands for a chunk of zeros. */
    private double[] @Nullable [] chunks;

    private long reserved;

    /** The table is known to be full enough for this many bits. */
    private int fullAt;

    DenseTable(int bits, long[] states, double[] values, Budget budget) {
        this.budget = budget;
        pools = new ChunkPools(budget.threads());
        positions = IntStream.range(0, bits).map(bit -> bits - 1 - bit).toArray();
        chunkBits = Math.min(MAX_CHUNK_BITS, bits - 4);
        fullAt = bits;
        reserveFor(bytes(bits));
        chunks = new double[1 << (bits - chunkBits)][];
        for (int i = 0; i < states.length; i++) {
            long address = Long.reverse(states[i]) >>> (Long.SIZE - bits);
            chunk(chunks, (int) (address >> chunkBits))[(int) address & ((1 << chunkBits) - 1)] = values[i];
        }
    }

    /** Returns whether so many states of so many bits are better kept dense: when they fill an eighth of the table. */
    static boolean pays(int states, int bits) {
        return bits >= MIN_BITS && states >= 1L << (bits - 3);
    }

    static boolean fits(int bits, Budget budget) {
        return bits <= MAX_BITS && budget.allows(bytes(bits));
    }

    int bits() {
        return positions.length;
    }

    boolean canGrowTo(Matrix matrix) {
        long more = peakBytes(matrix) - reserved;
        return matrix.wiring().outBits <= MAX_BITS && (more <= 0 || budget.allows(more));
    }

    /** Returns whether under one in 2^shift entries is used. It counts them only when the table is to grow anew. */
    boolean isThin(int bits, int shift) {
        if (bits <= fullAt) {
            return false;
        }
        fullAt = bits;
        return count() < 1L << (bits() - shift);
    }

    long count() {
        long count = 0;
        for (double[] chunk : chunks) {
            for (int i = 0; chunk != null && i < chunk.length; i++) {
                count += chunk[i] != 0 ? 1 : 0;
            }
        }
        return count;
    }

    double sum() {
        double sum = 0;
        for (double[] chunk : chunks) {
            sum += chunk == null ? 0 : Kernels.sum(chunk, chunk.length);
        }
        return sum;
    }

    /** Lists the states in use with their weights, and gives back the table's memory. */
    void drainTo(long[] states, double[] values) {
        int[] bitsByPosition = new int[bits()];
        for (int bit = 0; bit < bits(); bit++) {
            bitsByPosition[positions[bit]] = bit;
        }
        long[] lows = spread(Arrays.copyOf(bitsByPosition, chunkBits));
        long[] highs = spread(Arrays.copyOfRange(bitsByPosition, chunkBits, bits()));
        int count = 0;
        for (int index = 0; index < chunks.length; index++) {
            double[] chunk = chunks[index];
            for (int i = 0; chunk != null && i < chunk.length; i++) {
                if (chunk[i] != 0) {
                    states[count] = highs[index] | lows[i];
                    values[count++] = chunk[i];
                }
            }
        }
        reserveFor(0);
    }

    /** Applies a matrix, and returns the weight that it accepts. */
    double apply(Matrix matrix) {
        reserveFor(peakBytes(matrix));
        double accepted = isSmall(matrix) ? applyByChunks(matrix) : applyByEntries(matrix);
        reserveFor(bytes(bits()));
        return accepted;
    }

    private boolean isSmall(Matrix matrix) {
        return Long.bitCount(matrix.side().touched()) <= MAX_TOUCHED
                && Long.bitCount(matrix.touchedOut()) <= MAX_TOUCHED
                && Long.bitCount(matrix.side().untouched) >= MIN_CHUNK_BITS;
    }

    private double applyByChunks(Matrix matrix) {
        long touched = matrix.side().touched();
        int most = Math.min(MAX_CHUNK_BITS, bits() - Long.bitCount(touched));
        if (chunkBits > most || chunkBits < most - 2 || (chunkBits < most && bits() > MAX_CHUNK_BITS + MAX_TOUCHED)) {
            rechunk(most);
        }
        for (long rest = touched; rest != 0; rest &= rest - 1) {
            raise(Long.numberOfTrailingZeros(rest), touched);
        }
        int[] next = new int[matrix.wiring().outBits];
        int[] groupBits = new int[bits() - chunkBits - Long.bitCount(touched)];
        int groupCount = 0;
        for (long rest = matrix.side().untouched; rest != 0; rest &= rest - 1) {
            int position = positions[Long.numberOfTrailingZeros(rest)];
            if (position >= chunkBits) {
                groupBits[groupCount] = position - chunkBits;
                position = chunkBits + groupCount++;
            }
            next[Long.numberOfTrailingZeros(matrix.side().carry(rest & -rest))] = position;
        }
        place(matrix.touchedOut(), next, chunkBits + groupCount);
        long[] sources = spread(positionsOf(touched, -chunkBits));
        ChunkProduct product = new ChunkProduct(matrix, chunks, sources, spread(groupBits), 1 << chunkBits);
        double accepted = product.run(pools, budget);
        chunks = product.result();
        positions = next;
        return accepted;
    }

    /** The plain way, for a matrix that touches many bits: each entry adds one run of the new table. */
    private double applyByEntries(Matrix matrix) {
        long untouched = matrix.side().untouched;
        int runBits = Long.bitCount(untouched);
        int[] next = new int[matrix.wiring().outBits];
        int placed = 0;
        for (long rest = untouched; rest != 0; rest &= rest - 1) {
            next[Long.numberOfTrailingZeros(matrix.side().carry(rest & -rest))] = placed++;
        }
        place(matrix.touchedOut(), next, runBits);
        BitGather gather = new BitGather(matrix.touchedOut());
        long[] offsets = spread(positionsOf(untouched, 0));
        long[] sources = spread(positionsOf(matrix.side().touched(), 0));
        double[] @Nullable [] old = chunks;
        int oldBits = chunkBits;
        chunkBits = Math.min(MAX_CHUNK_BITS, next.length);
        chunks = new double[1 << (next.length - chunkBits)][];
        pools.clear();
        double accepted = 0;
        for (int entry = 0; entry < matrix.size(); entry++) {
            double weight = matrix.weight(entry);
            long source = sources[matrix.sources()[entry]];
            long target = matrix.target(entry) == Wiring.ACCEPTED ? -1 : gather.of(matrix.target(entry)) << runBits;
            for (int i = 0; i < offsets.length; i++) {
                long from = source | offsets[i];
                double[] chunk = old[(int) (from >> oldBits)];
                double value = chunk == null ? 0 : weight * chunk[(int) from & (chunk.length - 1)];
                if (target < 0) {
                    accepted += value;
                } else if (value != 0) {
                    double[] out = chunk(chunks, (int) ((target + i) >> chunkBits));
                    out[(int) (target + i) & (out.length - 1)] += value;
                }
            }
            budget.tick(runBits > 8 ? -1 : entry);
        }
        positions = next;
        return accepted;
    }

    /** Gives a bit a high position, in exchange for the youngest untouched one, which is likely to be needed last. */
    private void raise(int bit, long touched) {
        int low = positions[bit];
        if (low >= chunkBits) {
            return;
        }
        int other = bits() - 1;
        while (positions[other] < chunkBits || ((touched >>> other) & 1) != 0) {
            other--;
        }
        int stride = 1 << (positions[other] - chunkBits);
        ChunkPools.inSlices(chunks.length / 2, 2 << chunkBits, budget, (worker, pair) -> {
            int index = pair + (pair & -stride);
            if (chunks[index] != null || chunks[index + stride] != null) {
                Kernels.swap(chunk(chunks, index), chunk(chunks, index + stride), low);
            }
        });
        positions[bit] = positions[other];
        positions[other] = low;
    }

    private void rechunk(int bits) {
        double[] @Nullable [] old = chunks;
        int oldBits = chunkBits;
        int piece = 1 << Math.min(bits, oldBits);
        chunkBits = bits;
        chunks = new double[1 << (bits() - bits)][];
        pools.clear();
        for (int index = 0; index < old.length; index++) {
            double[] from = old[index];
            old[index] = null;
            for (int at = 0; from != null && at < from.length; at += piece) {
                long address = ((long) index << oldBits) + at;
                double[] to = chunk(chunks, (int) (address >> bits));
                System.arraycopy(from, at, to, (int) address & (to.length - 1), piece);
            }
        }
    }

    private double[] chunk(double[] @Nullable [] all, int index) {
        double[] chunk = all[index];
        if (chunk == null) {
            chunk = new double[1 << chunkBits];
            all[index] = chunk;
        }
        return chunk;
    }

    private int[] positionsOf(long mask, int shift) {
        int[] found = new int[Long.bitCount(mask)];
        long rest = mask;
        for (int i = 0; i < found.length; i++, rest &= rest - 1) {
            found[i] = positions[Long.numberOfTrailingZeros(rest)] + shift;
        }
        return found;
    }

    private static void place(long mask, int[] positions, int first) {
        int position = first;
        for (long rest = mask; rest != 0; rest &= rest - 1) {
            positions[Long.numberOfTrailingZeros(rest)] = position++;
        }
    }

    /** Returns all numbers of so many bits, with bit i moved to {@code positions[i]}. */
    private static long[] spread(int[] positions) {
        long[] spread = new long[1 << positions.length];
        for (int i = 1; i < spread.length; i++) {
            spread[i] = spread[i & (i - 1)] | 1L << positions[Integer.numberOfTrailingZeros(i)];
        }
        return spread;
    }

    /** Chunk by chunk, the new table takes the place of the old; entry by entry, both exist, and two lists of addresses. */
    private long peakBytes(Matrix matrix) {
        long after = bytes(Math.min(matrix.wiring().outBits, MAX_BITS));
        return isSmall(matrix) ? Math.max(bytes(bits()), after) : 2 * bytes(bits()) + after;
    }

    private static long bytes(int bits) {
        return (Double.BYTES + 1L) << bits;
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
