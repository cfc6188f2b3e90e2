package org.h2prob.lineage.internal.aggregate;

import java.util.Arrays;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.lineage.internal.data.Rows;
import org.jspecify.annotations.Nullable;

/** One numbering for the stored facts and those of summaries, in the order in which they appear. */
final class FactNumbers {
    private static final int STORED = -1;

    private final Budget budget;

    /** The number of each stored fact, as far as they have been seen. */
    private final IntVector numbers;

    // For each fact. The probability and the block are kept here only for those of summaries.
    private final IntVector summaries;
    private final IntVector blocks;
    private double[] probabilities = {};

    private double[] rests = {};
    private int blockCount;
    private @Nullable Distribution latest;

    FactNumbers(Budget budget) {
        this.budget = budget;
        numbers = new IntVector(budget);
        summaries = new IntVector(budget);
        blocks = new IntVector(budget);
    }

    /** Returns the summary that a fact belongs to, or -1. */
    int summary(int fact) {
        return summaries.get(fact);
    }

    int addBlock(double rest) {
        rests = budget.grow(rests, blockCount + 1L);
        rests[blockCount] = rest;
        return blockCount++;
    }

    int add(double probability, int block, int summary) {
        probabilities = budget.grow(probabilities, summaries.size() + 1L);
        probabilities[summaries.size()] = probability;
        blocks.add(block);
        summaries.add(summary);
        return summaries.size() - 1;
    }

    /** Returns the rows with our numbers for their facts. Until there is a summary, those are the same. */
    Rows renumber(Rows rows) {
        int[] stored = rows.facts();
        if (stored == null || summaries.size() == numbers.size()) {
            return rows;
        }
        see(Buckets.boundOf(stored, rows.size()));
        int[] own = budget.ints(rows.size());
        Arrays.setAll(own, row -> numbers.get(stored[row]));
        return new Rows(rows.size(), rows.columns(), own);
    }

    private void see(int storedCount) {
        int more = Math.max(0, storedCount - numbers.size());
        Stream.of(numbers, summaries, blocks).forEach(list -> list.reserve(more));
        probabilities = budget.grow(probabilities, (long) summaries.size() + more);
        while (numbers.size() < storedCount) {
            numbers.add(add(0, Distribution.NO_BLOCK, STORED));
        }
    }

    /** Returns the distribution of all facts. It must be asked for between reading rows and adding a summary. */
    Distribution with(Distribution stored) {
        see(stored.factCount());
        int count = summaries.size();
        if (count == stored.factCount()) {
            return stored;
        }
        if (latest == null || latest.factCount() != count) {
            int[] storedBlocks = stored.blocks();
            int[] allBlocks = storedBlocks == null && blockCount == 0 ? null : budget.ints(count);
            if (allBlocks != null) {
                System.arraycopy(blocks.array(), 0, allBlocks, 0, count);
            }
            for (int fact = 0; fact < stored.factCount(); fact++) {
                probabilities[numbers.get(fact)] = stored.probabilities()[fact];
                if (allBlocks != null && storedBlocks != null && storedBlocks[fact] != Distribution.NO_BLOCK) {
                    allBlocks[numbers.get(fact)] = blockCount + storedBlocks[fact];
                }
            }
            double[] allRests = budget.doubles((long) blockCount + stored.rests().length);
            System.arraycopy(rests, 0, allRests, 0, blockCount);
            System.arraycopy(stored.rests(), 0, allRests, blockCount, stored.rests().length);
            latest = new Distribution(count, probabilities, allBlocks, allRests);
        }
        return latest;
    }
}
