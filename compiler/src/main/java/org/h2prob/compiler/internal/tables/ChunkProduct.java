package org.h2prob.compiler.internal.tables;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Parallel;
import org.h2prob.compiler.internal.program.Wiring;
import org.jspecify.annotations.Nullable;

/**
 * The product with a small matrix, whose touched bits all pick chunks. A <em>group</em> is the chunks that differ only
 * in those bits: it becomes a group of the result, whatever the other groups hold.
 */
final class ChunkProduct extends DenseProduct {
    private final ChunkPools pools;
    private final int length;

    /** A chunk's index is that of its group plus that of its touched bits: in the input, and in the result. */
    private final long[] sources;

    private final long[] groups;
    private final long[] targets;

    /** The weight from each source to each target. The last row is what is accepted. */
    private final double[][] rows;

    private final int[] rowOfEntry;

    ChunkProduct(Matrix matrix, Chunks in, Arithmetic arithmetic, ChunkPools pools, Budget budget) {
        super(matrix, in, in.chunkBits, arithmetic, budget);
        this.pools = pools;
        length = 1 << in.chunkBits;
        long groupBits = 0;
        for (long rest = matrix.side().untouched; rest != 0; rest &= rest - 1) {
            int position = in.positions[Long.numberOfTrailingZeros(rest)];
            if (position >= in.chunkBits) {
                position = in.chunkBits + Long.bitCount(groupBits);
                groupBits |= rest & -rest;
            }
            outPositions[Long.numberOfTrailingZeros(matrix.side().carry(rest & -rest))] = position;
        }
        sources = in.addresses(matrix.side().touched(), in.chunkBits);
        groups = in.addresses(groupBits, in.chunkBits);
        targets = new long[1 << Long.bitCount(matrix.touchedOut())];
        Arrays.setAll(targets, row -> (long) row * groups.length);
        rows = new double[targets.length + 1][sources.length];
        rowOfEntry = new int[matrix.size()];
        BitGather gather = new BitGather(matrix.touchedOut());
        for (int entry = 0; entry < matrix.size(); entry++) {
            long target = matrix.target(entry);
            rowOfEntry[entry] = target == Wiring.ACCEPTED ? targets.length : (int) gather.of(target);
            double[] row = rows[rowOfEntry[entry]];
            row[matrix.sources()[entry]] = arithmetic.plus(row[matrix.sources()[entry]], matrix.weight(entry));
        }
    }

    @Override
    double multiplyInto(Chunks out, boolean keepInput) {
        int[][] used = nonZeros(rows, sources.length);
        double[] accepted = new double[groups.length];
        forEachGroup((worker, group) -> {
            for (int row = 0; row <= targets.length; row++) {
                double[] made = combine(in, groups[group], sources, rows[row], used[row], worker);
                if (row < targets.length) {
                    out.arrays[(int) targets[row] + group] = made;
                } else if (made != null) {
                    accepted[group] = arithmetic.sum(made, length);
                    pools.give(worker, made);
                }
            }
            if (!keepInput) {
                recycle(in, groups[group], sources, worker);
            }
        });
        return arithmetic.sum(accepted, accepted.length);
    }

    @Override
    double[] transposeInto(Chunks byInput, Chunks byOutput, double byAccepted) {
        double[][] columns = new double[sources.length][rows.length];
        for (int entry = 0; entry < matrix.size(); entry++) {
            columns[matrix.sources()[entry]][rowOfEntry[entry]] = rows[rowOfEntry[entry]][matrix.sources()[entry]];
        }
        int[][] used = nonZeros(columns, targets.length);
        double[][] byEntry = new double[groups.length][];
        forEachGroup((worker, group) -> {
            byEntry[group] = byEntry(group, byOutput, byAccepted);
            recycle(in, groups[group], sources, worker);
            for (int source = 0; source < sources.length; source++) {
                int index = (int) (groups[group] + sources[source]);
                byInput.arrays[index] = combine(byOutput, group, targets, columns[source], used[source], worker);
                double accepting = arithmetic.times(columns[source][targets.length], byAccepted);
                if (accepting != 0) {
                    arithmetic.addToAll(byInput.chunk(index), accepting);
                }
            }
            recycle(byOutput, group, targets, worker);
        });
        double[] byFactor = new double[matrix.weights().length];
        for (double[] ofGroup : byEntry) {
            for (int entry = 0; entry < ofGroup.length; entry++) {
                byFactor[matrix.factors()[entry]] = arithmetic.plus(byFactor[matrix.factors()[entry]], ofGroup[entry]);
            }
        }
        return byFactor;
    }

    /** Returns what one group adds to the derivative by the weight of each entry. */
    private double[] byEntry(int group, Chunks byOutput, double byAccepted) {
        double[] byEntry = new double[matrix.size()];
        for (int entry = 0; entry < byEntry.length; entry++) {
            double[] below = in.arrays[(int) (groups[group] + sources[matrix.sources()[entry]])];
            if (below != null && rowOfEntry[entry] < targets.length) {
                double[] above = byOutput.arrays[(int) targets[rowOfEntry[entry]] + group];
                byEntry[entry] = above == null ? 0 : arithmetic.dot(below, above);
            } else if (below != null && byAccepted != 0) {
                byEntry[entry] = arithmetic.times(byAccepted, arithmetic.sum(below, length));
            }
        }
        return byEntry;
    }

    private void forEachGroup(Parallel.Task task) {
        ChunkPools.inSlices(groups.length, length * Math.max(sources.length, targets.length), budget, task);
    }

    private static int[][] nonZeros(double[][] lines, int count) {
        int[][] places = new int[lines.length][];
        int[] found = new int[count + 1];
        for (int line = 0; line < lines.length; line++) {
            int size = 0;
            for (int place = 0; place < count; place++) {
                found[size] = place;
                size += lines[line][place] != 0 ? 1 : 0;
            }
            places[line] = Arrays.copyOf(found, size);
        }
        return places;
    }

    private void recycle(Chunks table, long group, long[] members, int worker) {
        for (long member : members) {
            double[] used = table.arrays[(int) (group + member)];
            if (used != null) {
                pools.give(worker, used);
                table.arrays[(int) (group + member)] = null;
            }
        }
    }

    /** Returns a linear combination of some chunks of a group, taking them two at a time. */
    private double @Nullable [] combine(
            Chunks table, long group, long[] members, double[] weights, int[] used, int worker) {
        double[] result = null;
        double[] held = null;
        double heldWeight = 0;
        for (int member : used) {
            double[] chunk = table.arrays[(int) (group + members[member])];
            if (chunk == null) {
                continue;
            }
            if (held == null) {
                held = chunk;
                heldWeight = weights[member];
                continue;
            }
            if (result == null) {
                result = pools.take(worker, length);
                arithmetic.set(result, heldWeight, held, weights[member], chunk);
            } else {
                arithmetic.add(result, heldWeight, held, weights[member], chunk);
            }
            held = null;
        }
        if (held != null && result == null) {
            result = pools.take(worker, length);
            arithmetic.set(result, heldWeight, held);
        } else if (held != null && result != null) {
            arithmetic.add(result, heldWeight, held, 0, held);
        }
        return result;
    }
}
