package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.BinaryOperation;
import org.h2.expression.Expression;
import org.h2.expression.UnaryOperation;
import org.h2.expression.ValueExpression;
import org.h2.expression.aggregate.Aggregate;
import org.h2.expression.aggregate.AggregateType;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.function.CastSpecification;
import org.h2.expression.function.CoalesceFunction;
import org.h2.value.DataType;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.h2.scalar.Meaning;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.values.Domain;
import org.h2prob.lineage.internal.query.Aggregation.Kind;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Statistic;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Translates an aggregate query for PROB_EXPECTED and PROB_STDDEV. The plan has the query's columns that read no
 * aggregate, then the factors of the linear combinations among the others, and last the aggregates themselves.
 *
 * <pre>
 * SELECT town, 2 * SUM(amount) - COUNT(*) FROM claim GROUP BY town
 * SELECT town, 2, -1, SUM(amount), COUNT(*) FROM claim GROUP BY town
 * </pre>
 */
public final class StatisticsTranslation {
    private final Translation translation;
    private final Algebra algebra;
    private final List<@Nullable Statistic> statistics = new ArrayList<>();
    private final List<RexNode> columns = new ArrayList<>();
    private final List<TypeInfo> types = new ArrayList<>();
    private final AggregateCalls calls;
    private final RelNode plan;

    /** An aggregate, or 1 if that is null, times some expressions and divided by others. */
    private record Product(
            @Nullable Aggregate aggregate, boolean isNegated, List<Expression> times, List<Expression> over) {
        Product negated() {
            return new Product(aggregate, !isNegated, times, over);
        }

        Product scaled(Expression factor, boolean divides) {
            List<Expression> more = Stream.concat((divides ? over : times).stream(), Stream.of(factor))
                    .toList();
            return new Product(aggregate, isNegated, divides ? times : more, divides ? more : over);
        }
    }

    public StatisticsTranslation(Translation translation) {
        this.translation = translation;
        algebra = translation.algebra;
        Select select = aggregateQuery(translation.text.query());
        List<Expression> selected = Tree.selected(select);
        Grouping grouping = new Grouping(select, selected);
        calls = new AggregateCalls(new SelectTranslation(translation, select, null).rows(), grouping.keys(), true);
        // The aggregates are all named first, since the other columns are translated on the rows that they end up in.
        List<List<Product>> linear = new ArrayList<>();
        for (Expression column : selected) {
            linear.add(readsAggregate(column) ? analyse(column.getNonAliasExpression()) : List.of());
        }
        SelectStage groups = grouping.withKeys(calls);
        for (Expression column : selected) {
            if (!readsAggregate(column)) {
                add(groups.translate(List.of(certain(column))).get(0), translation.text.type(column));
            }
        }
        for (int i = 0; i < selected.size(); i++) {
            statistics.add(readsAggregate(selected.get(i)) ? statistic(selected.get(i), linear.get(i), groups) : null);
        }
        List<RexNode> all = algebra.columns(Algebra.width(groups.plan()));
        plan = groups.project(Stream.concat(
                        columns.stream(), all.stream().skip(grouping.keys().size()))
                .toList());
    }

    /** Returns whether a column of a query is one of those that get a mean. */
    public static boolean readsAggregate(Expression column) {
        return !Tree.own(column, DataAnalysisOperation.class).isEmpty();
    }

    private static Select aggregateQuery(Query query) {
        String outside =
                "Leave it out, and apply it outside to the rows of means; or use PROB_ANSWERS or PROB_SIMULATE";
        if (!(query instanceof Select select)
                || Tree.selected(select).stream().noneMatch(StatisticsTranslation::readsAggregate)) {
            throw new UnsupportedQueryException(
                    "The mean of a query that selects no aggregate",
                    "Give a SELECT with COUNT, SUM, AVG, MIN or MAX in its own select list, as in SELECT MAX(x) FROM (query)");
        }
        if (Fields.get(select, "havingIndex", Integer.class) >= 0) {
            throw new UnsupportedQueryException("The mean of a query with HAVING", outside);
        }
        if (Cuts.isLimited(select) || select.isAnyDistinct()) {
            throw new UnsupportedQueryException(
                    "The mean of a query with " + (select.isAnyDistinct() ? "DISTINCT" : "LIMIT or OFFSET"), outside);
        }
        if (select.isWindowQuery() || Fields.get(select, "qualifyIndex", Integer.class) >= 0) {
            throw new UnsupportedQueryException("The mean of a query with a window or QUALIFY", outside);
        }
        return select;
    }

    /** Returns the terms of a linear combination, or none for a bare MIN, MAX or AVG. */
    private List<Product> analyse(Expression column) {
        if (column instanceof DataAnalysisOperation call && !isAdditive(call)) {
            function(AggregateCalls.supported(call));
            return List.of();
        }
        List<Product> products = products(column, column);
        products.stream().map(Product::aggregate).filter(Objects::nonNull).forEach(this::function);
        return products;
    }

    private static boolean isAdditive(DataAnalysisOperation call) {
        AggregateType type = AggregateCalls.supported(call).getAggregateType();
        return type == AggregateType.COUNT_ALL || type == AggregateType.COUNT || type == AggregateType.SUM;
    }

