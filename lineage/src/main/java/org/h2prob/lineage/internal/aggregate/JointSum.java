package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * Several counts and sums of one group as the digits of one sum, so that its distribution is their joint one. With the
 * radix 100, a row whose value is 7 adds 107 to a count and a sum together.
 */
final class JointSum {
    /** Sums stay below this, so that a few of them can be added without overflow. */
    static final long MAX_SUM = 1L << 60;

    private static final int NO_DIGIT = -1;

    private final List<Operand> operands;
    private final Budget budget;
    private final int[] labels;
    private final List<long[]> digits = new ArrayList<>();

    /** For each operand, the digit with its result, and one that is 0 just if that is NULL. */
    private final int[] valueDigits;

    private final int[] presenceDigits;
    private long[] least = {};
    private long[] radices = {};
    private long offset;

    /** The terms are the rows of the group, unless every operand has DISTINCT, and then the values of those that do. */
    JointSum(Groups groups, int group, List<Operand> operands, boolean needsRow, Budget budget) {
        this.budget = budget;
        this.operands = operands;
        int count = 0;
        boolean hasRows = false;
        boolean showsRow = !needsRow;
        for (Operand operand : operands) {
            count += operand.aggregate.isDistinct() ? operand.termCount(group) : 0;
            hasRows |= !operand.aggregate.isDistinct();
            showsRow |= operand.isComplete(group);
        }
        int rowCount = hasRows || !showsRow ? groups.size(group) : 0;
        labels = budget.ints((long) rowCount + count);
        for (int i = 0; i < rowCount; i++) {
            labels[i] = groups.rows().labels()[groups.row(group, i)];
        }
        valueDigits = new int[operands.size()];
        presenceDigits = new int[operands.size()];
        for (int i = 0, next = rowCount; i < operands.size(); i++) {
            Operand operand = operands.get(i);
            addDigits(i, groups, group, next);
            next += operand.aggregate.isDistinct() ? operand.termCount(group) : 0;
        }
    }

    private void addDigits(int index, Groups groups, int group, int firstDistinct) {
        Operand operand = operands.get(index);
        long[] amounts = budget.longs(labels.length);
        long[] ones = budget.longs(labels.length);
        boolean arePositive = true;
        boolean areNegative = true;
        for (int term = operand.start(group), place = 0; term < operand.end(group); term++) {
            if (operand.aggregate.isDistinct()) {
                place = firstDistinct + term - operand.start(group);
                labels[place] = operand.label(term);
            }
            while (!operand.aggregate.isDistinct() && groups.row(group, place) != operand.row(term)) {
                place++;
            }
            amounts[place] = operand.smallAmount(term);
            ones[place] = 1;
            arePositive &= amounts[place] > 0;
            areNegative &= amounts[place] < 0;
        }
        valueDigits[index] = digit(amounts);
        boolean isNeverNull = operand.ofNothing() != null || operand.isComplete(group);
        presenceDigits[index] = isNeverNull ? NO_DIGIT : digit(arePositive || areNegative ? amounts : ones);
    }

    private int digit(long[] amounts) {
        for (int digit = 0; digit < digits.size(); digit++) {
            if (Arrays.equals(digits.get(digit), amounts)) {
                return digit;
            }
        }
        digits.add(amounts);
        return digits.size() - 1;
    }

    int[] labels() {
        return labels;
    }

    /** Returns the weight of each term, or null if the sum could be too large. */
    long @Nullable [] weights() {
        least = new long[digits.size()];
        radices = new long[digits.size()];
        long[] weights = budget.longs(labels.length);
        long stride = 1;
        for (int digit = 0; digit < digits.size(); digit++) {
            long radix = 1;
            for (int term = 0; term < weights.length; term++) {
                long amount = digits.get(digit)[term];
                radix += Math.abs(amount);
                if (radix > MAX_SUM / stride) {
                    return null;
                }
                least[digit] += Math.min(0, amount);
                weights[term] += amount * stride;
            }
            radices[digit] = radix;
            offset += least[digit] * stride;
            stride *= radix;
        }
        return weights;
    }

    /** Writes the result of each operand, given the sum of the weights of one or more terms. */
    void decode(long sum, @Nullable BigInteger[] results) {
        for (int i = 0; i < operands.size(); i++) {
            boolean isNull = presenceDigits[i] != NO_DIGIT && digitOf(sum, presenceDigits[i]) == 0;
            results[i] = isNull ? null : BigInteger.valueOf(digitOf(sum, valueDigits[i]));
        }
    }

    private long digitOf(long sum, int digit) {
        long rest = sum - offset;
        for (int lower = 0; lower < digit; lower++) {
            rest /= radices[lower];
        }
        return (digit == radices.length - 1 ? rest : rest % radices[digit]) + least[digit];
    }
}
