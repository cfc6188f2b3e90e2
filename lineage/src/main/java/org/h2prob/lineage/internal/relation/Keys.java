package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;

/**
 * Numbers the tuples that two tables have in some columns, so that equal tuples get equal numbers.
 *
 * <p>The numbers stay within a few times the rows, so they can address an array. One column of dense codes is its own
 * numbering, and columns with few values are digits of one number. Only past that are rows sorted.
 *
 * @param left the number of each row of the first table
 * @param bound is above all numbers
 */
public record Keys(int[] left, int[] right, int bound) {
    private static final int[] NOTHING = {};

    public static Keys of(Table table, int[] variables, Budget budget) {
        int[][] none = new int[variables.length][];
        Arrays.fill(none, NOTHING);
        return number(table.columnsOf(variables), table.size(), none, 0, budget);
    }

    public static Keys of(Table left, Table right, int[] variables, Budget budget) {
        if (haveSameColumns(left, right, variables)) {
            Keys keys = of(left, variables, budget);
            return new Keys(keys.left, keys.left, keys.bound);
        }
        return number(left.columnsOf(variables), left.size(), right.columnsOf(variables), right.size(), budget);
    }

    /** Returns, for each row of a table, the row of a distinct table over some of its columns that agrees, or -1. */
    public static int[] positions(Table tuples, Table rows, Budget budget) {
        int[] positions = budget.ints(rows.size());
        try (Budget scratch = budget.scope()) {
            Keys keys = of(tuples, rows, tuples.variables(), scratch);
            int[] tuplePlusOne = scratch.ints(keys.bound);
            for (int tuple = 0; tuple < tuples.size(); tuple++) {
                tuplePlusOne[keys.left[tuple]] = tuple + 1;
            }
            for (int row = 0; row < positions.length; row++) {
                positions[row] = tuplePlusOne[keys.right[row]] - 1;
            }
        }
        return positions;
    }

    /** Returns whether the tables share their arrays for these variables, as two uses of one scan may. */
    static boolean haveSameColumns(Table left, Table right, int[] variables) {
        for (int variable : variables) {
            if (left.column(variable) != right.column(variable)) {
                return false;
            }
        }
        return left.size() == right.size();
    }

    /** Returns the most numbers that an array is addressed by for so many rows. */
    static long denseLimit(long rows) {
        return Math.min(3 * rows + 64, 1 << 30);
    }

    private static Keys number(int[][] left, int leftSize, int[][] right, int rightSize, Budget budget) {
        if (left.length == 0) {
            return new Keys(budget.ints(leftSize), budget.ints(rightSize), 1);
        }
        Keys keys = ofColumn(left[0], leftSize, right[0], rightSize, budget);
        for (int column = 1; column < left.length; column++) {
            budget.check();
            Keys next = ofColumn(left[column], leftSize, right[column], rightSize, budget);
            if ((long) keys.bound * next.bound <= denseLimit((long) leftSize + rightSize)) {
                keys = new Keys(
                        digits(keys.left, next.left, next.bound, leftSize, budget),
                        digits(keys.right, next.right, next.bound, rightSize, budget),
                        keys.bound * next.bound);
            } else {
                keys = refine(keys, next, leftSize, rightSize, budget);
            }
        }
        return keys;
    }

    private static Keys ofColumn(int[] left, int leftSize, int[] right, int rightSize, Budget budget) {
        int bound = Math.max(Buckets.boundOf(left, leftSize), Buckets.boundOf(right, rightSize));
        if (bound <= denseLimit((long) leftSize + rightSize)) {
            return new Keys(left, right, bound);
        }
        int[] numbers = budget.ints((long) leftSize + rightSize);
        try (Budget scratch = budget.scope()) {
            int[] codes = concat(left, leftSize, right, rightSize, scratch);
            int count = 0;
            int previous = -1;
            for (int row : RadixSort.order(numbers.length, scratch, codes)) {
                count += codes[row] == previous ? 0 : 1;
                previous = codes[row];
                numbers[row] = count - 1;
            }
            return split(numbers, leftSize, count, budget);
        }
    }

    private static int[] digits(int[] high, int[] low, int base, int size, Budget budget) {
        int[] numbers = budget.ints(size);
        for (int row = 0; row < size; row++) {
            numbers[row] = high[row] * base + low[row];
        }
        return numbers;
    }

    /** Numbers the pairs of two numberings, a bucket of the first at a time. */
    private static Keys refine(Keys first, Keys second, int leftSize, int rightSize, Budget budget) {
        int[] numbers = budget.ints((long) leftSize + rightSize);
        try (Budget scratch = budget.scope()) {
            int[] firsts = concat(first.left, leftSize, first.right, rightSize, scratch);
            int[] seconds = concat(second.left, leftSize, second.right, rightSize, scratch);
            Buckets buckets = Buckets.of(firsts, numbers.length, first.bound, scratch);
            // One more than the latest number given to each second key; those from earlier buckets are too small.
            int[] latest = scratch.ints(second.bound);
            int count = 0;
            for (int key = 0; key < first.bound; key++) {
                int before = count;
                for (int i = buckets.start(key); i < buckets.end(key); i++) {
                    int row = buckets.rows()[i];
                    if (latest[seconds[row]] <= before) {
                        latest[seconds[row]] = ++count;
                    }
                    numbers[row] = latest[seconds[row]] - 1;
                }
            }
            return split(numbers, leftSize, count, budget);
        }
    }

    private static int[] concat(int[] left, int leftSize, int[] right, int rightSize, Budget budget) {
        if (rightSize == 0) {
            return left;
        }
        int[] both = budget.ints((long) leftSize + rightSize);
        System.arraycopy(left, 0, both, 0, leftSize);
        System.arraycopy(right, 0, both, leftSize, rightSize);
        return both;
    }

    private static Keys split(int[] numbers, int leftSize, int bound, Budget budget) {
        int[] right = budget.ints(numbers.length - leftSize);
        System.arraycopy(numbers, leftSize, right, 0, right.length);
        return new Keys(numbers, right, bound);
    }
}
