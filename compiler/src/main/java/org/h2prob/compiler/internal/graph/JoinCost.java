package org.h2prob.compiler.internal.graph;

/** What a dynamic program pays where two subtrees meet. Apart from that, a bag of k vertices costs 2^k. */
public enum JoinCost {
    /** Two tables combine entry by entry, at the cost of the bag. */
    ENTRYWISE(2),

    /** Every state of one side meets every state of the other, so that a path is cheaper than a tree as wide. */
    PAIRWISE(8);

    /** Roughly the nanoseconds that a unit of cost takes to compile. It weighs the search against what it may save. */
    final int nanos;

    JoinCost(int nanos) {
        this.nanos = nanos;
    }
}
