package org.h2prob.compiler.internal.graph;

/** What a dynamic program pays where two subtrees meet. Apart from that, a bag of k vertices costs 2^k. */
public enum JoinCost {
    /** Two tables combine entry by entry, at the cost of the bag. */
    ENTRYWISE(2, 1),

    /** Every state of one side meets every state of the other, so that a path is cheaper than a tree as wide. */
    PAIRWISE(2, 1),

    /** As {@link #PAIRWISE}, where a state is a relation on the bag. Those that occur are taken to number 4^k. */
    RELATIONS(8, 2);

    /** Larger bags all cost the same, which keeps sums and products of costs finite. */
    private static final int MAX_BITS = 480;

    /** Roughly the work that a unit of cost takes to compile. It weighs the search against what it may save. */
    final int workPerState;

    private final int bitsPerVertex;

    JoinCost(int workPerState, int bitsPerVertex) {
        this.bitsPerVertex = bitsPerVertex;
        this.workPerState = workPerState;
    }

    double states(int vertices) {
        int bits = Math.min(vertices, MAX_BITS / bitsPerVertex) * bitsPerVertex;
        return bits < Long.SIZE - 1 ? (double) (1L << bits) : Math.scalb(1.0, bits);
    }
}
