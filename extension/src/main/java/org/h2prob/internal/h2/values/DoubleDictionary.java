package org.h2prob.internal.h2.values;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2.engine.SessionLocal;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2prob.compiler.Budget;

/** Codes for doubles by their bits, with no object for each value. H2 has only one zero and one NaN. */
final class DoubleDictionary implements Dictionary {
    private final SessionLocal session;
    private final Budget budget;
    private double[] numbers = {};
    private int size = 1;

    /** Open addressing, in pairs of bits and their code. Amounts seldom repeat, so a look-up is one cache miss. */
    private long[] table;

    DoubleDictionary(SessionLocal session, Budget budget) {
        this.session = session;
        this.budget = budget;
        table = budget.longs(16);
    }

    @Override
    public int code(Value given) {
        Value value = given.convertTo(TypeInfo.TYPE_DOUBLE, session);
        if (value instanceof ValueNull) {
            return 0;
        }
        int at = find(value.getDouble());
        return table[at + 1] != 0 ? (int) table[at + 1] : add(value.getDouble());
    }

    /** Returns the place of a number in the table, or else the free place that it would get. */
    private int find(double number) {
        long bits = Double.doubleToLongBits(number);
        int at = (2 * (int) HashCommon.mix(bits)) & (table.length - 1);
        while (table[at + 1] != 0 && table[at] != bits) {
            at = (at + 2) & (table.length - 1);
        }
        return at;
    }

    private int add(double number) {
        numbers = budget.grow(numbers, size + 1L);
        numbers[size] = number;
        if (3L * size > table.length) {
            long oldBytes = (long) Long.BYTES * table.length;
            table = budget.longs(2L * table.length);
            budget.release(oldBytes);
            IntStream.range(1, size).forEach(this::enter);
        }
        enter(size);
        return size++;
    }

    private void enter(int code) {
        int at = find(numbers[code]);
        table[at] = Double.doubleToLongBits(numbers[code]);
        table[at + 1] = code;
    }

    @Override
    public Value value(int code, int valueType) {
        return code == 0 ? ValueNull.INSTANCE : ValueDouble.get(number(code));
    }

    double number(int code) {
        return numbers[code];
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public int compare(int a, int b) {
        return Double.compare(number(a), number(b));
    }

    @Override
    public int[] ranks() {
        int[] ranks = budget.ints(size());
        try (Budget scope = budget.scope()) {
            double[] sorted = scope.doubles(size - 1L);
            Arrays.setAll(sorted, i -> number(i + 1));
            Arrays.sort(sorted);
            for (int i = 0; i < sorted.length; i++) {
                budget.tick(i);
                ranks[(int) table[find(sorted[i]) + 1]] = i + 1;
            }
        }
        return ranks;
    }
}
