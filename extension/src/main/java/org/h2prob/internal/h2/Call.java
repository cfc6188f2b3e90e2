package org.h2prob.internal.h2;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.h2.engine.SessionLocal;
import org.h2.message.DbException;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.read.Facts;
import org.h2prob.internal.h2.read.H2Database;
import org.h2prob.internal.h2.read.Simulation;
import org.h2prob.lineage.internal.Settings;
import org.jspecify.annotations.Nullable;

/**
 * One call of a SQL function or of the Java API. It reads one snapshot, within one budget, until it is cancelled.
 *
 * <pre>{@code
 * Call.run(connection, call -> {
 *     BoundQuery query = call.bind("SELECT 1 FROM sighting WHERE site = ?", values);
 *     return query.inference().value(query.prepared());
 * });
 * }</pre>
 */
public final class Call {
    private static final int MAX_DEPTH = 16;

    private final EmbeddedConnection connection;
    private final SessionState state;
    private final boolean columnList;
    private final Budget budget;
    private final Facts facts;
    private final CallPlans plans;
    private final CallSnapshot snapshot;
    private final List<Runnable> cleanUps = new ArrayList<>(2);

    /** H2 reports a cancellation once, and every working thread has to learn of it. */
    private volatile @Nullable DbException cancelled;

    private Call(EmbeddedConnection connection, SessionState state, boolean columnList) {
        this.connection = connection;
        this.state = state;
        this.columnList = columnList;
        // The columns are wanted when a view is compiled too, which no limit of a session may prevent.
        budget = columnList
                ? Budget.of(Long.MAX_VALUE, 1, this::checkCancelled)
                : Budget.of(state.variables().maxMemory(), state.variables().threads(), this::checkCancelled);
        facts = new Facts(connection.session(), budget);
        plans = new CallPlans(state, columnList, budget);
        snapshot = new CallSnapshot(state);
    }

    /** Does some work as one call, and turns its failures into SQL's. The work may be run more than once. */
    public static <T extends @Nullable Object> T run(Connection connection, Function<Call, T> work)
            throws SQLException {
        EmbeddedConnection embedded = EmbeddedConnection.of(connection);
        SessionLocal session = embedded.session();
        try {
            boolean columnList = embedded.isColumnList();
            if (columnList || (session.isLockedByCurrentThread() && session.getCurrentCommand() != null)) {
                return runInStatement(embedded, columnList, work);
            }
            OwnStatement statement = new OwnStatement(session);
            try (statement) {
                SessionState.of(session).stopOnInterrupt();
                return runInStatement(embedded, false, work);
            }
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
            throw Failures.translate(e);
        }
    }

    /**
     * As {@link #run}, for a table function, whose rows are made once in a statement however often H2 asks.
     *
     * @param arguments the function's name and its arguments before the values
     */
    public static ResultSet rows(
            Connection connection, Function<Call, ResultTable> work, Value[] values, @Nullable Object... arguments)
            throws SQLException {
        return run(
                        connection,
                        call -> call.columnList
                                ? work.apply(call)
                                : call.once(StatementResults.key(arguments, values), work))
                .done();
    }

    private ResultTable once(List<?> key, Function<Call, ResultTable> work) {
        ResultTable result = state.results.get(key);
        if (result == null) {
            result = work.apply(this);
            if (!snapshot.wasReplaced()) {
                state.results.put(key, result, connection.session().getCurrentCommand());
            }
        }
        return result;
    }

    private static <T extends @Nullable Object> T runInStatement(
            EmbeddedConnection connection, boolean columnList, Function<Call, T> work) {
        SessionState state = SessionState.of(connection.session());
        if (state.depth() == MAX_DEPTH) {
            throw Problem.QUERY_TOO_LARGE.error("Calls of h2prob's functions are nested more than " + MAX_DEPTH
                    + " deep. Store a result on the way");
        }
        try {
            while (true) {
                state.refresh();
                Call call = new Call(connection, state, columnList);
                state.enter();
                try {
                    T result = work.apply(call);
                    if (!call.snapshot.wasReplaced()) {
                        return result;
                    }
                } finally {
                    state.leave();
                    call.end();
                }
            }
        } finally {
            if (state.depth() == 0) {
                state.noticeStatement();
                state.snapshot.restore();
            }
        }
    }

    private void end() {
        try (budget;
                plans) {
            cleanUps.forEach(Runnable::run);
        }
    }

