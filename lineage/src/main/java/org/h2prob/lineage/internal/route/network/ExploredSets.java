package org.h2prob.lineage.internal.route.network;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;

/**
 * The distribution of the set that vertex 0 reaches over independent one-way links, by running a search in all worlds at once. It takes about k²·3^k / 9
 * steps, and subtracts nothing.
 *
 * <p>Each vertex is done, waiting or unseen. The search takes the first that waits, and each of its arcs makes an unseen vertex wait or not. It has
 * ended when none waits.
 */
final class ExploredSets {
    private ExploredSets() {}

    /** Takes for each ordered pair the probability of some arc and that of none. */
    static double[] reached(double[][] linked, double[][] apart, Allowance allowance) {
        int size = linked.length;
        Budget budget = allowance.budget();
        double[] reached = budget.doubles(1L << size);
        double[] next = budget.doubles(1L << (size - 1));
        // For each set that is done, the probability of each set that waits. Bit i of its index is the i-th vertex that
        // is not done.
        double[][] waiting = new double[1 << size][];
        budget.reserve((long) Math.pow(3, size - 1) * Double.BYTES + 32L * waiting.length);
        for (int done = 1; done < waiting.length; done += 2) {
            double[] table = new double[1 << (size - Integer.bitCount(done))];
            for (int left = done == 1 ? 1 : done - 1; left != 0; left &= left - 1) {
                int last = Integer.numberOfTrailingZeros(left);
                // The last vertex to be done was the first that waited, at this place among those that were not done.
                int place = last - Integer.bitCount(done & ((1 << last) - 1));
                Arrays.fill(next, 0, table.length, 0);
                next[0] = 1;
                for (int later = 0; done > 1 && later < table.length >> place; later++) {
                    next[later << place] = waiting[done - (1 << last)][(2 * later + 1) << place];
                }
                follow(linked[last], apart[last], waiting.length - 1 - done, next);
                for (int set = 0; set < table.length; set++) {
                    table[set] += next[set];
                }
                allowance.spend((double) table.length * (2 + size - Integer.bitCount(done)));
            }
            waiting[done] = table;
            reached[done] = table[0];
        }
        return reached;
    }

    /** Draws the arcs from one vertex to each that is not done. */
    private static void follow(double[] linked, double[] apart, int notDone, double[] table) {
        int length = 1 << Integer.bitCount(notDone);
        int bit = 1;
        for (int left = notDone; left != 0; left &= left - 1) {
            int head = Integer.numberOfTrailingZeros(left);
            for (int start = 0; start < length; start += 2 * bit) {
                for (int unseen = start; unseen < start + bit; unseen++) {
                    table[unseen + bit] += linked[head] * table[unseen];
                    table[unseen] *= apart[head];
                }
            }
            bit <<= 1;
        }
    }
}
