package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.Rownum;
import org.h2.expression.Subquery;
import org.h2.expression.ValueExpression;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.condition.ConditionInQuery;
import org.h2.expression.condition.ExistsPredicate;
import org.h2.expression.function.RandFunction;
import org.h2.value.TypeInfo;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;

/**
 * Translates an expression that is left to H2. Its operands are the columns that it reads, its aggregates and ranks, and its uncertain
 * subqueries.
 */
final class OpaqueExpression {
    private final Translation translation;
    private final Expression root;
    private final List<Expression> operands = new ArrayList<>();

    OpaqueExpression(Translation translation, Expression root) {
        this.translation = translation;
        this.root = root;
    }

    RexNode translate(Scope scope) {
        Tree.walk(root, node -> visit(node, scope));
        TypeInfo type = translation.text.type(root);
        List<Expression> distinct = operands.stream().distinct().toList();
        Operator operator = translation.templates.of(root, type, distinct).operator(translation.domains.type(type));
        List<RexNode> nodes = new ArrayList<>();
        for (Expression operand : distinct) {
            Scope own = operand instanceof ExpressionColumn || scope.computes(operand)
                    ? scope
                    : scope.guardedBy(Guard.around(operand, root, translation.dependencies));
            nodes.add(new ExpressionTranslation(translation, own).translate(operand));
        }
        return guarded(translation.algebra.call(operator, nodes), type, scope);
    }

    /** A subquery is evaluated for every outer row, so what could fail on a row that its CASE skips is guarded. */
    private RexNode guarded(RexNode value, TypeInfo type, Scope scope) {
        List<Guard> guards = root instanceof ValueExpression ? List.of() : scope.guardsOf(Tree.outerColumns(root));
        if (guards.isEmpty()) {
            return value;
        }
        ExpressionTranslation conditions = new ExpressionTranslation(translation, scope.unguarded());
        Algebra algebra = translation.algebra;
        RexNode taken = algebra.call(
                Logic.AND,
                guards.stream()
                        .map(guard -> guard.translate(conditions, algebra))
                        .toList());
        return translation.guarded(taken, value, type);
    }

    /** Collects the operands, and refuses what cannot be evaluated one row at a time. */
    private boolean visit(Object node, Scope scope) {
        if (node instanceof ExpressionColumn || scope.computes(node)) {
            operands.add((Expression) node);
            return false;
        } else if (node instanceof Query certain) {
            List<ExpressionColumn> correlated = Tree.outerColumns(certain);
            if (!correlated.isEmpty()) {
                Tree.all(certain, RandFunction.class).forEach(OpaqueExpression::checkRowWise);
            }
            operands.addAll(correlated);
            return false;
        } else if (node instanceof Expression expression) {
            checkRowWise(expression);
            if (Tree.parts(node).stream()
                    .anyMatch(part -> part instanceof Query && translation.dependencies.isUncertain(part))) {
                checkKindOfSubquery(expression);
                operands.add(expression);
                return false;
            }
        }
        return true;
    }

    private static void checkRowWise(Expression node) {
        if (node instanceof RandFunction) {
            throw new UnsupportedQueryException(
                    "The random function " + node.getTraceSQL(),
                    "Pass a value as a parameter, store it in a column, or use PROB_SIMULATE");
        }
        if (node instanceof Rownum) {
            throw new UnsupportedQueryException("ROWNUM()", "Use ROW_NUMBER() or LIMIT, or PROB_SIMULATE");
        }
        if (node instanceof DataAnalysisOperation) {
            throw new UnsupportedQueryException("The aggregate " + node.getTraceSQL(), "Use PROB_SIMULATE");
        }
    }

    private static void checkKindOfSubquery(Expression node) {
        if (!(node instanceof ExistsPredicate || node instanceof ConditionInQuery || node instanceof Subquery)) {
            throw new UnsupportedQueryException(
                    "The subquery in " + node.getTraceSQL(),
                    "Write it as a join, or with EXISTS, IN, ANY or ALL, or use PROB_SIMULATE");
        }
    }
}