    private void checkCancelled() {
        DbException seen = cancelled;
        if (seen != null) {
            throw seen;
        }
        try {
            state.checkCanceled();
        } catch (DbException e) {
            cancelled = e;
            throw e;
        }
    }

    public EmbeddedConnection connection() {
        return connection;
    }

    public Budget budget() {
        return budget;
    }

    public Settings settings() {
        return state.variables().settings();
    }

    Facts facts() {
        return facts;
    }

    /** Returns whether H2 wants only the columns of a table function. Its parameters may then all be NULL. */
    public boolean isColumnList() {
        return columnList;
    }

    /** Returns the probability that the group that the running statement is at has a row. */
    public double groupProbability() {
        return state.groups().ofCurrentGroup(this);
    }

    /** Binds the query of whether {@code sql} returns a row. Bind all of a call's queries before running any. */
    public BoundQuery bind(String sql, Value[] values) {
        Plan plan = plans.take(PlanCache.Key.of(sql, values), values);
        return bind(plan, plan.holds(budget));
    }

    /** As {@link #bind}, for the query's answers. */
    public BoundQuery bindAnswers(String sql, Value[] values) {
        Plan plan = plans.take(PlanCache.Key.of(sql, values), values);
        return bind(plan, plan.answers(budget));
    }

    /** As {@link #bind}, for the means and spreads of an aggregate query. */
    public BoundQuery bindStatistics(String sql, Value[] values) {
        Plan plan = plans.take(PlanCache.Key.of(sql, values).forStatistics(), values);
        return bind(plan, plan.statistics(budget));
    }

    private BoundQuery bind(Plan plan, Plan.Lowered lowered) {
        startReading(plan);
        H2Database database = new H2Database(
                lowered.requests(), facts, budget, state.variables().maxDerived());
        cleanUps.add(database::close);
        return new BoundQuery(this, plan, lowered, database);
    }

    /** Binds a query for H2 itself to run in random worlds. */
    public Simulation simulate(String sql, Value[] values, long seed) {
        Simulation.detachViews(connection.session());
        Plan plan = plans.takeForGood(PlanCache.Key.of(sql, values), values);
        startReading(plan);
        Simulation simulation = new Simulation(
                plan.text, plan.dependencies, facts, seed, state.variables().maxDerived());
        cleanUps.add(simulation::close);
        return simulation;
    }

    private void startReading(Plan plan) {
        if (!plan.dependencies.readsUncertainRows()) {
            CertainQueries.notice(plan, state.variables().strict());
        }
        if (!columnList) {
            snapshot.pin(List.of(plan));
        }
    }

    /**
     * Pins the tables of two queries at one moment, before either is bound. Under REPEATABLE READ a table keeps the
     * state in which it was first pinned, so one query after the other could see two states.
     */
    public void pinTogether(String sql, Value[] values, String otherSql, Value[] otherValues) {
        if (!columnList) {
            snapshot.pin(List.of(
                    plans.read(PlanCache.Key.of(sql, values), values, plan -> plan),
                    plans.read(PlanCache.Key.of(otherSql, otherValues), otherValues, plan -> plan)));
        }
    }

    /** Returns the values that a query takes, of some that start with its own. */
    public Value[] valuesOf(String sql, Value[] values) {
        int count = plans.read(PlanCache.Key.of(sql, values), values, plan -> plan.text.parameterCount());
        return Arrays.copyOf(values, Math.min(values.length, count));
    }

    /** Returns a table with no columns yet. */
    public ResultTable table() {
        return new ResultTable(connection.session().getDatabase(), budget);
    }

    /**
     * Returns a table that starts with a query's columns. It only parses the query.
     *
     * @param sql null for no columns, as while H2 prepares a statement in which the text is a parameter
     * @param ours the names of the columns that will be added
     */
    public ResultTable table(@Nullable String sql, Value[] values, List<String> ours) {
        return sql == null
                ? table()
                : plans.read(
                        PlanCache.Key.of(sql, values),
                        values,
                        plan -> table().queryColumns(plan.columnNames, plan.columnTypes(values), ours));
    }

    /** Returns a table with the columns of an aggregate query, in which those that read an aggregate are numbers. */
    public ResultTable statisticsTable(String sql, Value[] values) {
        return plans.read(
                PlanCache.Key.of(sql, values).forStatistics(),
                values,
                plan -> table().queryColumns(plan.columnNames, plan.columnTypes(values), List.of()));
    }
}
