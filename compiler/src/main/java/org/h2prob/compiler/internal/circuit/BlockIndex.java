package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;

/** The facts of each block of a distribution. It is made once for all the lineages over it. Immutable. */
public final class BlockIndex {
    private final Distribution distribution;
    private final int[] starts;
    private final int[] members;

    public BlockIndex(Distribution distribution, Budget budget) {
        this.distribution = distribution;
        int[] blocks = distribution.blocks();
        int facts = blocks == null ? 0 : distribution.factCount();
        int count = blocks == null ? 0 : Arrays.stream(blocks, 0, facts).max().orElse(-1) + 1;
        starts = budget.ints(count + 1L);
        members = budget.ints(facts);
        for (int fact = 0; fact < facts; fact++) {
            if (block(fact) != Distribution.NO_BLOCK) {
                starts[block(fact)]++;
            }
        }
        for (int block = 0; block < count; block++) {
            starts[block + 1] += starts[block];
        }
        for (int fact = 0; fact < facts; fact++) {
            if (block(fact) != Distribution.NO_BLOCK) {
                members[--starts[block(fact)]] = fact;
            }
        }
    }

    public int block(int fact) {
        int[] blocks = distribution.blocks();
        return blocks == null ? Distribution.NO_BLOCK : blocks[fact];
    }

    /** Returns the probability that none of some facts of a block is present, given the sum of theirs. */
    public double outside(int block, double sum, IntPredicate isInside) {
        // The difference takes constant time, and loses no digits while it is the larger part.
        if (sum <= 0.5) {
            return 1 - sum;
        }
        return distribution.rests()[block]
                + Arrays.stream(members, starts[block], starts[block + 1])
                        .filter(isInside.negate())
                        .mapToDouble(fact -> distribution.probabilities()[fact])
                        .sum();
    }
}
