package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.h2.expression.Expression;
import org.h2.expression.SearchedCase;
import org.h2.expression.SimpleCase;
import org.h2.expression.condition.Comparison;
import org.h2.expression.condition.ConditionAndOr;
import org.h2.expression.condition.ConditionAndOrN;
import org.h2.expression.function.CoalesceFunction;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator.Logic;

/**
 * A condition without which H2 does not evaluate a part of an expression.
 *
 * <p>In {@code CASE WHEN b <> 0 THEN a / b IN (SELECT …) END}, the guard of the subquery is that {@code b <> 0} is true.
 */
record Guard(Expression expression, Outcome outcome) {
    /** What the expression has to come to. */
    enum Outcome {
        TRUE,
        NOT_TRUE,
        NOT_FALSE,
        NULL
    }

    /** Returns the guards of a node below the root, outermost first. Those that depend on the world are left out. */
    @SuppressWarnings("ReferenceEquality")
    static List<Guard> around(Expression node, Expression root, Dependencies dependencies) {
        List<Guard> guards = new ArrayList<>();
        for (Object at = root; at != node; ) {
            List<Object> parts = at instanceof SimpleCase simple ? asSearched(simple) : Tree.parts(at);
            int[] ways = IntStream.range(0, parts.size())
                    .filter(i -> Tree.all(parts.get(i), Expression.class).contains(node))
                    .toArray();
            if (ways.length != 1) {
                break;
            }
            addGuards(at, parts, ways[0], guards);
            at = parts.get(ways[0]);
        }
        guards.removeIf(
                guard -> guard.expression.isWhenConditionOperand() || dependencies.isUncertain(guard.expression));
        return guards;
    }

    private static void addGuards(Object parent, List<Object> parts, int position, List<Guard> guards) {
        for (int i = 0; i < position; i++) {
            Outcome outcome = null;
            if (parent instanceof SearchedCase || parent instanceof SimpleCase) {
                outcome = i % 2 != 0 ? null : i == position - 1 ? Outcome.TRUE : Outcome.NOT_TRUE;
            } else if (parent instanceof CoalesceFunction function) {
                outcome = function.getName().equals("COALESCE") ? Outcome.NULL : null;
            } else if (parent instanceof ConditionAndOr || parent instanceof ConditionAndOrN) {
                boolean and = Fields.get(parent, "andOrType", Integer.class) == ConditionAndOr.AND;
                outcome = and ? Outcome.NOT_FALSE : Outcome.NOT_TRUE;
            }
            if (outcome != null) {
                guards.add(new Guard((Expression) parts.get(i), outcome));
            }
        }
    }

    /** Returns the conditions and results of {@code CASE x WHEN y THEN …} as those of {@code CASE WHEN x = y THEN …}. */
    private static List<Object> asSearched(SimpleCase simple) {
        Expression operand = Fields.get(simple, "operand", Expression.class);
        List<Object> parts = new ArrayList<>();
        for (Object when = Fields.find(simple, "when"); when != null; when = Fields.find(when, "next")) {
            Expression[] values = Fields.get(when, "operands", Expression[].class);
            // A predicate with no left side, as in WHEN > 1, cannot stand alone, and so guards nothing.
            parts.add(Arrays.stream(values)
                    .filter(Expression::isWhenConditionOperand)
                    .findFirst()
                    .orElseGet(() -> Arrays.stream(values)
                            .<Expression>map(value -> new Comparison(Comparison.EQUAL, operand, value, false))
                            .reduce((left, right) -> new ConditionAndOr(ConditionAndOr.OR, left, right))
                            .orElseThrow()));
            parts.add(Fields.get(when, "result", Expression.class));
        }
        if (Fields.find(simple, "elseResult") instanceof Expression otherwise) {
            parts.add(otherwise);
        }
        return parts;
    }

    /** Returns a condition that is true where the guard lets H2 through. */
    RexNode translate(ExpressionTranslation expressions, Algebra algebra) {
        RexNode value = expressions.translate(expression);
        return switch (outcome) {
            case TRUE -> algebra.call(Logic.IS_TRUE, value);
            case NOT_TRUE -> algebra.call(Logic.NOT, algebra.call(Logic.IS_TRUE, value));
            case NOT_FALSE -> algebra.call(Logic.NOT, algebra.call(Logic.IS_TRUE, algebra.call(Logic.NOT, value)));
            case NULL -> algebra.call(Logic.IS_NULL, value);
        };
    }
}
