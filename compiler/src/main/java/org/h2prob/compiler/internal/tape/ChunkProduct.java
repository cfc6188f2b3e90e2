package org.h2prob.compiler.internal.tape;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies a dense table by a small matrix. A <em>group</em> is the chunks that differ only in the touched bits: it
 * becomes a group of the result, whatever the other groups hold.
 */
final class ChunkProduct {
    private final double[] @Nullable [] in;
    private final double[] @Nullable [] out;
    private final long[] sources;
    private final long[] groups;
    private final int length;

    /** The weight from each source to each target; the last row is what is accepted. */
    private final double[][] rows;

    private final double[] accepted;

    /** A chunk's index is that of its group in {@code groups} plus that of its touched bits in {@code sources}. */
    ChunkProduct(Matrix matrix, double[] @Nullable [] in, long[] sources, long[] groups, int length) {
        this.in = in;
        this.sources = sources;
        this.groups = groups;
        this.length = length;
        int targets = 1 << Long.bitCount(matrix.touchedOut());
        out = new double[targets * groups.length][];
        accepted = new double[groups.length];
        rows = new double[targets + 1][sources.length];
        BitGather gather = new BitGather(matrix.touchedOut());
        for (int entry = 0; entry < matrix.size(); entry++) {
            long target = matrix.target(entry);
            rows[target == Wiring.ACCEPTED ? targets : (int) gather.of(target)][matrix.sources()[entry]] +=
                    matrix.weight(entry);
        }
    }

    /** Uses up the input, and returns the weight accepted. */
    double run(ChunkPools pools, Budget budget) {
        int[][] columns = new int[rows.length][];
        int[] found = new int[sources.length];
        for (int row = 0; row < rows.length; row++) {
            int count = 0;
            for (int column = 0; column < sources.length; column++) {
                found[count] = column;
                count += rows[row][column] != 0 ? 1 : 0;
            }
            columns[row] = Arrays.copyOf(found, count);
        }
        int entriesEach = length * Math.max(sources.length, rows.length - 1);
        ChunkPools.inSlices(
                groups.length, entriesEach, budget, (worker, group) -> multiply(group, columns, pools, worker));
        return Kernels.sum(accepted, accepted.length);
    }

    double[] @Nullable [] result() {
        return out;
    }

    private void multiply(int group, int[][] columns, ChunkPools pools, int worker) {
        int last = rows.length - 1;
        for (int row = 0; row < last; row++) {
            out[row * groups.length + group] = combine(group, rows[row], columns[row], pools, worker);
        }
        double[] accepting = combine(group, rows[last], columns[last], pools, worker);
        if (accepting != null) {
            accepted[group] = Kernels.sum(accepting, length);
            pools.give(worker, accepting);
        }
        for (long source : sources) {
            int index = (int) (groups[group] | source);
            double[] used = in[index];
            if (used != null) {
                pools.give(worker, used);
                in[index] = null;
            }
        }
    }

    /** Returns the combination of a group's chunks that one row gives, taking them two at a time. */
    private double @Nullable [] combine(int group, double[] row, int[] columns, ChunkPools pools, int worker) {
        double[] result = null;
        double[] held = null;
        double heldWeight = 0;
        for (int column : columns) {
            double[] chunk = in[(int) (groups[group] | sources[column])];
            if (chunk == null) {
                continue;
            }
            if (held == null) {
                held = chunk;
                heldWeight = row[column];
                continue;
            }
            if (result == null) {
                result = pools.take(worker, length);
                Kernels.set(result, heldWeight, held, row[column], chunk);
            } else {
                Kernels.add(result, heldWeight, held, row[column], chunk);
            }
            held = null;
        }
        if (held != null && result == null) {
            result = pools.take(worker, length);
            Kernels.set(result, heldWeight, held);
        } else if (held != null && result != null) {
            Kernels.add(result, heldWeight, held, 0, held);
        }
        return result;
    }
}
