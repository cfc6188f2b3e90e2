package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.expression.Expression;
import org.h2.expression.TypedValueExpression;
import org.h2.expression.aggregate.Aggregate;
import org.h2.expression.aggregate.AggregateType;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.util.HasSQL;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2prob.internal.h2.scalar.Average;
import org.h2prob.lineage.internal.query.Aggregation.Kind;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.AggregateFunction;
import org.h2prob.rules.internal.block.Operator;
import org.h2prob.rules.internal.block.Operator.Logic;
import org.jspecify.annotations.Nullable;

/**
 * Reduces H2's aggregates to COUNT, SUM, MIN and MAX of columns. AVG is a sum over a count, EVERY and ANY are the least
 * and the greatest truth value, and a FILTER makes the argument NULL.
 */
final class AggregateCalls {
    private final Translation translation;
    private final Algebra algebra;
    private final SelectStage rows;
    private final int keyCount;
    private final boolean readsDoubles;

    /** The columns to group: the keys, and then the arguments. */
    private final List<RexNode> columns;

    private final Map<String, Integer> argumentsByText = new HashMap<>();
    private final List<AggregateFunction> functions = new ArrayList<>();

    /** If only means are wanted, decimals are read as doubles, which are far cheaper to keep. */
    AggregateCalls(SelectStage rows, List<Expression> keys, boolean readsDoubles) {
        this.readsDoubles = readsDoubles;
        this.rows = rows;
        translation = rows.translation();
        algebra = translation.algebra;
        keyCount = keys.size();
        columns = new ArrayList<>(rows.translate(keys));
    }

    SelectStage rows() {
        return rows;
    }

    /** Returns the keys of each group, and then the functions that have been asked for. */
    RelNode plan() {
        return algebra.groupBy(rows.project(columns), keyCount, functions);
    }

    /** Returns an aggregate as an expression over the {@link #plan}. */
    RexNode translate(DataAnalysisOperation call) {
        Aggregate aggregate = supported(call);
        TypeInfo type = aggregate.getType();
        return switch (aggregate.getAggregateType()) {
            case COUNT_ALL, COUNT -> function(Kind.COUNT, aggregate, type);
            case SUM -> function(Kind.SUM, aggregate, type);
            case MIN, EVERY -> function(Kind.MIN, aggregate, type);
            case MAX, ANY -> function(Kind.MAX, aggregate, type);
            default ->
                algebra.call(
                        new Operator.Opaque(
                                new Average(type),
                                List.of("", " / ", ""),
                                List.of(0, 1),
                                translation.domains.type(type)),
                        function(Kind.SUM, aggregate, sumType(aggregate)),
                        function(Kind.COUNT, aggregate, TypeInfo.TYPE_BIGINT));
        };
    }

    static Aggregate supported(DataAnalysisOperation call) {
        Set<AggregateType> supported = EnumSet.of(
                AggregateType.COUNT_ALL,
                AggregateType.COUNT,
                AggregateType.SUM,
                AggregateType.AVG,
                AggregateType.MIN,
                AggregateType.MAX,
                AggregateType.EVERY,
                AggregateType.ANY);
        if (call instanceof Aggregate aggregate && supported.contains(aggregate.getAggregateType())) {
            return aggregate;
        }
        throw new UnsupportedQueryException(
                "The aggregate " + call.getTraceSQL(),
                "COUNT, SUM, AVG, MIN, MAX, EVERY and ANY are; PROB_SIMULATE takes any aggregate");
    }

    /** Asks H2 what type the sum of the same values would have. */
    private TypeInfo sumType(Aggregate average) {
        TypeInfo argument = translation.text.type(average.getSubexpression(0));
        Expression[] sample = {TypedValueExpression.get(ValueNull.INSTANCE, argument)};
        return new Aggregate(AggregateType.SUM, sample, average.getSelect(), false)
                .optimize(translation.text.session())
                .getType();
    }

    private RexNode function(Kind kind, Aggregate aggregate, TypeInfo type) {
        return algebra.column(keyCount + number(kind, aggregate, type));
    }

    /** Returns the position of a function of an aggregate's argument, and adds it if it is new. */
    int number(Kind kind, Aggregate aggregate, TypeInfo type) {
        AggregateFunction function = new AggregateFunction(
                kind, argument(aggregate), aggregate.isDistinct() && kind.isAdditive(), translation.domains.type(type));
        if (!functions.contains(function)) {
            functions.add(function);
        }
        return functions.indexOf(function);
    }

    private int argument(Aggregate aggregate) {
        Expression value = aggregate.getSubexpressionCount() == 0 ? null : aggregate.getSubexpression(0);
        Expression filter = aggregate.getFilterCondition();
        if (value == null && filter == null) {
            return Goal.NONE;
        }
        TypeInfo given = value == null ? TypeInfo.TYPE_BOOLEAN : translation.text.type(value);
        TypeInfo type = readAs(aggregate, given);
        return argumentsByText.computeIfAbsent(type.getValueType() + ":" + sql(value) + '\0' + sql(filter), text -> {
            RexNode node = value == null
                    ? algebra.call(Logic.AND)
                    : rows.translate(List.of(value)).get(0);
            node = type.getValueType() == given.getValueType() ? node : translation.convert(node, type);
            columns.add(
                    filter == null
                            ? node
                            : translation.guarded(
                                    rows.translate(List.of(filter)).get(0), node, type));
            return columns.size() - 1;
        });
    }

    private TypeInfo readAs(Aggregate aggregate, TypeInfo given) {
        AggregateType kind = aggregate.getAggregateType();
        if (kind == AggregateType.EVERY || kind == AggregateType.ANY) {
            return TypeInfo.TYPE_BOOLEAN;
        }
        boolean isDecimal = given.getValueType() == Value.NUMERIC || given.getValueType() == Value.DECFLOAT;
        return readsDoubles && isDecimal && !aggregate.isDistinct() ? TypeInfo.TYPE_DOUBLE : given;
    }

    private static String sql(@Nullable Expression expression) {
        return expression == null ? "" : expression.getSQL(HasSQL.DEFAULT_SQL_FLAGS);
    }
}
