package org.h2prob.internal.h2.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import org.h2.command.Command;
import org.h2.command.CommandContainer;
import org.h2.command.Parser;
import org.h2.command.Prepared;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Alias;
import org.h2.expression.Expression;
import org.h2.expression.Parameter;
import org.h2.expression.condition.BetweenPredicate;
import org.h2.expression.condition.Comparison;
import org.h2.expression.function.CastSpecification;
import org.h2.message.DbException;
import org.h2.table.CTE;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.internal.Problem;

/** The caller's query as H2 has parsed it. Whatever else is parsed through this class shares its parameters. */
public final class QueryText {
    private final SessionLocal session;
    private final String sql;
    private final List<Parameter> parameters;
    private final Query query;
    private final List<TypeInfo> parameterTypes;
    private final boolean seesValues;
    private final boolean castsToProbability;
    private final IdentityHashMap<Table, Query> bodies = new IdentityHashMap<>();
    private final IdentityHashMap<Table, Query> recursiveBodies = new IdentityHashMap<>();
    private Value[] values;
    private boolean reusable;
    private long parsedLength;

    /**
     * Parses a query with the caller's rights.
     *
     * <p>H2 folds the values of parameters into some expressions if it can see them, so it is shown them only where it
     * would itself parse again for each execution: for LIKE, and for a table function, whose columns may depend on them.
     */
    public QueryText(SessionLocal session, String sql, Value[] values) {
        castsToProbability = TextLimits.check(sql);
        this.session = session;
        this.sql = sql;
        this.values = values;
        parameterTypes = Arrays.stream(values).map(QueryText::widestType).toList();
        parsedLength = sql.length();
        Query parsed = parseOne(new Parser(session), sql);
        parameters = List.copyOf(parsed.getParameters());
        // While H2 compiles a view it does not plan queries, which then cannot be run.
        reusable = !parsed.needRecompile() && !session.isParsingCreateView();
        seesValues = parsed.needRecompile() && !parameters.isEmpty();
        if (seesValues) {
            bind(Arrays.copyOf(values, Math.min(values.length, parameters.size())));
            Parser parser = new Parser(session);
            parser.setSuppliedParameters(new ArrayList<>(parameters));
            parsed = parseOne(parser, sql);
        }
        query = parsed;
    }

    /** Returns a type that holds every value of the same kind, or UNKNOWN where that has parts or labels. */
    private static TypeInfo widestType(Value value) {
        int kind = value.getValueType();
        return kind >= Value.ARRAY || kind == Value.ENUM ? TypeInfo.TYPE_UNKNOWN : TypeInfo.getTypeInfo(kind);
    }

    private static Query parseOne(Parser parser, String sql) {
        Command command = parser.prepareCommand(sql);
        if (!(command instanceof CommandContainer)) {
            throw Problem.NOT_ONE_QUERY.error("The text has several statements. Give one query");
        }
        if (!(Fields.get(command, "prepared", Prepared.class) instanceof Query query)) {
            throw Problem.NOT_ONE_QUERY.error("The text is not a query. Give one SELECT, WITH, VALUES or TABLE");
        }
        // From now on it is cancelled with whichever statement is running.
        query.setCommand(null);
        return query;
    }

    public SessionLocal session() {
        return session;
    }

    public String sql() {
        return sql;
    }

    public Query query() {
        return query;
    }

    /** Returns the type of an expression. That of a parameter goes by the kind of its value, whatever H2 expects. */
    public TypeInfo type(Expression expression) {
        return expression.getNonAliasExpression() instanceof Parameter parameter
                        && parameter.getIndex() < parameterTypes.size()
                ? parameterTypes.get(parameter.getIndex())
                : expression.getType();
    }

    /** Returns the types of a query's columns. */
    public List<TypeInfo> types(Query part) {
        return Tree.selected(part).stream().map(this::type).toList();
    }

    /** Returns the number of characters parsed so far, with those of views. */
    public long parsedLength() {
        return parsedLength;
    }

    /** Returns whether the text has a cast to PROBABILITY in a select list. */
    boolean castsToProbability() {
        return castsToProbability;
    }

