package org.h2prob.compiler.internal.estimate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/** Draws 64 worlds at a time, one to each bit of a variable's word. Immutable. */
final class RandomWorlds {
    /** The variables, with those of a group together. */
    private final int[] order;

    /** For each place in the order, the place where its group ends. */
    private final int[] ends;

    /** A variable's chance given that none before it in its group is true, in units of 2^-63. */
    private final long[] thresholds;

    /** Takes the group of each of {@code count} variables, or null. A negative number is a group of one. */
    RandomWorlds(int count, double[] probabilities, int @Nullable [] groups, Budget budget) {
        order = budget.ints(count);
        ends = budget.ints(count);
        thresholds = budget.longs(count);
        for (int variable = 0; variable < count; variable++) {
            thresholds[variable] = (groups == null ? -1L : groups[variable]) << 32 | variable;
        }
        Arrays.sort(thresholds);
        for (int i = count - 1; i >= 0; i--) {
            order[i] = (int) thresholds[i];
            boolean continues = i + 1 < count && thresholds[i] >= 0 && thresholds[i] >> 32 == thresholds[i + 1] >> 32;
            ends[i] = continues ? ends[i + 1] : i + 1;
        }
        double rest = 1;
        for (int i = 0; i < count; i++) {
            double probability = probabilities[order[i]];
            boolean takesTheRest = probability > 0 && probability >= rest;
            thresholds[i] = takesTheRest ? Long.MAX_VALUE : probability == 0 ? 0 : (long) (probability / rest * 0x1p63);
            rest = ends[i] == i + 1 ? 1 : rest - probability;
        }
    }

    /** Draws each group in the worlds in which none of its variables is true yet. */
    void complete(long[] variables, SplittableRandom random) {
        for (int start = 0; start < order.length; start = ends[start]) {
            long open = -1;
            for (int i = start; i < ends[start]; i++) {
                open &= ~variables[order[i]];
            }
            for (int i = start; i < ends[start]; i++) {
                long drawn = thresholds[i] == Long.MAX_VALUE ? open : below(thresholds[i], open, random);
                variables[order[i]] |= drawn;
                open &= ~drawn;
            }
        }
    }

    /** Compares a random number in each lane with the threshold, digit by digit. About eight words decide all lanes. */
    private static long below(long threshold, long lanes, SplittableRandom random) {
        long below = 0;
        long tied = lanes;
        for (long digits = threshold << 1; tied != 0 && digits != 0; digits <<= 1) {
            long digit = digits >> 63;
            long differs = random.nextLong() & tied;
            below |= differs & digit;
            tied ^= differs;
        }
        return below;
    }
}
