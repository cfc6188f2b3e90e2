package org.h2prob.internal.h2.values;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.h2.engine.SessionLocal;
import org.h2.util.HasSQL;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2prob.compiler.Budget;

/** Codes for values of any type: hashed where equality allows, and otherwise sorted by H2's own comparison. */
final class ValueDictionary implements Dictionary {
    /** A map entry, a boxed code and a place in the list. */
    private static final int BYTES_PER_ENTRY = 72;

    private final Domain domain;
    private final SessionLocal session;
    private final Budget budget;
    private final Meter meter;
    private final Map<Object, Integer> codes;
    private final List<Value> values = new ArrayList<>();

    ValueDictionary(Domain domain, SessionLocal session, Budget budget) {
        this.domain = domain;
        this.session = session;
        this.budget = budget;
        meter = new Meter(budget);
        codes = domain.equality() == Domain.Equality.COMPARISON
                ? new TreeMap<>((left, right) -> session.compare((Value) left, (Value) right))
                : new HashMap<>();
        values.add(ValueNull.INSTANCE);
    }

    @Override
    public int code(Value given) {
        boolean asGiven = domain.valueType() == Value.NULL || domain.valueType() == given.getValueType();
        Value value = asGiven ? given : given.convertTo(domain.valueType(), session);
        if (value instanceof ValueNull) {
            return 0;
        }
        Object key = key(value);
        Integer code = codes.get(key);
        if (code == null) {
            meter.add(BYTES_PER_ENTRY + (key instanceof Value ? 1L : 2L) * value.getMemory());
            code = values.size();
            codes.put(key, code);
            values.add(value);
        }
        return code;
    }

    private Object key(Value value) {
        return switch (domain.equality()) {
            case NUMBER -> withoutTrailingZeros(value.getBigDecimal());
            case IDENTITY -> value.getValueType() + ":" + value.getSQL(HasSQL.DEFAULT_SQL_FLAGS);
            default -> domain.valueType() == Value.VARCHAR && domain.isExact() ? value.getString() : value;
        };
    }

    /** H2 pads some numbers to a scale of 50,000, and the JDK would take their zeros off one division at a time. */
    private static BigDecimal withoutTrailingZeros(BigDecimal number) {
        BigInteger digits = number.unscaledValue();
        int scale = number.scale();
        // There are no more factors of ten than of two, and mostly just a few less.
        for (int zeros = digits.getLowestSetBit(), step = 16; zeros > 16; zeros -= step, step *= 2) {
            BigInteger[] division = digits.divideAndRemainder(BigInteger.TEN.pow(zeros));
            if (division[1].signum() == 0) {
                return new BigDecimal(division[0], scale - zeros).stripTrailingZeros();
            }
        }
        return number.stripTrailingZeros();
    }

    @Override
    public Value value(int code, int valueType) {
        return values.get(code);
    }

    @Override
    public int size() {
        return values.size();
    }

    @Override
    public int compare(int a, int b) {
        return session.compare(values.get(a), values.get(b));
    }

    @Override
    public int[] ranks() {
        int[] ranks = budget.ints(size());
        try (Budget scope = budget.scope()) {
            scope.reserve(2L * Integer.BYTES * size());
            Integer[] order = codes.values().toArray(Integer[]::new);
            long[] comparisons = {0};
            Arrays.sort(order, (left, right) -> {
                budget.tick(comparisons[0]++);
                return compare(left, right);
            });
            for (int i = 0; i < order.length; i++) {
                ranks[order[i]] = i + 1;
            }
        }
        return ranks;
    }
}
