package org.h2prob.compiler.internal.circuit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;

/** The facts of each block of a distribution. It is made once for all the lineages over it. Immutable. */
public final class BlockIndex {
    private final Distribution distribution;

    /** The facts by their block plus one, so that those in no block come first. */
    private final Buckets members;

    public BlockIndex(Distribution distribution, Budget budget) {
        this.distribution = distribution;
        int facts = distribution.blocks() == null ? 0 : distribution.factCount();
        try (Budget scope = budget.scope()) {
            int[] keys = scope.ints(facts);
            Arrays.setAll(keys, fact -> block(fact) + 1);
            members = Buckets.of(keys, facts, Buckets.boundOf(keys, facts), budget);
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
                + Arrays.stream(members.rows(), members.start(block + 1), members.end(block + 1))
                        .filter(isInside.negate())
                        .mapToDouble(fact -> distribution.probabilities()[fact])
                        .sum();
    }
}
