package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.Rownum;
import org.h2.expression.Subquery;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.condition.ConditionInQuery;
import org.h2.expression.condition.ExistsPredicate;
import org.h2.expression.function.RandFunction;
import org.h2.table.Column;
import org.h2.util.HasSQL;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.block.Operator;
import org.jspecify.annotations.Nullable;

/**
 * An expression as SQL text with holes: one for each column that it reads, and one for each predicate over an uncertain
 * subquery. H2 writes the text, so any expression that it can store in a view will do.
 */
final class OpaqueExpression {
    /** H2 escapes control characters in all that it writes. */
    private static final String HOLE = "\0";

    private static final String MARKER = "h2prob " + UUID.randomUUID() + ' ';

    private final Translation translation;
    private final Expression root;
    private final List<Expression> operands = new ArrayList<>();

    OpaqueExpression(Translation translation, Expression root) {
        this.translation = translation;
        this.root = root;
    }

    RexNode translate(ExpressionTranslation parts) {
        Tree.walk(root, this::visit);
        translation.leaves.exposeCtes(root, translation.declaredCtes);
        String[] pieces = textWithHoles().split(HOLE, -1);
        List<String> texts = new ArrayList<>();
        List<Integer> slots = new ArrayList<>();
        for (int i = 0; i < pieces.length; i += 2) {
            texts.add(pieces[i]);
            if (i + 1 < pieces.length) {
                slots.add(Integer.parseInt(pieces[i + 1]));
            }
        }
        return translation.algebra.call(
                new Operator.Opaque(texts, slots, translation.domains.type(root.getType())),
                operands.stream().map(parts::translate).toList());
    }

    /** Collects the operands, and refuses what cannot be evaluated one row at a time. */
    @SuppressWarnings("ReferenceEquality")
    private boolean visit(Object node) {
        if (node instanceof ExpressionColumn column) {
            operands.add(column);
        } else if (node instanceof ExistsPredicate exists && exists != root) {
            // H2 writes EXISTS (...) = x without the parentheses that its parser needs.
            operands.add(exists);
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
                checkIsPredicate(expression);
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
                    "Pass a value as a parameter, or store it in a column");
        }
        if (node instanceof Rownum) {
            throw new UnsupportedQueryException("ROWNUM()", "Use _ROWID_ or a key to tell rows apart");
        }
        if (node instanceof DataAnalysisOperation) {
            throw new UnsupportedQueryException(
                    "The aggregate " + node.getTraceSQL(), "Apply it to the rows of PROB_ANSWERS instead");
        }
    }

    private static void checkIsPredicate(Expression node) {
        if (!(node instanceof ExistsPredicate || node instanceof ConditionInQuery)) {
            throw new UnsupportedQueryException(
                    (node instanceof Subquery ? "The scalar subquery " : "The subquery in ") + node.getTraceSQL(),
                    "Write it as a join, or with EXISTS, IN, ANY or ALL");
        }
    }

    /** Has H2 write the expression while each column goes by a name that no other text has. */
    private String textWithHoles() {
        List<Runnable> undo = new ArrayList<>();
        try {
            for (int i = 0; i < operands.size(); i++) {
                if (operands.get(i) instanceof ExpressionColumn reference) {
                    Column column = reference.getColumn();
                    Object resolver = Fields.find(reference, "columnResolver");
                    undo.add(() -> point(reference, column, resolver));
                    point(reference, new Column(MARKER + i, column.getType()), null);
                }
            }
            return punch(sql(root));
        } finally {
            // In reverse, since a subquery and the text around it may share a reference.
            Collections.reverse(undo);
            undo.forEach(Runnable::run);
        }
    }

    /** Takes the longest operand first, since the text of one subquery may hold that of another. */
    private String punch(String whole) {
        List<String> written = operands.stream().map(OpaqueExpression::sql).toList();
        List<Integer> order = IntStream.range(0, written.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> -written.get(i).length()))
                .toList();
        String text = whole;
        for (int i : order) {
            translation.checkStop();
            text = text.replace(written.get(i), HOLE + i + HOLE);
        }
        return text;
    }

    private static void point(ExpressionColumn reference, Column column, @Nullable Object resolver) {
        Fields.set(reference, "column", column);
        Fields.set(reference, "columnResolver", resolver);
    }

    private static String sql(Expression expression) {
        return expression.getSQL(HasSQL.DEFAULT_SQL_FLAGS, Expression.WITHOUT_PARENTHESES);
    }
}
