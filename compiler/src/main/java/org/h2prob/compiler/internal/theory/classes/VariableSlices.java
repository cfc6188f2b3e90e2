package org.h2prob.compiler.internal.theory.classes;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.classes.Classifier.SharedVariable;
import org.jspecify.annotations.Nullable;

/**
 * Checks that need a set of variables for each node. They take the variables 64 at a time, so that a set is one word:
 * linear memory, and time for a pass over the circuit for every 64 variables that it reads.
 */
final class VariableSlices {
    private final Nnf nnf;
    private final int[] gates;
    private final int[] variables;
    private final Budget budget;

    VariableSlices(Nnf nnf, int[] gates, int[] variables, Budget budget) {
        this.nnf = nnf;
        this.gates = gates;
        this.variables = variables;
        this.budget = budget;
    }

    /** Returns a conjunction whose sides share a variable, or null if there is none. */
    @Nullable
    SharedVariable sharedVariable() {
        try (Budget scratch = budget.scope()) {
            long[] read = scratch.longs(nnf.size());
            for (int from = 0; from < variables.length; from += Long.SIZE) {
                select(read, from, true);
                select(read, from, false);
                for (int gate : gates) {
                    read[gate] = 0;
                    for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                        budget.tick(element);
                        long shared = read[nnf.left(element)] & read[nnf.right(element)];
                        if (shared != 0) {
                            return new SharedVariable(gate, variables[from + Long.numberOfTrailingZeros(shared)]);
                        }
                        read[gate] |= read[nnf.left(element)] | read[nnf.right(element)];
                    }
                }
            }
            return null;
        }
    }

    /** Returns whether any two elements of a gate imply opposite literals, which proves determinism. */
    boolean implyOppositeLiterals() {
        long pairCount = 0;
        for (int gate : gates) {
            long count = (long) nnf.end(gate) - nnf.start(gate);
            pairCount += count * (count - 1) / 2;
        }
        if (pairCount > Integer.MAX_VALUE || !budget.allows(pairCount / Byte.SIZE)) {
            return false;
        }
        try (Budget scratch = budget.scope()) {
            scratch.reserve(pairCount / Byte.SIZE);
            BitSet separated = new BitSet((int) pairCount);
            long[] positives = scratch.longs(nnf.size());
            long[] negatives = scratch.longs(nnf.size());
            for (int from = 0; from < variables.length; from += Long.SIZE) {
                select(positives, from, true);
                select(negatives, from, false);
                separate(positives, negatives, separated);
            }
            return separated.cardinality() == pairCount;
        }
    }

    private void separate(long[] positives, long[] negatives, BitSet separated) {
        int pair = 0;
        for (int gate : gates) {
            positives[gate] = -1;
            negatives[gate] = -1;
            for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
                budget.tick(element);
                long positive = implied(positives, element);
                long negative = implied(negatives, element);
                for (int other = nnf.start(gate); other < element; other++, pair++) {
                    if (((positive & implied(negatives, other)) | (negative & implied(positives, other))) != 0) {
                        separated.set(pair);
                    }
                }
                positives[gate] &= positive;
                negatives[gate] &= negative;
            }
        }
    }

    private long implied(long[] literals, int element) {
        return literals[nnf.left(element)] | literals[nnf.right(element)];
    }

    /** Gives a bit to one literal of each variable of a slice, and takes it from those of the slice before. */
    private void select(long[] sets, int from, boolean value) {
        for (int i = Math.max(0, from - Long.SIZE); i < Math.min(variables.length, from + Long.SIZE); i++) {
            sets[Nnf.literal(variables[i], value)] = i < from ? 0 : 1L << (i - from);
        }
    }
}
