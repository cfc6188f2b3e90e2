package org.h2prob.internal.h2.scalar;

import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.ExpressionVisitor;
import org.h2.expression.Operation0;
import org.h2.expression.ValueExpression;
import org.h2.table.Column;
import org.h2.table.ColumnResolver;
import org.h2.table.TableFilter;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * The place of an operand in a {@link Template}. It stands in H2's tree for a subquery over uncertain rows, or is where
 * a reference to a column looks its value up.
 */
final class Hole extends Operation0 implements ColumnResolver {
    private final Expression original;
    private final SessionLocal session;
    private final @Nullable Select select;

    /** What is in the hole now. */
    Expression operand = ValueExpression.NULL;

    /** What H2 writes for the hole. */
    String name = "?";

    Hole(Expression original, SessionLocal session) {
        this.original = original;
        this.session = session;
        TableFilter filter = original instanceof ExpressionColumn column ? column.getTableFilter() : null;
        select = filter == null ? null : filter.getSelect();
    }

    @Override
    public Value getValue(SessionLocal current) {
        return operand.getValue(current);
    }

    @Override
    public Value getValue(Column column) {
        return operand.getValue(session);
    }

    /** A subquery with an aggregate asks for the query around it, to see that it is not the one being grouped. */
    @Override
    public @Nullable Select getSelect() {
        return select;
    }

    @Override
    public Column[] getColumns() {
        return new Column[0];
    }

    @Override
    public @Nullable Column findColumn(String columnName) {
        return null;
    }

    @Override
    public TypeInfo getType() {
        return original.getType();
    }

    @Override
    public boolean isEverything(ExpressionVisitor visitor) {
        return original.isEverything(visitor);
    }

    @Override
    public int getCost() {
        return 1;
    }

    @Override
    public StringBuilder getUnenclosedSQL(StringBuilder builder, int sqlFlags) {
        return builder.append(name);
    }
}
