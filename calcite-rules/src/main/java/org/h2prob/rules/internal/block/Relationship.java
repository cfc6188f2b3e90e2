package org.h2prob.rules.internal.block;

/** How a comparison relates its sides. */
public enum Relationship {
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    GREATER(">"),
    LESS_OR_EQUAL("<="),
    GREATER_OR_EQUAL(">="),
    SAME("IS NOT DISTINCT FROM"),
    DISTINCT("IS DISTINCT FROM");

    private final String sql;

    Relationship(String sql) {
        this.sql = sql;
    }

    public String sql() {
        return sql;
    }

    /** Returns whether NULL is compared like any value, so that the result is never unknown. */
    public boolean isNullSafe() {
        return this == SAME || this == DISTINCT;
    }

    public boolean isEquality() {
        return this == EQUAL || this == SAME;
    }

    /** Returns the relationship that is true where this one is false. */
    public Relationship negate() {
        return switch (this) {
            case EQUAL -> NOT_EQUAL;
            case NOT_EQUAL -> EQUAL;
            case LESS -> GREATER_OR_EQUAL;
            case GREATER -> LESS_OR_EQUAL;
            case LESS_OR_EQUAL -> GREATER;
            case GREATER_OR_EQUAL -> LESS;
            case SAME -> DISTINCT;
            case DISTINCT -> SAME;
        };
    }

    /** Returns the relationship that holds of the same sides in the other order. */
    public Relationship mirror() {
        return switch (this) {
            case LESS -> GREATER;
            case GREATER -> LESS;
            case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
            case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
            case EQUAL, NOT_EQUAL, SAME, DISTINCT -> this;
        };
    }
}
