package org.h2prob.internal.h2.group;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.command.query.SelectUnion;
import org.h2.expression.Expression;
import org.h2.expression.Rownum;
import org.h2.expression.Subquery;
import org.h2.expression.Variable;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.function.RandFunction;
import org.h2.table.TableFilter;
import org.h2.util.HasSQL;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a SELECT whose result would mislead. H2 runs it on the world that has every row, so it lists all groups only if
 * no row can take a group away, and it computes whatever stands beside {@code PROB()} as if all rows were certain.
 */
public final class GroupChecks {
    private static final String ONE_WORLD = ", since H2 lists only the groups of the world that has every row";

    private GroupChecks() {}

    /** Checks what can be seen without knowing which tables are uncertain. */
    public static void checkShape(GroupedSelect grouped) {
        Select select = grouped.select;
        if (!select.isGroupQuery()) {
            throw grouped.refusal("needs a GROUP BY, or GROUP BY () for the probability that there is any row");
        }
        for (Object node : Tree.own(select, Object.class)) {
            if (node instanceof DataAnalysisOperation operation) {
                throw grouped.refusal("cannot stand beside " + operation.getSQL(HasSQL.TRACE_SQL_FLAGS)
                        + ", which H2 would compute as if every row were there");
            } else if (node instanceof TableFilter filter && filter.isJoinOuter()) {
                throw grouped.refusal("cannot be used with an outer join" + ONE_WORLD);
            }
        }
        List<String> assigned = RunningTree.assignedVariables(grouped.statement);
        for (Object node : grouped.sourceNodes()) {
            if (RunningTree.isBareCall(node)) {
                throw Problem.UNSUPPORTED.error(
                        "PROB() belongs in the select list, HAVING or ORDER BY, and its rows cannot"
                                + " come from another PROB(). To filter by it, write HAVING PROB() > 0.5");
            } else if (node instanceof RandFunction || node instanceof Rownum) {
                throw grouped.refusal("cannot be sure of groups that depend on " + ((Expression) node).getTraceSQL());
            } else if (node instanceof Variable variable && assigned.contains(variable.getName())) {
                throw grouped.refusal("cannot be sure of groups that depend on " + variable.getTraceSQL()
                        + ", which the statement assigns");
            }
        }
        if (!Tree.outerColumns(select).isEmpty()) {
            throw Problem.UNSUPPORTED.error("PROB() cannot be used in a subquery that reads the row around it."
                    + " Pass that row's values to the query as text: PROB('SELECT ... WHERE id = ?', t.id)");
        }
    }

    /**
     * Checks the parts that read uncertain rows.
     *
     * @param monotone whether the engine has found that more rows never take one of the query's answers away
     */
    public static void checkUncertainParts(GroupedSelect grouped, Dependencies dependencies, boolean monotone) {
        Set<Object> sourceNodes = Collections.newSetFromMap(new IdentityHashMap<>());
        sourceNodes.addAll(grouped.sourceNodes());
        for (Object node : RunningTree.all(grouped.select)) {
            if (!(node instanceof Query || node instanceof Subquery)
                    || node.equals(grouped.select)
                    || !dependencies.isUncertain(node)) {
                continue;
            } else if (!sourceNodes.contains(node)) {
                throw grouped.refusal(
                        "cannot stand beside a subquery over uncertain rows, which H2 would run as if every row were there");
            }
            String construct = construct(node);
            if (construct != null) {
                throw grouped.refusal("cannot be used with " + construct + " over uncertain rows" + ONE_WORLD);
            }
        }
        if (!monotone) {
            throw grouped.refusal("cannot be used with negation over uncertain rows" + ONE_WORLD);
        }
    }

    /** Returns what makes the rows of a query differ from a subset of those that it has in the full world. */
    private static @Nullable String construct(Object node) {
        if (!(node instanceof Query query)) {
            return "a subquery as a value";
        } else if (query.getFetch() != null
                || query.getOffset() != null
                || (query instanceof Select && Fields.find(query, "distinctExpressions") != null)) {
            return "a limit";
        } else if (query instanceof SelectUnion union && union.getUnionType() == SelectUnion.UnionType.EXCEPT) {
            return "EXCEPT";
        }
        return Tree.own(query, DataAnalysisOperation.class).isEmpty() ? null : "an aggregate or window";
    }
}
