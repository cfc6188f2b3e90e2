package org.h2prob.rules.internal.block;

import java.util.List;
import org.h2prob.rules.internal.QueryLimit;

/** What a call does with its operands. */
public sealed interface Operator {
    /** Writes a call for people to read, given operands that need no more parentheses. */
    String sql(List<String> operands);

    /**
     * An expression that only the database understands.
     *
     * @param meaning what the database evaluates. Two operators are the same only if this is equal too
     * @param texts for people to read: the SQL before, between and after the uses of operands
     * @param slots the operand at each use
     */
    record Opaque(Object meaning, List<String> texts, List<Integer> slots, ValueType type) implements Operator {
        public static Opaque around(Object meaning, String before, String after, ValueType type) {
            return new Opaque(meaning, List.of(before, after), List.of(0), type);
        }

        @Override
        public String sql(List<String> operands) {
            StringBuilder sql = new StringBuilder(texts.get(0));
            for (int i = 0; i < slots.size(); i++) {
                sql.append(operands.get(slots.get(i))).append(texts.get(i + 1));
                QueryLimit.TERMS.check(sql.length() / 64);
            }
            return sql.toString();
        }
    }

    /** The NULL of a type, as an outer join pads its rows with. */
    record Null(ValueType type) implements Operator {
        @Override
        public String sql(List<String> operands) {
            return "NULL";
        }
    }

    /**
     * A comparison that codes can decide.
     *
     * @param domain where both sides are coded, or {@link #OWN_KEY} if they have one type
     */
    record Compare(Relationship relationship, int domain) implements Operator {
        public static final int OWN_KEY = -1;

        @Override
        public String sql(List<String> operands) {
            return operands.get(0) + ' ' + relationship.sql() + ' ' + operands.get(1);
        }
    }

    /** The connectives and tests of three-valued logic. TRUE is an AND of nothing, and FALSE an OR of nothing. */
    enum Logic implements Operator {
        AND,
        OR,
        NOT,
        UNKNOWN,
        IS_TRUE,
        IS_NULL;

        @Override
        public String sql(List<String> operands) {
            return switch (this) {
                case AND -> operands.isEmpty() ? "TRUE" : String.join(" AND ", operands);
                case OR -> operands.isEmpty() ? "FALSE" : String.join(" OR ", operands);
                case NOT -> "NOT " + operands.get(0);
                case UNKNOWN -> "UNKNOWN";
                case IS_TRUE -> operands.get(0) + " IS TRUE";
                case IS_NULL -> operands.get(0) + " IS NULL";
            };
        }
    }
}
