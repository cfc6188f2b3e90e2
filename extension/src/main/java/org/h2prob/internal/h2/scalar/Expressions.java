package org.h2prob.internal.h2.scalar;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.TypedValueExpression;
import org.h2.expression.ValueExpression;
import org.h2.expression.condition.BooleanTest;
import org.h2.expression.condition.ConditionAndOr;
import org.h2.expression.condition.ConditionAndOrN;
import org.h2.expression.condition.ConditionNot;
import org.h2.message.DbException;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueBigint;
import org.h2.value.ValueBoolean;
import org.h2.value.ValueNull;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.ValueType;
import org.h2prob.rules.internal.lowering.Scalar;

/** Makes expressions that H2 can evaluate, of the scalars that a lowered query asks for. */
public final class Expressions {
    private static final Expression[] NONE = {};

    private final IntFunction<Expression> inputs;

    private Expressions(IntFunction<Expression> inputs) {
        this.inputs = inputs;
    }

    /** Reads the row that a filter is on. The input after its columns is the row id or, if it has none, a position. */
    public static Expressions onRowOf(TableFilter filter, LongSupplier position) {
        Table table = filter.getTable();
        return new Expressions(index -> {
            if (isPosition(table, index)) {
                return new Computed(TypeInfo.TYPE_BIGINT, NONE, session -> ValueBigint.get(position.getAsLong()));
            }
            Column column = index < table.getColumns().length ? table.getColumn(index) : table.getRowIdColumn();
            ExpressionColumn reference = new ExpressionColumn(table.getDatabase(), column);
            Template.point(reference, column, filter);
            return reference;
        });
    }

    public static boolean isPosition(Table table, int input) {
        return input == table.getColumns().length && table.getRowIdColumn() == null;
    }

    /** Reads an array that the caller fills before each evaluation. */
    public static Expressions onArguments(Value[] arguments, List<ValueType> types) {
        return new Expressions(
                index -> new Computed(Domains.info(types.get(index)), NONE, session -> arguments[index]));
    }

    public Expression of(Scalar scalar) {
        if (!(scalar instanceof Scalar.Call call)) {
            return inputs.apply(((Scalar.Input) scalar).index());
        }
        Expression[] operands = call.operands().stream().map(this::of).toArray(Expression[]::new);
        Operator operator = call.operator();
        if (operator instanceof Operator.Opaque opaque) {
            return ((Meaning) opaque.meaning()).apply(operands);
        }
        if (operator instanceof Operator.Compare compare) {
            return new Meaning.Comparing(compare.relationship()).apply(operands);
        }
        return operator instanceof Logic logic ? logic(logic, operands) : ValueExpression.NULL;
    }

    private static Expression logic(Logic logic, Expression[] operands) {
        return switch (logic) {
            case AND -> connect(ConditionAndOr.AND, operands);
            case OR -> connect(ConditionAndOr.OR, operands);
            case NOT -> new ConditionNot(operands[0]);
            case UNKNOWN -> TypedValueExpression.UNKNOWN;
            case IS_TRUE -> new BooleanTest(operands[0], false, false, true);
            case IS_NULL ->
                new Computed(
                        TypeInfo.TYPE_BOOLEAN,
                        operands,
                        session -> ValueBoolean.get(operands[0].getValue(session) instanceof ValueNull));
        };
    }

    /** The operands are evaluated in their order, since H2 never gets to optimise the result. */
    private static Expression connect(int connective, Expression[] operands) {
        return switch (operands.length) {
            case 0 -> ValueExpression.getBoolean(connective == ConditionAndOr.AND);
            case 1 -> operands[0];
            default -> new ConditionAndOrN(connective, List.of(operands));
        };
    }

    /** Returns the AND of conditions for a WHERE clause, in which H2 changes nothing. */
    public static Expression where(List<Expression> conditions, boolean mayUseIndexes) {
        Expression[] operands = conditions.toArray(NONE);
        return new Computed(TypeInfo.TYPE_BOOLEAN, operands, connect(ConditionAndOr.AND, operands)::getValue) {
            @Override
            public void createIndexConditions(SessionLocal session, TableFilter filter) {
                if (mayUseIndexes) {
                    conditions.forEach(condition -> condition.createIndexConditions(session, filter));
                }
            }
        };
    }

    /** Returns an item for a select list that tells H2 which columns are read, and is never evaluated. */
    public static Expression reading(List<Expression> expressions) {
        return new Computed(TypeInfo.TYPE_NULL, expressions.toArray(NONE), session -> ValueNull.INSTANCE);
    }

    /**
     * Returns an expression that refuses values which H2 returns against the type that it declares, if coding them as
     * that type would change them. {@code (d1 - d2) YEAR} returns days.
     */
    public static Expression ofDeclaredType(Expression expression, TypeInfo declared) {
        int valueType = declared.getValueType();
        if (valueType <= Value.NULL || valueType >= Value.ARRAY) {
            return expression;
        }
        return new Computed(declared, new Expression[] {expression}, session -> {
            Value value = expression.getValue(session);
            return value.getValueType() == valueType || value instanceof ValueNull
                    ? value
                    : losslessly(value, declared, session);
        });
    }

    private static Value losslessly(Value value, TypeInfo declared, SessionLocal session) {
        try {
            Value converted = value.convertTo(declared, session);
            if (session.areEqual(value, converted)) {
                return converted;
            }
        } catch (DbException inconvertible) {
            throw ofAnotherType(value, declared);
        }
        throw ofAnotherType(value, declared);
    }

    private static UnsupportedQueryException ofAnotherType(Value value, TypeInfo declared) {
        return new UnsupportedQueryException(
                "The value " + value.getTraceSQL() + " in a column that H2 types as "
                        + Value.getTypeName(declared.getValueType()),
                "CAST the expression to the type that it has");
    }
}
