package org.h2prob.compiler.internal.tables;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A number for every state of some bits, in arrays of equal length.
 *
 * <p>Each bit of a state has a position in the entry's address: the low positions index into a chunk, and the high ones
 * pick it.
 *
 * <pre>{@code
 * positions = {2, 0, 1} and chunkBits = 2: bit 0 of a state picks one of two chunks of four entries.
 * State 0b011 has address 0b101, which is entry 1 of chunk 1.
 * }</pre>
 */
final class Chunks {
    final int[] positions;
    int chunkBits;

    /** Null stands for a chunk of zeros. */
    double[] @Nullable [] arrays;

    /** Makes all zeros. */
    Chunks(int[] positions, int chunkBits) {
        this.positions = positions.clone();
        this.chunkBits = chunkBits;
        arrays = new double[1 << (positions.length - chunkBits)][];
    }

    /** Returns all numbers of so many bits, with bit i moved to {@code positions[i]}. */
    static long[] spread(int[] positions) {
        long[] spread = new long[1 << positions.length];
        for (int i = 1; i < spread.length; i++) {
            spread[i] = spread[i & (i - 1)] | 1L << positions[Integer.numberOfTrailingZeros(i)];
        }
        return spread;
    }

    int bits() {
        return positions.length;
    }

    Chunks copy() {
        Chunks copy = new Chunks(positions, chunkBits);
        for (int index = 0; index < arrays.length; index++) {
            double[] chunk = arrays[index];
            copy.arrays[index] = chunk == null ? null : chunk.clone();
        }
        return copy;
    }

    long address(long state) {
        long address = 0;
        for (long rest = state; rest != 0; rest &= rest - 1) {
            address |= 1L << positions[Long.numberOfTrailingZeros(rest)];
        }
        return address;
    }

    /** Returns the addresses of all values of some bits, in ascending order of those, less some low positions. */
    long[] addresses(long mask, int shift) {
        int[] found = new int[Long.bitCount(mask)];
        long rest = mask;
        for (int i = 0; i < found.length; i++, rest &= rest - 1) {
            found[i] = positions[Long.numberOfTrailingZeros(rest)] - shift;
        }
        return spread(found);
    }

    double get(long address) {
        double[] chunk = arrays[(int) (address >> chunkBits)];
        return chunk == null ? 0 : chunk[(int) address & (chunk.length - 1)];
    }

    void set(long address, double value) {
        chunk((int) (address >> chunkBits))[(int) address & ((1 << chunkBits) - 1)] = value;
    }

    /** Returns a chunk, which it makes if it is all zeros. */
    double[] chunk(int index) {
        double[] chunk = arrays[index];
        if (chunk == null) {
            chunk = new double[1 << chunkBits];
            arrays[index] = chunk;
        }
        return chunk;
    }

    /** Returns the number of entries that are not 0. */
    long count() {
        long count = 0;
        for (double[] chunk : arrays) {
            for (int i = 0; chunk != null && i < chunk.length; i++) {
                count += chunk[i] != 0 ? 1 : 0;
            }
        }
        return count;
    }

    double sum(Arithmetic arithmetic) {
        double sum = 0;
        for (double[] chunk : arrays) {
            sum = chunk == null ? sum : arithmetic.plus(sum, arithmetic.sum(chunk, chunk.length));
        }
        return sum;
    }

    /** Lists the states whose entries are not 0, or all of them. */
    void list(long[] states, double[] values, boolean withZeros) {
        int[] bitsByPosition = new int[bits()];
        for (int bit = 0; bit < bits(); bit++) {
            bitsByPosition[positions[bit]] = bit;
        }
        long[] lows = spread(Arrays.copyOf(bitsByPosition, chunkBits));
        long[] highs = spread(Arrays.copyOfRange(bitsByPosition, chunkBits, bits()));
        int count = 0;
        for (int index = 0; index < arrays.length; index++) {
            double[] chunk = withZeros ? chunk(index) : arrays[index];
            for (int i = 0; chunk != null && i < chunk.length; i++) {
                if (withZeros || chunk[i] != 0) {
                    states[count] = highs[index] | lows[i];
                    values[count++] = chunk[i];
                }
            }
        }
    }

    /** Exchanges the positions of a bit within the chunks and a bit that picks them. */
    void exchange(int lowBit, int highBit, Budget budget) {
        int low = positions[lowBit];
        int stride = 1 << (positions[highBit] - chunkBits);
        ChunkPools.inSlices(arrays.length / 2, 2 << chunkBits, budget, (worker, pair) -> {
            int index = pair + (pair & -stride);
            if (arrays[index] != null || arrays[index + stride] != null) {
                swap(chunk(index), chunk(index + stride), 1 << low);
            }
        });
        positions[lowBit] = positions[highBit];
        positions[highBit] = low;
    }

    private static void swap(double[] zero, double[] one, int block) {
        for (int i = 0; i < zero.length / 2; i++) {
            int at = i + (i & -block);
            double moved = one[at];
            one[at] = zero[at + block];
            zero[at + block] = moved;
        }
    }

    /** Cuts the same addresses into chunks of another length. */
    void rechunk(int bits) {
        double[] @Nullable [] old = arrays;
        int oldBits = chunkBits;
        int piece = 1 << Math.min(bits, oldBits);
        chunkBits = bits;
        arrays = new double[1 << (bits() - bits)][];
        for (int index = 0; index < old.length; index++) {
            double[] from = old[index];
            old[index] = null;
            for (int at = 0; from != null && at < from.length; at += piece) {
                long address = ((long) index << oldBits) + at;
                double[] to = chunk((int) (address >> bits));
                System.arraycopy(from, at, to, (int) address & (to.length - 1), piece);
            }
        }
    }

    /** Returns the same entries in another layout, and uses this one up. It is quick where it only undoes exchanges. */
    Chunks arrangedAs(int[] wanted, int wantedChunkBits, Budget budget) {
        for (int bit = 0; bit < bits(); bit++) {
            for (int other = 0; positions[bit] < chunkBits && wanted[bit] >= chunkBits && other < bits(); other++) {
                if (positions[other] == wanted[bit]) {
                    exchange(bit, other, budget);
                }
            }
        }
        if (!Arrays.equals(positions, wanted)) {
            Chunks moved = new Chunks(wanted, wantedChunkBits);
            for (long state = 0; state < 1L << bits(); state++) {
                moved.set(moved.address(state), get(address(state)));
                budget.tick(state);
            }
            return moved;
        }
        if (chunkBits != wantedChunkBits) {
            rechunk(wantedChunkBits);
        }
        return this;
    }
}
