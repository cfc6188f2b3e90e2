package org.h2prob.internal.h2.translate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.ExpressionList;
import org.h2.expression.Subquery;
import org.h2.expression.ValueExpression;
import org.h2.expression.condition.BetweenPredicate;
import org.h2.expression.condition.BooleanTest;
import org.h2.expression.condition.Comparison;
import org.h2.expression.condition.ConditionAndOr;
import org.h2.expression.condition.ConditionAndOrN;
import org.h2.expression.condition.ConditionInQuery;
import org.h2.expression.condition.ConditionNot;
import org.h2.expression.condition.ExistsPredicate;
import org.h2.expression.condition.NullPredicate;
import org.h2.table.TableFilter;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueRow;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.internal.h2.scalar.Relationships;
import org.h2prob.internal.h2.translate.Comparisons.Operand;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Portable;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.h2prob.rules.internal.block.Relationship;
import org.jspecify.annotations.Nullable;

/** Translates the logic, comparisons and subqueries that relate rows to each other. All else is left to H2. */
final class ExpressionTranslation {

    private final Translation translation;
    private final Algebra algebra;
    private final Comparisons comparisons;
    private final Scope scope;

    /** BETWEEN translates its left side twice, and a subquery there should still be evaluated once. */
    private final Map<Subquery, RexNode> scalars = new HashMap<>();

    ExpressionTranslation(Translation translation, Scope scope) {
        this.translation = translation;
        this.algebra = translation.algebra;
        this.comparisons = new Comparisons(translation);
        this.scope = scope;
    }

    RexNode translate(Expression aliased) {
        translation.checkStop();
        Expression expression = aliased.getNonAliasExpression();
        if (scope.computes(expression)) {
            return scope.column(expression);
        }
        if (expression instanceof ExpressionColumn column) {
            return column(column);
        }
        RexNode structure = relatesRows(expression) ? structure(expression) : null;
        return structure != null ? structure : new OpaqueExpression(translation, expression).translate(scope);
    }

    private RexNode column(ExpressionColumn column) {
        RexNode value = scope.resolve(column);
        return column.getColumn().isRowId() && column.getTableFilter().isJoinOuterIndirect()
                ? algebra.call(
                        Operator.Opaque.around(
                                new Meaning.PaddedRowId(),
                                "COALESCE(",
                                ", 0)",
                                translation.domains.type(TypeInfo.TYPE_BIGINT)),
                        value)
                : value;
    }

    private boolean relatesRows(Expression expression) {
        List<TableFilter> read = Tree.outerColumns(expression).stream()
                .map(ExpressionColumn::getTableFilter)
                .distinct()
                .toList();
        return read.size() > 1
                || (read.size() == 1 && !translation.isLeaf(read.get(0).getTable()))
                || translation.dependencies.isUncertain(expression)
                || (scope.computesAnything()
                        && Tree.all(expression, Expression.class).stream().anyMatch(scope::computes));
    }

    /** Returns null for an expression whose structure is of no use. */
    private @Nullable RexNode structure(Expression node) {
        if (node instanceof ConditionAndOr || node instanceof ConditionAndOrN) {
            boolean and = Fields.get(node, "andOrType", Integer.class) == ConditionAndOr.AND;
            return algebra.call(
                    and ? Logic.AND : Logic.OR,
                    IntStream.range(0, node.getSubexpressionCount())
                            .mapToObj(i -> translate(node.getSubexpression(i)))
                            .toList());
        }
        if (node instanceof ConditionNot) {
            return algebra.call(Logic.NOT, translate(node.getSubexpression(0)));
        }
        if (node instanceof Comparison) {
            Relationship relationship = Relationships.of(node);
            return relationship == null
                    ? null
                    : compare(Tree.operand(node, "left"), relationship, Tree.operand(node, "right"));
        }
        if (node instanceof ExistsPredicate && translation.dependencies.isUncertain(node)) {
            return exists(Fields.get(node, "query", Query.class));
        }
        if (node instanceof Subquery subquery && translation.dependencies.isUncertain(node)) {
            return scalars.computeIfAbsent(subquery, key -> ScalarSubqueries.translate(subquery, scope, translation));
        }
        RexNode positive = positive(node);
        return positive != null && Fields.isSet(node, "not") ? algebra.call(Logic.NOT, positive) : positive;
    }

