package org.h2prob.internal.tools.report;

import java.util.Comparator;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;

/** The few greatest of many numbers. */
final class Ranking {
    private Ranking() {}

    /** Returns the indexes of the greatest scores, best first and ties in their order, in O(size · log count). */
    static int[] top(int size, IntToDoubleFunction score, int count) {
        Comparator<Integer> worstFirst =
                Comparator.<Integer>comparingDouble(score::applyAsDouble).thenComparing(Comparator.reverseOrder());
        PriorityQueue<Integer> best = new PriorityQueue<>(worstFirst);
        for (int index = 0; index < size; index++) {
            best.add(index);
            if (best.size() > count) {
                best.remove();
            }
        }
        return best.stream()
                .sorted(worstFirst.reversed())
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Returns a further sentence for a caption if some are left out. */
    static String caption(int shown, int all) {
        return shown < all ? String.format(Locale.ROOT, " These are %,d of %,d.", shown, all) : "";
    }
}
