package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * Gates without negation for "the weights of the true literals reach a threshold".
 *
 * <p>The first i literals reach k if the first i − 1 do, or if literal i is true and the others reach k − wᵢ. A layer
 * has a gate for each k that is needed and still open, so "all but two" is as narrow as "at least three".
 */
final class ThresholdDiagram {
    private ThresholdDiagram() {}

    /** Returns the literal, or null if a layer would be too wide. The weights and the threshold are above 0. */
    static @Nullable Integer atLeast(
            int[] literals, long[] weights, long threshold, int maxWidth, Circuit.Builder gates, Budget budget) {
        long total = Arrays.stream(weights).sum();
        long least = Arrays.stream(weights).min().orElse(0);
        if (threshold > total) {
            return Circuit.FALSE;
        }
        if (threshold <= least || threshold > total - least) {
            return threshold <= least ? gates.or(literals) : gates.and(literals);
        }
        try (Budget scope = budget.scope()) {
            long[][] needs = new long[literals.length + 1][];
            needs[literals.length] = new long[] {threshold};
            for (int i = literals.length - 1; i >= 0; i--) {
                total -= weights[i];
                needs[i] = before(needs[i + 1], weights[i], total);
                if (needs[i].length > maxWidth) {
                    return null;
                }
                scope.reserve(Long.BYTES * (needs[i].length + 4L));
                scope.tick(i);
            }
            return build(literals, weights, needs, gates);
        }
    }

    /** Returns, in ascending order, the open needs of the literals before one, whose weights sum to the total. */
    private static long[] before(long[] needs, long weight, long total) {
        LongArrayList open = new LongArrayList(needs.length + 1);
        for (int with = 0, without = 0; without < needs.length; ) {
            boolean takesIt = with < needs.length && needs[with] - weight <= needs[without];
            long need = takesIt ? needs[with++] - weight : needs[without++];
            if (need > 0 && need <= total && (open.isEmpty() || open.getLong(open.size() - 1) != need)) {
                open.add(need);
            }
        }
        return open.toLongArray();
    }

    private static int build(int[] literals, long[] weights, long[][] needs, Circuit.Builder gates) {
        int[] reached = {};
        for (int i = 0; i < literals.length; i++) {
            int[] next = new int[needs[i + 1].length];
            for (int k = 0; k < next.length; k++) {
                int without = find(needs[i + 1][k], needs[i], reached);
                int with = find(needs[i + 1][k] - weights[i], needs[i], reached);
                next[k] = with == without ? without : gates.or(without, gates.and(literals[i], with));
            }
            reached = next;
        }
        return reached[0];
    }

    private static int find(long need, long[] needs, int[] reached) {
        int index = Arrays.binarySearch(needs, need);
        return index >= 0 ? reached[index] : need <= 0 ? Circuit.TRUE : Circuit.FALSE;
    }
}
