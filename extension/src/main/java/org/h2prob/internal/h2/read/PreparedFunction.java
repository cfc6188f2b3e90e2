package org.h2prob.internal.h2.read;

import java.util.List;
import java.util.function.IntFunction;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.value.Value;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.rules.internal.block.ValueType;
import org.h2prob.rules.internal.lowering.Requests.FunctionRequest;

/** An expression bound to a row of arguments that we fill, so that a call of it runs no statement. */
final class PreparedFunction {
    final LiveQueries live;
    private final SessionLocal session;
    private final Expression expression;
    private final int resultDomain;
    private final int[] domains;
    private final int[] valueTypes;
    private final Value[] arguments;

    PreparedFunction(FunctionRequest request, Expression expression, Value[] arguments, SessionLocal session) {
        this.session = session;
        this.expression = expression;
        this.arguments = arguments;
        live = new LiveQueries(List.of(expression));
        resultDomain = request.result().domain();
        domains = request.arguments().stream().mapToInt(ValueType::domain).toArray();
        valueTypes = request.arguments().stream()
                .mapToInt(type -> Domains.info(type).getValueType())
                .toArray();
    }

    int apply(int[] codes, IntFunction<Dictionary> dictionaries) {
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = dictionaries.apply(domains[i]).value(codes[i], valueTypes[i]);
        }
        Value result = expression.getValue(session);
        if (resultDomain == Goal.NONE) {
            return result.isTrue() ? 1 : 0;
        }
        return dictionaries.apply(resultDomain).code(result);
    }
}
