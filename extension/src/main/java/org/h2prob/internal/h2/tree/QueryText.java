package org.h2prob.internal.h2.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.h2.command.Command;
import org.h2.command.CommandContainer;
import org.h2.command.Parser;
import org.h2.command.Prepared;
import org.h2.command.QueryScope;
import org.h2.command.query.Query;
import org.h2.engine.SessionLocal;
import org.h2.expression.Parameter;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.value.Value;
import org.h2prob.internal.Problem;
import org.jspecify.annotations.Nullable;

/** The caller's query as H2 has parsed it. Whatever else is parsed through this class shares its parameters. */
public final class QueryText {
    private final SessionLocal session;
    private final List<Parameter> parameters;
    private final Query query;
    private final boolean reusable;
    private final IdentityHashMap<Table, Query> bodies = new IdentityHashMap<>();

    /**
     * Parses a query with the caller's rights.
     *
     * <p>H2 folds the values of parameters into some expressions if it can see them, so it is shown them only where it
     * would itself parse again for each execution: a table function's columns may depend on them.
     */
    public QueryText(SessionLocal session, String sql, Value[] values) {
        TextLimits.check(sql);
        this.session = session;
        Query parsed = parseOne(new Parser(session), sql);
        parameters = List.copyOf(parsed.getParameters());
        // While H2 compiles a view it does not plan queries, which then cannot be run.
        reusable = !parsed.needRecompile() && !session.isParsingCreateView();
        if (parsed.needRecompile() && !parameters.isEmpty()) {
            bind(Arrays.copyOf(values, Math.min(values.length, parameters.size())));
            Parser parser = new Parser(session);
            parser.setSuppliedParameters(new ArrayList<>(parameters));
            parsed = parseOne(parser, sql);
        }
        query = parsed;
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

    public Query query() {
        return query;
    }

    /** Returns whether the parse holds for other values of the parameters. */
    public boolean isReusable() {
        return reusable;
    }

    public int parameterCount() {
        return parameters.size();
    }

    public void checkCount(Value[] values) {
        if (values.length != parameters.size()) {
            throw Problem.PARAMETER_COUNT.error("The query has " + parameters.size() + " parameter(s), and got "
                    + values.length + " value(s). Give one value for each parameter, after the other arguments");
        }
    }

    public void bind(Value[] values) {
        checkCount(values);
        for (int i = 0; i < values.length; i++) {
            parameters.get(i).setValue(values[i]);
        }
    }

    public void unbind() {
        parameters.forEach(parameter -> parameter.setValue(null));
    }

    /** Returns the query of a view, CTE or derived table, parsed from its text as H2 does to run it. */
    public Query body(QueryExpressionTable table) {
        return bodies.computeIfAbsent(table, key -> parseBody(table));
    }

    /** As {@link #body}, but a new tree each time. */
    public Query parseBody(QueryExpressionTable table) {
        return parse(Fields.get(table, "querySQL", String.class), table.getQueryScope());
    }

    /** Prepares SQL that H2 or we have written. Rights are not checked. Extra parameters follow the query's own. */
    public Query parse(String sql, @Nullable QueryScope scope, Parameter... extra) {
        ArrayList<Parameter> supplied = new ArrayList<>(parameters);
        supplied.addAll(List.of(extra));
        Parser parser = new Parser(session);
        parser.setRightsChecked(true);
        parser.setLiteralsChecked(true);
        parser.setQueryScope(scope);
        parser.setSuppliedParameters(supplied);
        try {
            return (Query) parser.prepare(sql);
        } finally {
            // H2 empties this cache only between statements, and one statement may make millions of calls.
            session.getViewIndexCache(true).clear();
        }
    }
}
