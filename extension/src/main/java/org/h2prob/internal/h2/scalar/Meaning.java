package org.h2prob.internal.h2.scalar;

import org.h2.api.ErrorCode;
import org.h2.expression.Expression;
import org.h2.expression.ValueExpression;
import org.h2.expression.condition.Comparison;
import org.h2.message.DbException;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueDouble;
import org.h2.value.ValueNull;
import org.h2prob.rules.internal.block.Relationship;

/** What an opaque operator computes. Equal meanings give equal values on equal operands. */
public interface Meaning {
    /** Returns the operator applied to operands, each of which is evaluated only if it is needed. */
    Expression apply(Expression[] operands);

    /** H2's conversion between the branches of a set operation, which unlike CAST cuts, pads and rescales nothing. */
    record Conversion(TypeInfo type) implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(
                    type, operands, session -> operands[0].getValue(session).convertTo(type, session));
        }
    }

    /** A comparison that only H2 can decide. */
    record Comparing(Relationship relationship) implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Comparison(Relationships.number(relationship), operands[0], operands[1], false);
        }
    }

    /** A row id, which H2 gives as 0 for the rows that pad an outer join. */
    record PaddedRowId() implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(TypeInfo.TYPE_BIGINT, operands, session -> {
                Value id = operands[0].getValue(session);
                return id instanceof ValueNull ? ValueBigint.get(0) : id;
            });
        }
    }

    /** The second operand if the first is true, and otherwise NULL. */
    record Guarded() implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(
                    operands[1].getType(),
                    operands,
                    session ->
                            operands[0].getBooleanValue(session) ? operands[1].getValue(session) : ValueNull.INSTANCE);
        }
    }

    /** The first operand, unless the second says that the subquery which it comes from has more than one row. */
    record OneRow() implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(operands[0].getType(), operands, session -> {
                if (operands[1].getBooleanValue(session)) {
                    throw DbException.get(ErrorCode.SCALAR_SUBQUERY_CONTAINS_MORE_THAN_ONE_ROW);
                }
                return operands[0].getValue(session);
            });
        }
    }

    /** A BIGINT. */
    record Constant(long number) implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return ValueExpression.get(ValueBigint.get(number));
        }
    }

    /** The number of the last row that an OFFSET and a FETCH, which are the operands, let through; or 0 if none. */
    record LastRow() implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(TypeInfo.TYPE_BIGINT, operands, session -> {
                long offset = operands[0].getValue(session).getLong();
                long fetch = operands[1].getValue(session).getLong();
                return ValueBigint.get(fetch == 0 ? 0 : offset + Math.min(fetch, Long.MAX_VALUE - offset));
            });
        }
    }

    /** The number in an OFFSET or FETCH clause, checked as H2 checks it. */
    record RowCount(String clause) implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(TypeInfo.TYPE_BIGINT, operands, session -> {
                Value count = operands[0].getValue(session);
                if (count instanceof ValueNull || count.getLong() < 0) {
                    throw DbException.getInvalidValueException("result " + clause, count);
                }
                return ValueBigint.get(count.getLong());
            });
        }
    }

    /** In doubles, the product of the first so many operands, divided by the others. */
    record Quotient(int factors) implements Meaning {
        @Override
        public Expression apply(Expression[] operands) {
            return new Computed(TypeInfo.TYPE_DOUBLE, operands, session -> {
                Value result = ValueDouble.ONE;
                for (int i = 0; i < operands.length; i++) {
                    Value operand = operands[i].getValue(session).convertTo(TypeInfo.TYPE_DOUBLE, session);
                    if (operand instanceof ValueNull) {
                        return operand;
                    }
                    result = i < factors ? result.multiply(operand) : result.divide(operand, TypeInfo.TYPE_DOUBLE);
                }
                return result;
            });
        }
    }
}
