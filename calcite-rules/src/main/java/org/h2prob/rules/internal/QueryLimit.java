package org.h2prob.rules.internal;

import java.util.Locale;
import org.h2prob.compiler.LimitExceededException;

/** The limits on the size of a query. They keep capture quick, and its recursion within the stack. */
public enum QueryLimit {
    LENGTH(1_000_000, "characters"),
    PARENTHESES(200, "levels of parentheses"),
    NESTING(64, "levels of subqueries and views"),
    /** H2 takes twice as long to parse each further level. */
    DERIVED_TABLES(12, "levels of subqueries in FROM"),
    COMMON_TABLES(256, "WITH queries"),
    TABLES(256, "uses of tables in one query or view"),
    TERMS(200_000, "terms in one query or view"),
    CONDITIONS(1_000, "conditions between tables in one disjunct"),
    RULES(10_000, "disjuncts");

    private final int max;
    private final String unit;

    QueryLimit(int max, String unit) {
        this.max = max;
        this.unit = unit;
    }

    /** Returns the amount if it is within the limit, and throws if not. */
    public int check(long amount) {
        if (amount > max) {
            throw new Exceeded(String.format(
                    Locale.ROOT,
                    "The query is over the limit of %,d %s. Simplify it, or move lists of values into a table",
                    max,
                    unit));
        }
        return (int) amount;
    }

    /** A query is over one of these limits. */
    public static final class Exceeded extends LimitExceededException {
        private static final long serialVersionUID = 1L;

        private Exceeded(String message) {
            super(message);
        }
    }
}
