package org.h2prob.internal.h2.translate;

import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.expression.Expression;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator.Logic;

/**
 * A SELECT as far as it has been translated.
 *
 * @param scope how expressions read the rows of the plan
 */
record SelectStage(Translation translation, RelNode plan, Scope scope) {
    List<RexNode> translate(List<Expression> expressions) {
        return expressions.stream()
                .map(new ExpressionTranslation(translation, scope)::translate)
                .toList();
    }

    /** Returns the stage with a plan that starts with the same columns. */
    SelectStage with(RelNode next) {
        return with(next, scope.computed());
    }

    SelectStage with(RelNode next, Map<Expression, Integer> computed) {
        return new SelectStage(translation, next, scope.over(next, computed));
    }

    SelectStage filter(List<Expression> conditions) {
        Algebra algebra = translation.algebra;
        return conditions.isEmpty()
                ? this
                : with(algebra.filter(plan, scope.row(), algebra.call(Logic.AND, translate(conditions))));
    }

    RelNode project(List<RexNode> columns) {
        return translation.algebra.project(plan, scope.row(), columns);
    }
}