    /** Keeps the parse from serving another call. */
    public void useOnce() {
        reusable = false;
    }

    /** Returns whether the parse holds for other values of the parameters, of the same kinds. */
    public boolean isReusable() {
        return reusable;
    }

    public int parameterCount() {
        return parameters.size();
    }

    public void checkCount(Value[] given) {
        if (given.length != parameters.size()) {
            throw Problem.PARAMETER_COUNT.error("The query has " + parameters.size() + " parameter(s), and got "
                    + given.length + " value(s). Give one value for each parameter, after the other arguments");
        }
    }

    public void bind(Value[] given) {
        checkCount(given);
        values = given;
        for (int i = 0; i < given.length; i++) {
            parameters.get(i).setValue(given[i]);
        }
    }

    public void unbind() {
        values = new Value[0];
        parameters.forEach(parameter -> parameter.setValue(null));
    }

    /** Returns the query of a view, CTE or derived table, parsed from its text as H2 does to run it. */
    public Query body(QueryExpressionTable table) {
        return bodies.computeIfAbsent(table, key -> {
            parsedLength += sqlOf(table).length();
            return hidingValues(() -> parse(table));
        });
    }

    /**
     * As {@link #body}. H2 parses a recursion only when it runs it, and so with the values of the parameters in sight:
     * {@code km * ?} gets the type of the value there, and that of {@code km} anywhere else.
     */
    public Query recursiveBody(CTE cte) {
        return recursiveBodies.computeIfAbsent(cte, key -> {
            if (parameters.isEmpty() || !dependsOnValues(cte)) {
                return body(cte);
            }
            useOnce();
            bind(values);
            return parseWithValues(cte);
        });
    }

    private boolean dependsOnValues(CTE cte) {
        try {
            return Tree.all(body(cte), Expression.class).stream().anyMatch(QueryText::takesTypeOfParameter);
        } catch (DbException typeIsNeeded) {
            return true;
        }
    }

    private static boolean takesTypeOfParameter(Expression node) {
        boolean typedByItself = node instanceof Comparison
                || node instanceof BetweenPredicate
                || node instanceof CastSpecification
                || node instanceof Alias;
        return !typedByItself && Tree.parts(node).stream().anyMatch(Parameter.class::isInstance);
    }

    /** Returns a new tree for a recursion, which holds for the values now bound alone. */
    public Query parseWithValues(CTE cte) {
        try {
            return parse(cte);
        } finally {
            forgetViewIndexes();
        }
    }

    /** Has H2 resolve and plan a query that we have put together. */
    public void plan(Select select) {
        if (seesValues) {
            prepare(select);
            forgetViewIndexes();
        } else {
            hidingValues(() -> prepare(select));
        }
    }

    private Query prepare(Select select) {
        select.setParameterList(new ArrayList<>(parameters));
        select.init();
        select.prepare();
        return select;
    }

    /** What H2 prepares with a value in sight, such as an index range for {@code LIKE ?}, is wrong for the next. */
    private Query hidingValues(Supplier<Query> preparation) {
        List<Parameter> bound =
                parameters.stream().filter(Parameter::isValueSet).toList();
        bound.forEach(parameter -> parameter.setValue(null));
        try {
            return preparation.get();
        } finally {
            bound.forEach(parameter -> parameter.setValue(values[parameter.getIndex()]));
            forgetViewIndexes();
        }
    }

    /** Rights are not checked here, but for all tables at each call. */
    private Query parse(QueryExpressionTable table) {
        Parser parser = new Parser(session);
        parser.setRightsChecked(true);
        parser.setLiteralsChecked(true);
        parser.setQueryScope(table.getQueryScope());
        parser.setSuppliedParameters(new ArrayList<>(parameters));
        return (Query) parser.prepare(sqlOf(table));
    }

    private static String sqlOf(QueryExpressionTable table) {
        return Fields.get(table, "querySQL", String.class);
    }

    /** H2 empties this cache only between statements, and one statement may make millions of calls. */
    private void forgetViewIndexes() {
        session.getViewIndexCache(true).clear();
    }
}
