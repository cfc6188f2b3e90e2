package org.h2prob.internal.h2.group;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.command.Parser;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Alias;
import org.h2.expression.BinaryOperation;
import org.h2.expression.Expression;
import org.h2.expression.Parameter;
import org.h2.expression.ValueExpression;
import org.h2.expression.condition.ConditionLocalAndGlobal;
import org.h2.expression.function.CastSpecification;
import org.h2.message.DbException;
import org.h2.table.CTE;
import org.h2.table.Column;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.TableView;
import org.h2.util.HasSQL;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.jspecify.annotations.Nullable;

/**
 * Writes the query whose answers are the groups of a running SELECT.
 *
 * <pre>
 * SELECT UPPER(bird), PROB() FROM sighting WHERE site / 3e0 = 1 GROUP BY bird HAVING PROB() &gt; 0.5
 * SELECT bird FROM sighting WHERE site / CAST(3 AS DECFLOAT(1)) = 1
 * </pre>
 *
 * <p>The text has to mean just what the running tree means, and H2's own text does not always. It writes {@code 3e0} as
 * a number of 100,000 digits, which divides differently. And in {@code site * ?} it converts the parameter to the type of
 * {@code site}, unless it has seen the value, as when it prepares a statement again after DDL. So such constants and
 * parameters get a cast.
 */
final class GroupQuery {
    private static final int EXACT = HasSQL.DEFAULT_SQL_FLAGS;

    private final GroupedSelect grouped;
    private final SessionLocal session;

    /**
     * An operation on a parameter, with the type that H2 has given it.
     *
     * @param quotientType the whole type of a quotient, whose digits depend on it
     */
    private record Operation(
            int parameter,
            Class<?> kind,
            int valueType,
            @Nullable TypeInfo quotientType) {}

    GroupQuery(GroupedSelect grouped) {
        this.grouped = grouped;
        session = grouped.select.getSession();
    }

    /** Returns the query of the keys, for these values of the parameters. */
    QueryText exact(Value[] values) {
        IdentityHashMap<Object, Object> casts = new IdentityHashMap<>();
        List<Object> nodes = grouped.sourceNodes();
        for (Object node : nodes) {
            if (node instanceof ValueExpression constant && !keepsItsType(constant)) {
                casts.put(constant, new CastSpecification(constant, constant.getType()));
            }
        }
        QueryText text = parse(casts, values);
        Set<Operation> running = operations(nodes);
        if (running.isEmpty() || operations(text).containsAll(running)) {
            return text;
        }
        for (Object node : nodes) {
            for (Parameter parameter : parametersOf(node)) {
                casts.put(parameter, new CastSpecification(parameter, values[parameter.getIndex()].getType()));
            }
        }
        text = parse(casts, values);
        if (!operations(text).containsAll(running)) {
            throw grouped.refusal("cannot be sure which type H2 has given to a parameter without a CAST");
        }
        return text;
    }

    private boolean keepsItsType(ValueExpression constant) {
        int valueType = constant.getType().getValueType();
        return valueType == Value.INTEGER
                || valueType == Value.VARCHAR
                || constant.isNullConstant()
                || new Parser(session)
                        .parseExpression(constant.getSQL(EXACT))
                        .optimize(session)
                        .getType()
                        .equals(constant.getType());
    }

    private QueryText parse(IdentityHashMap<Object, Object> casts, Value[] values) {
        String sql;
        Runnable undo = Tree.replace(grouped.select, casts);
        try {
            sql = write(grouped.keys, EXACT);
        } finally {
            undo.run();
        }
        try {
            return new QueryText(session, sql, values);
        } catch (DbException e) {
            // H2 leaves out the parentheses of (EXISTS (...)) IN (...), for one.
            if (e.getErrorCode() == ErrorCode.SYNTAX_ERROR_1 || e.getErrorCode() == ErrorCode.SYNTAX_ERROR_2) {
                throw Problem.UNSUPPORTED.error(
                        "PROB() cannot be used in this statement, which H2 does not write back as valid SQL."
                                + " Give PROB_ANSWERS the query as text, without PROB() and GROUP BY");
            }
            throw e;
        }
    }

    private Set<Operation> operations(QueryText text) {
        return operations(RunningTree.all(text.query()));
    }

    private static Set<Operation> operations(List<Object> nodes) {
        Set<Operation> operations = new HashSet<>();
        for (Object node : nodes) {
            for (Parameter parameter : parametersOf(node)) {
                TypeInfo type = ((Expression) node).getType();
                boolean divides = node instanceof BinaryOperation binary
                        && binary.getOperationType() == BinaryOperation.OpType.DIVIDE;
                operations.add(new Operation(
                        parameter.getIndex(), node.getClass(), type.getValueType(), divides ? type : null));
            }
        }
        return operations;
    }

    /** Returns the operands that are parameters, with or without a cast, of a node whose type may depend on theirs. */
    private static List<Parameter> parametersOf(Object node) {
        if (!(node instanceof Expression operation)
                || node instanceof CastSpecification
                || node instanceof Alias
                || operation.getType() == null
                || operation.getType().getValueType() == Value.BOOLEAN) {
            return List.of();
        }
        return Tree.parts(node).stream()
                .map(part -> part instanceof CastSpecification cast ? cast.getSubexpression(0) : part)
                .filter(Parameter.class::isInstance)
                .map(Parameter.class::cast)
                .toList();
    }

    /** Returns the query with these columns, as H2 writes it. */
    String write(List<Expression> columns, int flags) {
        Select select = grouped.select;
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

    static String list(List<Expression> expressions, int flags) {
        return Expression.writeExpressions(new StringBuilder(), expressions, flags)
                .toString();
    }

    /** The CTEs that the SELECT reads may be declared anywhere above it, so they are declared again, each after its own. */
    private String withClause(int flags) {
        Set<String> declarations = new LinkedHashSet<>();
        boolean recursive = false;
        for (Object source : grouped.sources()) {
            recursive |= declare(source, flags, new ArrayList<>(), declarations);
        }
        return declarations.isEmpty()
                ? ""
                : (recursive ? "WITH RECURSIVE " : "WITH ") + String.join(", ", declarations) + " ";
    }

    /**
     * Adds the declarations of the CTEs that a node reads, and returns whether any is recursive.
     *
     * @param inText those that a WITH inside the written text declares. H2 never ends planning a recursion that is declared twice
     */
    private static boolean declare(Object root, int flags, List<Table> inText, Set<String> declarations) {
        for (Query query : Tree.all(root, Query.class)) {
            if (Fields.find(query, "withClause") instanceof Map<?, ?> with) {
                with.values().forEach(cte -> inText.add((Table) cte));
            }
        }
        boolean recursive = false;
        for (TableFilter filter : Tree.all(root, TableFilter.class)) {
            if (filter.getTable() instanceof QueryExpressionTable table && !(table instanceof TableView)) {
                recursive |= declare(table.getQuery(), flags, inText, declarations);
            }
            if (filter.getTable() instanceof CTE cte && inText.stream().noneMatch(own -> Tree.same(cte, own))) {
                recursive |= cte.isRecursive();
                StringBuilder declaration =
                        cte.getSQL(new StringBuilder(), flags).append('(');
                declarations.add(
                        Column.writeColumns(declaration, cte.getColumns(), flags) + ") AS (" + cte.getQuerySQL() + ")");
            }
        }
        return recursive;
    }
}
