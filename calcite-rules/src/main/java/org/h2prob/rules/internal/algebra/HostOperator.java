package org.h2prob.rules.internal.algebra;

import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.h2prob.rules.internal.block.Operator;

/**
 * Carries an operator through Calcite, which sees a function that it knows nothing about. Its own operators would let
 * it reason by its own idea of equality: to Calcite, {@code x = 'a' AND x = 'A'} is false in any collation.
 */
public final class HostOperator extends SqlSpecialOperator {
    private final Operator operator;

    /** Calcite compares operators by name, so different ones need different numbers. */
    HostOperator(Operator operator, int number) {
        super("HOST" + number, SqlKind.OTHER_FUNCTION);
        this.operator = operator;
    }

    public Operator operator() {
        return operator;
    }
}
