package org.h2prob.internal.h2.translate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.h2.command.query.QueryOrderBy;
import org.h2.expression.Expression;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.analysis.Window;
import org.h2.expression.analysis.WindowFunction;
import org.h2.expression.analysis.WindowFunctionType;
import org.h2.result.SortOrder;
import org.h2.util.HasSQL;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.lineage.internal.query.Numbering;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.h2prob.rules.internal.algebra.Algebra;
import org.h2prob.rules.internal.block.RankFunction;

/** Translates the ranking windows of one SELECT. Each appends a column to the rows. */
final class Windows {
    private Windows() {}

    /**
     * Returns rows on which some expressions can be translated.
     *
     * @param selected the select list, by which a ROW_NUMBER breaks its ties
     */
    static SelectStage apply(SelectStage rows, List<Expression> above, List<Expression> selected) {
        List<Expression> tieBreakers =
                selected.stream().filter(column -> windowsIn(column).isEmpty()).toList();
        SelectStage stage = rows;
        Map<Expression, Integer> computed = new HashMap<>(rows.scope().computed());
        Map<String, Integer> byText = new HashMap<>();
        for (Expression expression : above) {
            for (DataAnalysisOperation window : windowsIn(expression)) {
                String text = window.getSQL(HasSQL.DEFAULT_SQL_FLAGS);
                if (!byText.containsKey(text)) {
                    stage = stage.with(rank(stage, window, tieBreakers));
                    byText.put(text, Algebra.width(stage.plan()) - 1);
                }
                computed.put(window, byText.get(text));
            }
        }
        return stage.with(stage.plan(), computed);
    }

    private static List<DataAnalysisOperation> windowsIn(Expression expression) {
        return Tree.own(expression, DataAnalysisOperation.class).stream()
                .filter(call -> call.getOverCondition() != null)
                .toList();
    }

    private static RelNode rank(SelectStage rows, DataAnalysisOperation call, List<Expression> tieBreakers) {
        Translation translation = rows.translation();
        RankFunction.Kind kind = kind(call);
        Window window = call.getOverCondition();
        int width = Algebra.width(rows.plan());
        List<Expression> read = new ArrayList<>();
        if (Fields.find(window, "partitionBy") != null) {
            read.addAll(Fields.list(window, "partitionBy", Expression.class));
        }
        List<Integer> partition =
                IntStream.range(width, width + read.size()).boxed().toList();
        List<Numbering.SortKey> order = new ArrayList<>();
        for (QueryOrderBy key : Objects.requireNonNullElse(window.getOrderBy(), List.<QueryOrderBy>of())) {
            order.add(translation.sortKey(width + read.size(), key.sortType));
            read.add(key.expression);
        }
        for (Expression column : kind == RankFunction.Kind.ROW_NUMBER ? tieBreakers : List.<Expression>of()) {
            order.add(translation.sortKey(width + read.size(), SortOrder.ASCENDING));
            read.add(column);
        }
        List<RexNode> columns = new ArrayList<>(translation.algebra.columns(width));
        columns.addAll(rows.translate(read));
        return translation.algebra.rank(
                rows.project(columns),
                new RankFunction(kind, partition, order, translation.domains.type(call.getType())));
    }

    private static RankFunction.Kind kind(DataAnalysisOperation call) {
        WindowFunctionType type =
                call instanceof WindowFunction ? Fields.get(call, "type", WindowFunctionType.class) : null;
        if (type == WindowFunctionType.ROW_NUMBER) {
            return RankFunction.Kind.ROW_NUMBER;
        }
        if (type == WindowFunctionType.RANK || type == WindowFunctionType.DENSE_RANK) {
            return type == WindowFunctionType.RANK ? RankFunction.Kind.RANK : RankFunction.Kind.DENSE_RANK;
        }
        throw new UnsupportedQueryException(
                "The window function " + call.getTraceSQL(),
                "ROW_NUMBER, RANK and DENSE_RANK are; PROB_SIMULATE takes any window");
    }
}
