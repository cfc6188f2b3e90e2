package org.h2prob.internal.h2.group;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.command.Prepared;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.Parameter;
import org.h2.expression.analysis.DataAnalysisOperation;
import org.h2.expression.condition.ConditionLocalAndGlobal;
import org.h2.table.CTE;
import org.h2.table.Column;
import org.h2.table.QueryExpressionTable;
import org.h2.table.TableFilter;
import org.h2.table.TableView;
import org.h2.util.HasSQL;
import org.h2.value.Value;
import org.h2.value.ValueNull;
import org.h2.value.ValueRow;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.Tree;

/**
 * A SELECT of the running statement that calls {@code PROB()}, and the query whose answers are its groups.
 *
 * <pre>
 * SELECT UPPER(bird), PROB() FROM sighting WHERE site = 2 GROUP BY bird HAVING PROB() &gt; 0.5
 * SELECT bird FROM sighting WHERE site = 2
 * </pre>
 */
public final class GroupedSelect {
    private static final int EXACT = HasSQL.DEFAULT_SQL_FLAGS;

    final Select select;
    final List<Expression> keys;

    private final List<Parameter> parameters = new ArrayList<>();
    private final CurrentGroup current;

    private GroupedSelect(Select select, Prepared statement) {
        this.select = select;
        int[] positions = (int[]) Fields.find(select, "groupIndex");
        this.keys = Arrays.stream(positions == null ? new int[0] : positions)
                .mapToObj(position -> select.getExpressions().get(position).getNonAliasExpression())
                .toList();
        this.current = new CurrentGroup(select, keys);
        if (statement.getParameters() != null) {
            parameters.addAll(statement.getParameters());
        }
        // To a derived table H2 adds parameters of its own, for the conditions that it pushes in from outside.
        if (select.getParameters() != null) {
            parameters.addAll(select.getParameters());
        }
    }

    /** Returns every SELECT of the session's running statement that calls {@code PROB()}. There is at least one. */
    public static List<GroupedSelect> inStatement(SessionLocal session) {
        List<GroupedSelect> found = new ArrayList<>();
        if (RunningTree.of(session) instanceof Prepared statement) {
            for (Object node : RunningTree.all(statement)) {
                if (node instanceof Select select && RunningTree.hasBareCall(select)) {
                    found.add(new GroupedSelect(select, statement));
                } else if (node instanceof Prepared && RunningTree.hasBareCall(node)) {
                    throw misplaced();
                }
            }
        }
        if (found.isEmpty()) {
            throw misplaced();
        }
        return found;
    }

    private static Problem.Raised misplaced() {
        return Problem.UNSUPPORTED.error("PROB() with no argument needs a SELECT with GROUP BY around it, and no lazy"
                + " execution. Anywhere else, give it the query as text: PROB('SELECT ...')");
    }

    /** Returns whether H2 may be at one of this SELECT's groups. */
    public boolean mayBeCalling() {
        return current.exists();
    }

    /** Returns the key of the group that H2 is at. */
    public ValueRow currentKey() {
        ValueRow key = current.key();
        if (key == null) {
            throw refusal("cannot tell which group H2 is at in this statement");
        }
        return key;
    }

    /** Says that the SELECT has started again with other {@link #values}. */
    public void restarted() {
        current.forget();
    }

    /** Returns the query whose answers are the keys of the groups. With no key, it has one constant column. */
    public String sql() {
        return sql(keys, EXACT);
    }

    /** Returns whether there is a key, and not just the one group of {@code GROUP BY ()}. */
    public boolean hasKey() {
        return !keys.isEmpty();
    }

    /** Returns the values of an answer as H2 has them in a key. An ENUM comes as its label, which sorts differently. */
    public Value[] typed(Value[] answer) {
        Value[] key = answer.clone();
        for (int i = 0; i < key.length; i++) {
            if (keys.get(i).getType().getValueType() == Value.ENUM) {
                key[i] = key[i].convertTo(keys.get(i).getType(), select.getSession());
            }
        }
        return key;
    }

