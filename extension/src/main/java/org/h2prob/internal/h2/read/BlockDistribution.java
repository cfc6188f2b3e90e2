package org.h2prob.internal.h2.read;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.internal.Problem;

/** Adds blocks to a distribution. It checks the sum of every block that has a fact, including the rows of the
 * block that the query has not read. */
final class BlockDistribution {
    /** A sum this little below 1 counts as 1. */
    private static final double TOLERANCE = 1e-9;

    /** A sum this little above 1 is rounded data. The margin is for the rounding of that very limit, in 1.000001. */
    private static final double MAX_EXCESS = 1e-6 + 1e-15;

    /** A sum this close to 1 is as close as doubles allow, so its terms are left as they were given. */
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private final Budget budget;
    private final int factCount;
    private final double[] given;
    private final int[] blockOfFact;
    private double[] probabilities;
    private boolean copied;
    private double[] rests = {};
    private long[] leaders = {};
    private int blockCount;

    BlockDistribution(Distribution independent, Budget budget) {
        this.budget = budget;
        factCount = independent.factCount();
        given = independent.probabilities();
        probabilities = given;
        blockOfFact = budget.ints(factCount);
        Arrays.fill(blockOfFact, Distribution.NO_BLOCK);
    }

    Distribution of(List<TableFacts> tables) {
        for (TableFacts table : tables) {
            Blocks blocks = table.blocks();
            if (blocks != null) {
                try (Budget scope = budget.scope()) {
                    add(table, blocks, scope);
                }
            }
        }
        return new Distribution(factCount, probabilities, blockCount == 0 ? null : blockOfFact, rests);
    }

    /** Returns the lowest row id of each block, which names it whichever of its rows a query reads. */
    long[] leaders() {
        return leaders;
    }

    private void meet(int block, long rowId) {
        leaders[blockCount + block] = Math.min(leaders[blockCount + block], rowId);
    }

    private void add(TableFacts table, Blocks blocks, Budget scope) {
        Remainders none = new Remainders(blocks.size(), scope);
        double[] unread = scope.doubles(blocks.size());
        leaders = budget.grow(leaders, (long) blockCount + blocks.size());
        Arrays.fill(leaders, blockCount, leaders.length, Long.MAX_VALUE);
        for (int i = 0; i < table.size(); i++) {
            none.subtract(blocks.of(i), given[table.factAt(i)]);
            meet(blocks.of(i), table.rowId(i));
        }
        if (!table.isComplete()) {
            blocks.forEachRow((row, block) -> {
                if (!table.isFact(row)) {
                    double probability = table.probability(row);
                    none.subtract(block, probability);
                    unread[block] += probability;
                    meet(block, row.getKey());
                }
            });
        }
        rests = budget.grow(rests, (long) blockCount + blocks.size());
        for (int block = 0; block < blocks.size(); block++) {
            double rest = none.get(block);
            if (rest < -MAX_EXCESS) {
                throw Problem.BLOCK_OVER_ONE.error("The rows of " + blocks.describe(block)
                        + " exclude each other, but their probabilities add up to " + (1 - rest)
                        + ". Lower them, or call PROB_INDEPENDENT");
            }
            rests[blockCount + block] = rest > TOLERANCE ? rest + unread[block] : unread[block] / scale(rest);
        }
        for (int i = 0; i < table.size(); i++) {
            int fact = table.factAt(i);
            blockOfFact[fact] = blockCount + blocks.of(i);
            divide(fact, scale(none.get(blocks.of(i))));
        }
        blockCount += blocks.size();
    }

    /** Returns what to divide a block's probabilities by, so that a sum which counts as 1 is 1. */
    private static double scale(double rest) {
        return rest > TOLERANCE || Math.abs(rest) <= ROUNDING ? 1 : 1 - rest;
    }

    private void divide(int fact, double scale) {
        if (scale != 1) {
            if (!copied) {
                probabilities = budget.doubles(factCount);
                System.arraycopy(given, 0, probabilities, 0, factCount);
                copied = true;
            }
            probabilities[fact] = Math.min(1, given[fact] / scale);
        }
    }

    /** One minus a sum for each block, with the rounding errors carried along (Knuth's two-sum), as most of it cancels. */
    private static final class Remainders {
        private final double[] values;
        private final double[] errors;

        Remainders(int size, Budget budget) {
            values = budget.doubles(size);
            errors = budget.doubles(size);
            Arrays.fill(values, 1);
        }

        void subtract(int block, double term) {
            double before = values[block];
            double after = before - term;
            double taken = after - before;
            errors[block] += (before - (after - taken)) - (term + taken);
            values[block] = after;
        }

        double get(int block) {
            return values[block] + errors[block];
        }
    }
}
