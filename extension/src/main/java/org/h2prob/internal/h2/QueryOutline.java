package org.h2prob.internal.h2;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.value.DataType;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.tree.UncertainTable;

/**
 * What the command line wants to know of a query before it presents the result. Finding it reads no row.
 *
 * @param uncertainTables the names of those that it reads
 * @param showsProbability whether the select list has the probability column of one of them
 * @param distribution the column of which the answers give the distribution, or {@link #NONE}. It is the one numeric
 *     aggregate, and the answers that agree in the other columns exclude each other
 * @param limited whether it reads uncertain rows and ends in a limit
 * @param ordered whether it has an ORDER BY at its end
 */
public record QueryOutline(
        List<String> uncertainTables, boolean showsProbability, int distribution, boolean limited, boolean ordered) {
    /** The answers are no distribution. */
    public static final int NONE = -1;

    private static final QueryOutline UNKNOWN = new QueryOutline(List.of(), false, NONE, false, false);

    /** Returns the outline. It says nothing on a remote connection, or of a text that the functions would refuse. */
    public static QueryOutline of(Connection connection, String sql) {
        try {
            return Call.run(
                    connection,
                    call -> of(new QueryText(call.connection().session(), sql, new Value[0]), call.budget()));
        } catch (SQLException notOurs) {
            return UNKNOWN;
        }
    }

    private static QueryOutline of(QueryText text, Budget budget) {
        Query query = text.query();
        Dependencies dependencies = new Dependencies(text, budget);
        List<UncertainTable> tables = dependencies.tables().stream()
                .map(dependencies::uncertainTable)
                .filter(Objects::nonNull)
                .toList();
        List<Expression> columns = Tree.selected(query);
        boolean showsProbability = columns.stream()
                .anyMatch(column -> column.getNonAliasExpression() instanceof ExpressionColumn reference
                        && tables.stream().anyMatch(table -> table.probability().equals(reference.getColumn())));
        return new QueryOutline(
                tables.stream().map(table -> table.table().getName()).toList(),
                showsProbability,
                !tables.isEmpty() && query instanceof Select select ? distribution(select, columns) : NONE,
                !tables.isEmpty() && (query.getFetch() != null || query.getOffset() != null),
                query.hasOrder());
    }

    private static int distribution(Select select, List<Expression> columns) {
        int[] keys = (int[]) Fields.find(select, "groupIndex");
        boolean oneRowForEachKey = select.isGroupQuery()
                && !select.isWindowQuery()
                && (keys == null || Arrays.stream(keys).allMatch(key -> key < columns.size()));
        int[] aggregates = IntStream.range(0, columns.size())
                .filter(column -> !Tree.all(columns.get(column), DataAnalysisOperation.class)
                        .isEmpty())
                .toArray();
        return oneRowForEachKey
                        && aggregates.length == 1
                        && DataType.isNumericType(
                                columns.get(aggregates[0]).getType().getValueType())
                ? aggregates[0]
                : NONE;
    }
}