    /** Returns the values of {@code ?1}, {@code ?2} and so on as they are now. There may be more than the query has. */
    public Value[] values() {
        Value[] values = new Value
                [parameters.stream()
                                .filter(Objects::nonNull)
                                .mapToInt(Parameter::getIndex)
                                .max()
                                .orElse(-1)
                        + 1];
        Arrays.fill(values, ValueNull.INSTANCE);
        for (Parameter parameter : parameters) {
            if (parameter != null && parameter.isValueSet()) {
                values[parameter.getIndex()] = parameter.getParamValue();
            }
        }
        return values;
    }

    private String sql(List<Expression> columns, int flags) {
        StringBuilder sql = new StringBuilder(withClause(flags)).append("SELECT ");
        sql.append(columns.isEmpty() ? "1" : list(columns, flags)).append(" FROM ");
        boolean joined = false;
        for (TableFilter filter = select.getTopTableFilter();
                filter != null;
                filter = filter.getJoin(), joined = true) {
            filter.getPlanSQL(sql.append(joined ? " " : ""), joined, flags);
        }
        if (select.getCondition() != null) {
            sql.append(conjuncts(select.getCondition())
                    .map(part -> part.getSQL(flags))
                    .collect(Collectors.joining(" AND ", " WHERE ", "")));
        }
        return sql.toString();
    }

    /** H2 has an AND of its own for the conditions that it pushes in from outside, which only it can read. */
    private static Stream<Expression> conjuncts(Expression condition) {
        return condition instanceof ConditionLocalAndGlobal
                ? IntStream.range(0, condition.getSubexpressionCount()).mapToObj(condition::getSubexpression)
                : Stream.of(condition);
    }

    private static String list(List<Expression> expressions, int flags) {
        return Expression.writeExpressions(new StringBuilder(), expressions, flags)
                .toString();
    }

    /** The CTEs that the SELECT reads may be declared anywhere above it, so they are declared again, each after its own. */
    private String withClause(int flags) {
        Set<String> declarations = new LinkedHashSet<>();
        Deque<Object> sources = new ArrayDeque<>(keys);
        sources.addAll(Fields.list(select, "filters", TableFilter.class));
        if (select.getCondition() != null) {
            sources.add(select.getCondition());
        }
        boolean recursive = false;
        for (Object source : sources) {
            recursive |= declare(source, flags, declarations);
        }
        return declarations.isEmpty()
                ? ""
                : (recursive ? "WITH RECURSIVE " : "WITH ") + String.join(", ", declarations) + " ";
    }

    /** Adds the declarations of the CTEs below a node, and returns whether any is recursive. */
    private static boolean declare(Object root, int flags, Set<String> declarations) {
        boolean recursive = false;
        for (TableFilter filter : Tree.all(root, TableFilter.class)) {
            if (filter.getTable() instanceof QueryExpressionTable table && !(table instanceof TableView)) {
                recursive |= declare(table.getQuery(), flags, declarations);
            }
            if (filter.getTable() instanceof CTE cte) {
                recursive |= cte.isRecursive();
                StringBuilder declaration =
                        cte.getSQL(new StringBuilder(), flags).append('(');
                declarations.add(
                        Column.writeColumns(declaration, cte.getColumns(), flags) + ") AS (" + cte.getQuerySQL() + ")");
            }
        }
        return recursive;
    }

    /** Returns the error for a statement of which {@code PROB()} must say this, with the call to write instead. */
    public Problem.Raised refusal(String predicate) {
        List<Expression> columns = new ArrayList<>(keys);
        if (!select.isGroupQuery()) {
            select.getExpressions().stream()
                    .limit(select.getColumnCount())
                    .map(Expression::getNonAliasExpression)
                    .forEach(columns::add);
        }
        List<Expression> aggregates = RunningTree.own(select).stream()
                .filter(node -> node instanceof DataAnalysisOperation operation && operation.isAggregate())
                .map(Expression.class::cast)
                .toList();
        columns.addAll(aggregates);
        columns.removeIf(RunningTree::hasBareCall);
        int flags = HasSQL.QUOTE_ONLY_WHEN_REQUIRED;
        String instead =
                sql(columns, flags) + (aggregates.isEmpty() || keys.isEmpty() ? "" : " GROUP BY " + list(keys, flags));
        return Problem.UNSUPPORTED.error("PROB() " + predicate + ". Write SELECT * FROM PROB_ANSWERS($$"
                + instead.replaceAll("\\s*\\n\\s*", " ") + "$$)");
    }
}
