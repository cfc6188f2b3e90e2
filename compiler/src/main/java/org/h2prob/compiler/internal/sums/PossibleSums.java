package org.h2prob.compiler.internal.sums;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * The sums that have a probability above 0, however small. A {@link Convolution} trims the least likely ones, and this
 * tells which there are. They are kept as runs of consecutive integers, so a count of any size is one run.
 */
public final class PossibleSums {
    private static final PossibleSums NO_TERM = new PossibleSums(new long[0], true);
    private static final PossibleSums IMPOSSIBLE = new PossibleSums(new long[0], false);

    /** Work for each run that is merged, in the multiplications of a convolution. */
    private static final double WORK_PER_RUN = 16;

    /** In ascending pairs: the first and the last sum of each run, over the worlds in which some term is present. */
    private final long[] runs;

    private final boolean mayHaveNoTerm;

    private PossibleSums(long[] runs, boolean mayHaveNoTerm) {
        this.runs = runs;
        this.mayHaveNoTerm = mayHaveNoTerm;
    }

    /**
     * Takes the weight of each term, as {@link Convolution#of} does.
     *
     * @throws TooManyValuesException if there are too many sums to list
     */
    public static PossibleSums of(SumCircuit circuit, long[] weights, Budget budget) {
        try (Budget scope = budget.scope()) {
            Allowance work = new Allowance(Tuning.MAX_CONVOLUTION_WORK, scope);
            PossibleSums[] values = new PossibleSums[circuit.size()];
            for (int node = 0; node < values.length; node++) {
                PossibleSums sums = circuit.isMixture(node) ? IMPOSSIBLE : NO_TERM;
                for (int at = circuit.childStart(node); at < circuit.childEnd(node); at++) {
                    PossibleSums child = values[circuit.child(at)];
                    sums = circuit.isMixture(node) ? sums.or(child, work) : sums.plus(child, work);
                }
                for (int leaf = circuit.leafStart(node); leaf < circuit.leafEnd(node); leaf++) {
                    long weight = weights[circuit.term(leaf)];
                    sums = sums.plus(new PossibleSums(new long[] {weight, weight}, circuit.absent[leaf] > 0), work);
                }
                scope.reserve(Long.BYTES * (sums.runs.length + 6L));
                values[node] = sums;
            }
            if (values[circuit.root()].count() > Tuning.MAX_SUM_VALUES) {
                throw new TooManyValuesException();
            }
            return values[circuit.root()];
        }
    }

    public boolean mayHaveNoTerm() {
        return mayHaveNoTerm;
    }

    /** Returns the number of sums of one or more terms. */
    public long count() {
        long count = 0;
        for (int run = 0; run < runs.length; run += 2) {
            count += runs[run + 1] - runs[run] + 1;
        }
        return count;
    }

    /** Passes on those sums in ascending order. */
    public void forEach(LongConsumer action) {
        for (int run = 0; run < runs.length; run += 2) {
            LongStream.rangeClosed(runs[run], runs[run + 1]).forEach(action);
        }
    }

    private PossibleSums or(PossibleSums other, Allowance work) {
        return new PossibleSums(union(runs, other.runs, 0, 0, work), mayHaveNoTerm || other.mayHaveNoTerm);
    }

    /** Adds an independent sum: both have a term, or one has and the other has none. */
    private PossibleSums plus(PossibleSums other, Allowance work) {
        long[] sums = other.mayHaveNoTerm ? runs : IMPOSSIBLE.runs;
        if (mayHaveNoTerm) {
            sums = union(sums, other.runs, 0, 0, work);
        }
        for (int run = 0; run < other.runs.length; run += 2) {
            sums = union(sums, runs, other.runs[run], other.runs[run + 1], work);
        }
        return new PossibleSums(sums, mayHaveNoTerm && other.mayHaveNoTerm);
    }

    /** Returns the runs of a, and those of b with any number from {@code least} to {@code most} added. */
    private static long[] union(long[] a, long[] b, long least, long most, Allowance work) {
        int length = a.length + b.length;
        if (!work.trySpend(WORK_PER_RUN * length / 2) || !work.budget().allows(2L * Long.BYTES * length)) {
            throw new TooManyValuesException();
        }
        long[] merged = new long[length];
        int size = 0;
        for (int i = 0, j = 0; i < a.length || j < b.length; ) {
            boolean isOfA = j == b.length || (i < a.length && a[i] <= b[j] + least);
            long first = isOfA ? a[i++] : b[j++] + least;
            long last = isOfA ? a[i++] : b[j++] + most;
            if (size > 0 && first <= merged[size - 1] + 1) {
                merged[size - 1] = Math.max(merged[size - 1], last);
            } else {
                merged[size++] = first;
                merged[size++] = last;
            }
        }
        return Arrays.copyOf(merged, size);
    }
}
