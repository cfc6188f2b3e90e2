package org.h2prob.compiler.internal.circuit;

import org.jspecify.annotations.Nullable;

/**
 * The probabilities of facts, which are the variables of every lineage circuit. The arrays may be longer than needed.
 *
 * @param blocks the block of each fact or {@link #NO_BLOCK}, or null if all facts are independent
 * @param rests for each block, the probability that none of its rows that are numbered as facts is present
 */
public record Distribution(int factCount, double[] probabilities, int @Nullable [] blocks, double[] rests) {
    public static final int NO_BLOCK = -1;
}
