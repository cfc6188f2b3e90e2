package org.h2prob.internal.h2.scalar;

import java.util.Arrays;
import java.util.function.Function;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionVisitor;
import org.h2.expression.Operation0;
import org.h2.value.TypeInfo;
import org.h2.value.Value;

/** An expression of ours among H2's. H2 can evaluate it and ask what it reads, but never resolves or rewrites it. */
class Computed extends Operation0 {
    final Expression[] operands;
    private final TypeInfo type;
    private final Function<SessionLocal, Value> value;

    Computed(TypeInfo type, Expression[] operands, Function<SessionLocal, Value> value) {
        this.type = type;
        this.operands = operands;
        this.value = value;
    }

    @Override
    public Value getValue(SessionLocal session) {
        return value.apply(session);
    }

    @Override
    public TypeInfo getType() {
        return type;
    }

    @Override
    public boolean isEverything(ExpressionVisitor visitor) {
        return Arrays.stream(operands).allMatch(operand -> operand.isEverything(visitor));
    }

    @Override
    public int getCost() {
        return 1;
    }

    @Override
    public StringBuilder getUnenclosedSQL(StringBuilder builder, int sqlFlags) {
        return writeExpressions(builder.append("COMPUTED("), operands, sqlFlags).append(')');
    }
}