    private List<Product> products(Expression aliased, Expression whole) {
        Expression node = aliased.getNonAliasExpression();
        if (!readsAggregate(node)) {
            return List.of(new Product(null, false, List.of(certain(node)), List.of()));
        }
        if (node instanceof Aggregate aggregate && isAdditive(aggregate)) {
            return List.of(new Product(aggregate, false, List.of(), List.of()));
        }
        boolean isNumber = DataType.isNumericType(node.getType().getValueType());
        if (isNumber && node instanceof UnaryOperation) {
            return products(node.getSubexpression(0), whole).stream()
                    .map(Product::negated)
                    .toList();
        }
        if (isNumber && (isLosslessCast(node) || isZeroIfNull(node))) {
            return products(node.getSubexpression(0), whole);
        }
        if (isNumber && node instanceof BinaryOperation operation) {
            Expression left = node.getSubexpression(0);
            Expression right = node.getSubexpression(1);
            BinaryOperation.OpType type = operation.getOperationType();
            boolean divides = type == BinaryOperation.OpType.DIVIDE;
            if (type == BinaryOperation.OpType.PLUS || type == BinaryOperation.OpType.MINUS) {
                return Stream.concat(
                                products(left, whole).stream(),
                                products(right, whole).stream()
                                        .map(term -> type == BinaryOperation.OpType.MINUS ? term.negated() : term))
                        .toList();
            }
            if (!readsAggregate(right)
                    && !(divides && Domain.isInteger(node.getType().getValueType()))) {
                return products(left, whole).stream()
                        .map(term -> term.scaled(certain(right), divides))
                        .toList();
            }
            if (!readsAggregate(left) && !divides) {
                return products(right, whole).stream()
                        .map(term -> term.scaled(certain(left), false))
                        .toList();
            }
        }
        throw new UnsupportedQueryException(
                "The mean of " + whole.getTraceSQL(),
                "It is neither a bare aggregate nor a linear combination of counts and sums, in which a quotient of"
                        + " integers does not count. Apply it outside to the means, or use PROB_SIMULATE");
    }

    private static boolean isLosslessCast(Expression node) {
        if (!(node instanceof CastSpecification)) {
            return false;
        }
        TypeInfo from = node.getSubexpression(0).getType();
        int to = node.getType().getValueType();
        boolean isExact = Domain.isInteger(from.getValueType()) || from.getValueType() == Value.NUMERIC;
        return to == Value.DOUBLE
                || (isExact
                        && to != Value.REAL
                        && to != Value.DECFLOAT
                        && node.getType().getScale() >= from.getScale());
    }

    /** A bare SUM counts as 0 where it is NULL anyway. */
    private static boolean isZeroIfNull(Expression node) {
        return node instanceof CoalesceFunction function
                && function.getName().equals("COALESCE")
                && node.getSubexpressionCount() == 2
                && node.getSubexpression(0) instanceof Aggregate
                && node.getSubexpression(1) instanceof ValueExpression zero
                && !zero.isNullConstant()
                && zero.getValue(null).getSignum() == 0;
    }

    private Expression certain(Expression expression) {
        if (translation.dependencies.isUncertain(expression)) {
            throw new UnsupportedQueryException(
                    "A mean beside " + expression.getTraceSQL() + ", which depends on the world,",
                    "Move it under an aggregate or into the FROM clause, or use PROB_SIMULATE");
        }
        return expression;
    }

    private int function(Aggregate aggregate) {
        AggregateType type = aggregate.getAggregateType();
        boolean counts = type == AggregateType.COUNT_ALL || type == AggregateType.COUNT;
        int valueType = aggregate.getType().getValueType();
        if (!DataType.isNumericType(valueType) && valueType != Value.BOOLEAN) {
            throw new UnsupportedQueryException(
                    "The mean of " + aggregate.getTraceSQL() + ", which is no number,",
                    "Turn its argument into a number, or get its distribution from PROB_ANSWERS");
        }
        Kind kind =
                switch (type) {
                    case MIN, EVERY -> Kind.MIN;
                    case MAX, ANY -> Kind.MAX;
                    default -> counts ? Kind.COUNT : Kind.SUM;
                };
        return calls.number(kind, aggregate, counts ? TypeInfo.TYPE_BIGINT : TypeInfo.TYPE_DOUBLE);
    }

    private Statistic statistic(Expression column, List<Product> products, SelectStage groups) {
        if (products.isEmpty()) {
            Aggregate bare = (Aggregate) column.getNonAliasExpression();
            return bare.getAggregateType() == AggregateType.AVG
                    ? new Statistic.Mean(function(bare))
                    : new Statistic.Extreme(function(bare));
        }
        List<Statistic.Multiple> multiples = new ArrayList<>();
        for (Product product : products) {
            Aggregate aggregate = product.aggregate;
            multiples.add(new Statistic.Multiple(aggregate == null ? Goal.NONE : function(aggregate), columns.size()));
            List<RexNode> operands = new ArrayList<>(List.of(translation.number(product.isNegated ? -1 : 1)));
            operands.addAll(groups.translate(product.times));
            operands.addAll(groups.translate(product.over));
            List<String> texts = new ArrayList<>(List.of(""));
            texts.addAll(Collections.nCopies(product.times.size(), " * "));
            texts.addAll(Collections.nCopies(product.over.size(), " / "));
            texts.add("");
            Operator quotient = new Operator.Opaque(
                    new Meaning.Quotient(1 + product.times.size()),
                    texts,
                    IntStream.range(0, operands.size()).boxed().toList(),
                    translation.domains.type(TypeInfo.TYPE_DOUBLE));
            add(algebra.call(quotient, operands), TypeInfo.TYPE_DOUBLE);
        }
        return new Statistic.Linear(multiples);
    }

    private void add(RexNode column, TypeInfo type) {
        columns.add(column);
        types.add(type);
    }

    public RelNode plan() {
        return plan;
    }

    /** Returns the types of the plan's columns before the aggregates. */
    public List<TypeInfo> types() {
        return types;
    }

    /** Returns what each column of the query is, or null for one that is among the first of the plan. */
    public List<@Nullable Statistic> statistics() {
        return statistics;
    }
}
