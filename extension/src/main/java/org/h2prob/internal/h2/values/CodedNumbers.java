package org.h2prob.internal.h2.values;

import java.math.BigDecimal;
import java.util.function.IntFunction;
import org.h2.api.IntervalQualifier;
import org.h2.util.IntervalUtils;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDecfloat;
import org.h2.value.ValueDouble;
import org.h2.value.ValueInterval;
import org.h2.value.ValueNumeric;
import org.h2prob.lineage.internal.data.Numbers;
import org.h2prob.rules.internal.UnsupportedQueryException;

/** Reads values as H2's SUM does: a DOUBLE by its decimal digits, and an interval as months or nanoseconds. */
public record CodedNumbers(Domains domains, IntFunction<Dictionary> dictionaries) implements Numbers {
    @Override
    public BigDecimal exact(int domain, int code) {
        return number(dictionaries.apply(domain).value(code, Value.BIGINT));
    }

    @Override
    public double nearest(int domain, int code) {
        Dictionary dictionary = dictionaries.apply(domain);
        if (dictionary instanceof IntegerDictionary integers) {
            return (double) integers.number(code);
        }
        return dictionary instanceof DoubleDictionary doubles && Double.isFinite(doubles.number(code))
                ? doubles.number(code)
                : exact(domain, code).doubleValue();
    }

    @Override
    public int code(int domain, BigDecimal number) {
        return dictionaries.apply(domain).code(value(number, domains.get(domain).valueType()));
    }

    public static BigDecimal number(Value value) {
        if (value instanceof ValueInterval interval) {
            return new BigDecimal(IntervalUtils.intervalToAbsolute(interval));
        }
        int type = value.getValueType();
        boolean isFinite = value instanceof ValueDecfloat decimal
                ? decimal.isFinite()
                : (type != Value.REAL && type != Value.DOUBLE) || Double.isFinite(value.getDouble());
        if (!isFinite) {
            throw new UnsupportedQueryException(
                    "Adding " + value.getString(), "Leave such values out with a condition, or use PROB_SIMULATE");
        }
        return type == Value.REAL ? new BigDecimal(value.getDouble()) : value.getBigDecimal();
    }

    private static Value value(BigDecimal number, int type) {
        if (DataType.isIntervalType(type)) {
            return IntervalUtils.intervalFromAbsolute(
                    IntervalQualifier.valueOf(type - Value.INTERVAL_YEAR), number.toBigInteger());
        }
        return switch (type) {
            case Value.BIGINT -> ValueBigint.get(number.longValueExact());
            case Value.DOUBLE -> ValueDouble.get(number.doubleValue());
            case Value.DECFLOAT -> ValueDecfloat.get(number);
            default -> ValueNumeric.get(number);
        };
    }
}