    /** Translates a predicate that has a negated form, as if it were not negated. */
    private @Nullable RexNode positive(Expression node) {
        if (node instanceof ConditionInQuery
                && translation.dependencies.isUncertain(Fields.get(node, "query", Query.class))) {
            return quantified(node);
        }
        if (Portable.isInList(node)) {
            return inList(Tree.operand(node, "left"), Fields.list(node, "valueList", Expression.class));
        }
        if (node instanceof BetweenPredicate && !Fields.isSet(node, "symmetric")) {
            RexNode lower = compare(Tree.operand(node, "a"), Relationship.LESS_OR_EQUAL, Tree.operand(node, "left"));
            RexNode upper = compare(Tree.operand(node, "left"), Relationship.LESS_OR_EQUAL, Tree.operand(node, "b"));
            return lower == null || upper == null ? null : algebra.call(Logic.AND, lower, upper);
        }
        if (node instanceof BooleanTest) {
            RexNode value = translate(Tree.operand(node, "left"));
            return Fields.find(node, "right") instanceof Boolean expected
                    ? algebra.call(Logic.IS_TRUE, expected ? value : algebra.call(Logic.NOT, value))
                    : algebra.call(Logic.IS_NULL, value);
        }
        if (node instanceof NullPredicate && isScalar(translation.text.type(Tree.operand(node, "left")))) {
            return algebra.call(Logic.IS_NULL, translate(Tree.operand(node, "left")));
        }
        return null;
    }

    private static boolean isScalar(TypeInfo type) {
        return type.getValueType() != Value.ROW && type.getValueType() != Value.UNKNOWN;
    }

    private @Nullable RexNode compare(Expression left, Relationship relationship, Expression right) {
        List<Expression> leftFields = fields(left);
        List<Expression> rightFields = fields(right);
        return leftFields.size() == rightFields.size()
                ? comparisons.rows(operands(leftFields), relationship, operands(rightFields))
                : null;
    }

    /** A list of constants stays whole, since H2 searches it faster than we could its disjuncts. */
    private @Nullable RexNode inList(Expression left, List<Expression> values) {
        if (left.getType().getValueType() >= Value.ARRAY
                || values.stream().allMatch(value -> Tree.outerColumns(value).isEmpty())) {
            return null;
        }
        List<Operand> sought = operands(List.of(left));
        return algebra.call(
                Logic.OR,
                values.stream()
                        .map(value -> comparisons.rows(sought, Relationship.EQUAL, operands(List.of(value))))
                        .toList());
    }

    private RexNode exists(Query query) {
        Expression limit = query.getFetch();
        boolean idleLimit = limit instanceof ValueExpression
                && !limit.isNullConstant()
                && limit.getValue(query.getSession()).getSignum() > 0
                && query.getOffset() == null
                && !query.isFetchPercent()
                && query instanceof Select;
        return algebra.exists(idleLimit ? translation.allRows(query, scope) : translation.query(query, scope));
    }

    /** {@code x < ALL (q)} is the negation of {@code x >= ANY (q)}, in three-valued logic too. */
    private RexNode quantified(Expression predicate) {
        Query query = Fields.get(predicate, "query", Query.class);
        Relationship relationship = Relationships.of(predicate);
        if (relationship == null || predicate.isWhenConditionOperand()) {
            throw new UnsupportedQueryException("The predicate " + predicate.getTraceSQL(), "Write it with EXISTS");
        }
        boolean all = Fields.isSet(predicate, "all");
        RelNode rows = translation.query(query, scope);
        Scope inner = new Scope(algebra, algebra.row(rows), Map.of(), scope);
        List<Operand> left =
                new ExpressionTranslation(translation, inner).operands(fields(Tree.operand(predicate, "left")));
        List<TypeInfo> types = translation.text.types(query);
        if (types.stream().anyMatch(type -> type.getValueType() >= Value.ARRAY)) {
            throw new UnsupportedQueryException("IN, ANY or ALL on arrays or nested rows", "Write it with EXISTS");
        }
        List<Operand> right = IntStream.range(0, types.size())
                .mapToObj(i -> new Operand(algebra.column(i), types.get(i)))
                .toList();
        RexNode condition = comparisons.quantified(
                left, all ? relationship.negate() : relationship, right, !all && relationship == Relationship.EQUAL);
        RexNode any = algebra.some(algebra.project(rows, inner.row(), List.of(condition)));
        return all ? algebra.call(Logic.NOT, any) : any;
    }

    /** Returns the fields of a row, or else the one value. */
    private static List<Expression> fields(Expression expression) {
        if (expression instanceof ExpressionList list && !list.isArray()) {
            return List.of(Fields.get(list, "list", Expression[].class));
        }
        if (expression instanceof ValueExpression && expression.getValue(null) instanceof ValueRow row) {
            return Arrays.stream(row.getList())
                    .<Expression>map(ValueExpression::get)
                    .toList();
        }
        return List.of(expression);
    }

    private List<Operand> operands(List<Expression> expressions) {
        return expressions.stream()
                .map(expression -> new Operand(translate(expression), translation.text.type(expression)))
                .toList();
    }
}
