package org.h2prob.internal.h2.scalar;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.h2.api.IntervalQualifier;
import org.h2.expression.Expression;
import org.h2.util.IntervalUtils;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueDecfloat;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2.value.ValueNumeric;
import org.h2prob.internal.h2.values.CodedNumbers;

/** AVG, from the SUM and the COUNT that are its operands. Each type is rounded as H2 rounds it. */
public record Average(TypeInfo type) implements Meaning {
    @Override
    public Expression apply(Expression[] operands) {
        return new Computed(type, operands, session -> {
            Value sum = operands[0].getValue(session);
            long count = operands[1].getValue(session).getLong();
            return sum instanceof ValueNull || count == 0
                    ? ValueNull.INSTANCE
                    : divide(CodedNumbers.number(sum), BigDecimal.valueOf(count))
                            .castTo(type, session);
        });
    }

    private Value divide(BigDecimal sum, BigDecimal count) {
        return switch (type.getValueType()) {
            case Value.DOUBLE -> ValueDouble.get(sum.doubleValue() / count.doubleValue());
            case Value.NUMERIC -> ValueNumeric.get(sum.divide(count, type.getScale(), RoundingMode.HALF_DOWN));
            case Value.DECFLOAT -> ValueDecfloat.divide(sum, count, type);
            default ->
                IntervalUtils.intervalFromAbsolute(
                        IntervalQualifier.valueOf(type.getValueType() - Value.INTERVAL_YEAR),
                        sum.toBigInteger().divide(count.toBigInteger()));
        };
    }
}
