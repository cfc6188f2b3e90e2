package org.h2prob.internal.h2.values;

import org.h2.engine.SessionLocal;
import org.h2.util.HasSQL;
import org.h2.value.CompareMode;
import org.h2.value.DataType;
import org.h2.value.ExtTypeInfo;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.jspecify.annotations.Nullable;

/**
 * A way to give codes to values, so that the engine can join and compare ints. It has nothing to do with SQL's domains.
 *
 * <p>A column may need several. The NUMERIC values 1.0 and 1.00 have one code in the domain in which they are joined, and
 * two in the domain from which an expression such as {@code CAST(n AS VARCHAR)} reads them.
 *
 * @param valueType the type that values are converted to first, or {@link Value#NULL} to leave them
 * @param details the labels of an ENUM or the parts of a collection, which must agree for values to be comparable
 */
public record Domain(
        Equality equality, int valueType, @Nullable String details) {
    static final Domain INTEGERS = new Domain(Equality.INTEGER, Value.BIGINT, null);
    static final Domain IDENTITIES = new Domain(Equality.IDENTITY, Value.NULL, null);

    /** When two values get one code. */
    enum Equality {
        /** They are the same integer, of whatever width. */
        INTEGER,
        /** They are equal objects, which for the type is to compare as equal and to be indistinguishable. */
        OBJECT,
        /** They are the same number, at whatever scale. */
        NUMBER,
        /** H2 compares them as equal. */
        COMPARISON,
        /** They have the same literal. */
        IDENTITY
    }

    /** Returns the domain in which values of a type have one code if they compare as equal. */
    public static Domain keys(TypeInfo type, SessionLocal session) {
        int valueType = type.getValueType();
        return switch (valueType) {
            case Value.ENUM, Value.ARRAY, Value.ROW -> new Domain(Equality.COMPARISON, Value.NULL, parts(type));
            default -> keys(Math.max(valueType, Value.NULL), session);
        };
    }

    private static @Nullable String parts(TypeInfo type) {
        ExtTypeInfo parts = type.getExtTypeInfo();
        return parts == null ? null : parts.getSQL(HasSQL.DEFAULT_SQL_FLAGS);
    }

    private static Domain keys(int valueType, SessionLocal session) {
        if (isInteger(valueType)) {
            return INTEGERS;
        }
        Equality equality =
                switch (valueType) {
                    case Value.BOOLEAN,
                            Value.VARBINARY,
                            Value.REAL,
                            Value.DOUBLE,
                            Value.DECFLOAT,
                            Value.DATE,
                            Value.TIME,
                            Value.TIMESTAMP,
                            Value.UUID -> Equality.OBJECT;
                    case Value.VARCHAR ->
                        session.getDatabase().getCompareMode().getName().equals(CompareMode.OFF)
                                ? Equality.OBJECT
                                : Equality.COMPARISON;
                    case Value.NUMERIC -> Equality.NUMBER;
                    default -> Equality.COMPARISON;
                };
        return new Domain(equality, valueType, null);
    }

    /**
     * Returns the domain whose codes decide a comparison between two types, following {@code Value.compareTo}.
     *
     * @return null if only H2 can decide it, as between arrays, where a NULL element makes it unknown
     */
    static @Nullable Domain comparing(TypeInfo left, TypeInfo right, SessionLocal session) {
        int l = left.getValueType();
        int r = right.getValueType();
        if (l <= Value.NULL || r <= Value.NULL || l >= Value.ARRAY || r >= Value.ARRAY) {
            return null;
        }
        if (l == r) {
            Domain domain = keys(left, session);
            return domain.equals(keys(right, session)) ? domain : null;
        }
        if (DataType.isStringType(l) && DataType.isStringType(r)) {
            // Padding is ignored between CHAR and VARCHAR, but not where case is.
            boolean ignoreCase = l == Value.VARCHAR_IGNORECASE || r == Value.VARCHAR_IGNORECASE;
            return keys(ignoreCase ? Value.VARCHAR_IGNORECASE : Value.CHAR, session);
        }
        boolean oneFamily = (DataType.isNumericType(l) && DataType.isNumericType(r))
                || (DataType.isDateTimeType(l) && DataType.isDateTimeType(r));
        return oneFamily ? keys(Value.getHigherOrder(l, r), session) : null;
    }

    public static boolean isInteger(int valueType) {
        return valueType >= Value.TINYINT && valueType <= Value.BIGINT;
    }

    /** Returns whether a value is converted to the type of the domain to get its code. */
    public boolean converts() {
        return valueType != Value.NULL;
    }

    /** Returns whether values with one code are alike to every expression. */
    boolean isExact() {
        return equality != Equality.NUMBER && equality != Equality.COMPARISON;
    }

    /** Returns an empty dictionary. */
    public Dictionary open(SessionLocal session, Budget budget) {
        if (equality == Equality.INTEGER) {
            return new IntegerDictionary(budget);
        }
        return valueType == Value.DOUBLE
                ? new DoubleDictionary(session, budget)
                : new ValueDictionary(this, session, budget);
    }
}
