package org.h2prob.internal.h2.values;

import java.util.Arrays;
import java.util.BitSet;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueInteger;
import org.h2.value.ValueNull;
import org.h2.value.ValueSmallint;
import org.h2.value.ValueTinyint;
import org.h2prob.compiler.Budget;

/** Codes for the four integer types together, with no object for each value. */
final class IntegerDictionary implements Dictionary {

    private final Budget budget;
    private final LongIndex index;

    IntegerDictionary(Budget budget) {

        this.budget = budget;
        index = new LongIndex(budget);
    }

    @Override
    public void expect(long values) {
        index.expect(values);
    }

    @Override
    public int code(Value value) {
        if (value instanceof ValueInteger integer) {
            return index.number(integer.getInt()) + 1;
        }
        if (value instanceof ValueNull) {
            return 0;
        }
        return index.number(value.getLong()) + 1;
    }

    @Override
    public Value value(int code, int valueType) {
        if (code == 0) {
            return ValueNull.INSTANCE;
        }
        long number = index.key(code - 1);
        if (valueType == Value.INTEGER && number == (int) number) {
            return ValueInteger.get((int) number);
        }
        if (valueType == Value.SMALLINT && number == (short) number) {
            return ValueSmallint.get((short) number);
        }
        if (valueType == Value.TINYINT && number == (byte) number) {
            return ValueTinyint.get((byte) number);
        }
        return ValueBigint.get(number);
    }

    long number(int code) {
        return index.key(code - 1);
    }

    @Override
    public int size() {
        return index.size() + 1;
    }

    @Override
    public int compare(int a, int b) {
        return Long.compare(index.key(a - 1), index.key(b - 1));
    }

    @Override
    public int[] ranks() {
        int[] ranks = budget.ints(size());
        try (Budget scope = budget.scope()) {
            long[] sorted = scope.longs(index.size());
            Arrays.setAll(sorted, index::key);
            sort(sorted, scope);
            for (int i = 0; i < sorted.length; i++) {
                budget.tick(i);
                ranks[index.find(sorted[i]) + 1] = i + 1;
            }
        }
        return ranks;
    }

    /** Sorts different numbers. Keys mostly lie close together, and then a bit for each does it in linear time. */
    private static void sort(long[] numbers, Budget scope) {
        long least = Arrays.stream(numbers).min().orElse(0);
        double range = Arrays.stream(numbers).max().orElse(0) - (double) least;
        if (range >= Math.min(Integer.MAX_VALUE / 2.0, (double) Long.SIZE * numbers.length)) {
            Arrays.sort(numbers);
            return;
        }
        scope.reserve((long) Long.BYTES * numbers.length);
        BitSet present = new BitSet((int) range + 1);
        Arrays.stream(numbers).forEach(number -> present.set((int) (number - least)));
        for (int i = 0, bit = -1; i < numbers.length; i++) {
            bit = present.nextSetBit(bit + 1);
            numbers[i] = least + bit;
        }
    }
}
