package org.h2prob.internal.h2;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.h2.api.ErrorCode;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.table.Table;
import org.h2.util.HasSQL;
import org.h2.value.Value;
import org.h2.value.ValueCollectionBase;
import org.h2.value.ValueToObjectConverter;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.read.Facts;
import org.h2prob.internal.h2.read.H2Database;
import org.h2prob.internal.h2.read.Simulation;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.ViewSchemas;
import org.h2prob.lineage.internal.Settings;
import org.jspecify.annotations.Nullable;

/** One call of a SQL function or of the Java API. It reads one snapshot, within one budget, until it is cancelled. */
public final class Call {
    private static final int MAX_DEPTH = 16;

    private final JdbcConnection connection;
    private final SessionLocal session;
    private final SessionState state;
    private final boolean columnList;
    private final Budget budget;
    private final Facts facts;
    private final List<Runnable> cleanUps = new ArrayList<>(2);
    private final Set<String> triggered = new HashSet<>();
    private int snapshotSeen;
    private int statementSeen;
    private boolean hasBound;

    /** H2 reports a cancellation once, and every working thread has to learn of it. */
    private volatile @Nullable DbException cancelled;

    private Call(JdbcConnection connection, SessionState state, boolean columnList) {
        this.connection = connection;
        this.session = state.getSession();
        this.state = state;
        this.columnList = columnList;
        // The columns are wanted when a view is compiled too, which no limit of a session may prevent.
        budget = columnList
                ? Budget.of(Long.MAX_VALUE, 1, this::checkCancelled)
                : Budget.of(state.variables().maxMemory(), state.variables().threads(), this::checkCancelled);
        facts = new Facts(session, budget);
    }

    /** Does some work as one call, and turns its failures into SQL's. */
    public static <T extends @Nullable Object> T run(Connection connection, Function<Call, T> work)
            throws SQLException {
        JdbcConnection embedded = embedded(connection);
        SessionLocal session = (SessionLocal) embedded.getSession();
        try {
            boolean columnList = Constants.CONN_URL_COLUMNLIST.equals(Fields.find(embedded, "url"));
            if (columnList || (session.isLockedByCurrentThread() && session.getCurrentCommand() != null)) {
                return runInStatement(embedded, session, columnList, work);
            }
            OwnStatement statement = new OwnStatement(session);
            try (statement) {
                SessionState.of(session).stopOnInterrupt();
                return runInStatement(embedded, session, false, work);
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
        List<?> key = List.of(Arrays.asList(arguments), identities(values));
        return run(connection, call -> call.columnList ? work.apply(call) : call.once(key, work))
                .done();
    }

    /** Returns the probability that the group that the running statement is at has a row. */
    public double groupProbability() {
        if (state.depth() > 1) {
            throw Problem.UNSUPPORTED.error(
                    "PROB() with no argument cannot be used inside the query of another function."
                            + " Leave it out: PROB_ANSWERS gives each row its probability");
        }
        return state.groups().ofCurrentGroup(this);
    }

    /** Returns a list that equals another only if the values are the very same. */
    static List<Object> identities(Value[] values) {
        return Arrays.stream(values).map(Call::identity).toList();
    }

    /** H2's {@code equals} takes 'a' and 'A' for one value where case is ignored, also inside an array. */
    private static Object identity(Value value) {
        return value.getValueType() == Value.VARCHAR_IGNORECASE || value instanceof ValueCollectionBase
                ? value.getSQL(HasSQL.DEFAULT_SQL_FLAGS)
                : value;
    }

    private ResultTable once(List<?> key, Function<Call, ResultTable> work) {
        ResultTable result = state.results.get(key);
        if (result == null) {
            result = work.apply(this);
            if (sawOneSnapshot()) {
                state.results.put(key, result, session.getCurrentCommand());
            }
        }
        return result;
    }

    static JdbcConnection embedded(Connection connection) throws SQLException {
        H2Version.check();
        JdbcConnection own = connection instanceof JdbcConnection direct
                ? direct
                : connection.isWrapperFor(JdbcConnection.class) ? connection.unwrap(JdbcConnection.class) : null;
        if (connection.isClosed()) {
            throw DbException.getJdbcSQLException(ErrorCode.OBJECT_CLOSED);
        }
        if (own == null || !(own.getSession() instanceof SessionLocal)) {
            throw Problem.REMOTE_CONNECTION.toSql(
                    "This needs an embedded H2 connection. Over a remote one, call the SQL functions", null);
        }
        return own;
    }

    private static <T extends @Nullable Object> T runInStatement(
            JdbcConnection connection, SessionLocal session, boolean columnList, Function<Call, T> work) {
        SessionState state = SessionState.of(session);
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
                    if (call.sawOneSnapshot()) {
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

    /** A call within the query may have needed more tables, and a newer snapshot. It will not the second time. */
    private boolean sawOneSnapshot() {
        // A Java function in the query that runs a statement ends the snapshot, and would do so again.
        return !hasBound
                || snapshotSeen == state.snapshot.replacements()
                || statementSeen != state.snapshot.statements();
    }

    private void end() {
        try (budget) {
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

    public Budget budget() {
        return budget;
    }

    public Settings settings() {
        return state.variables().settings();
    }

    /** Returns whether H2 wants only the columns of a table function. Its parameters may then all be NULL. */
    public boolean isColumnList() {
        return columnList;
    }

    /** Binds the query of whether {@code sql} returns a row. Bind all of a call's queries before running any. */
    public BoundQuery bind(String sql, Value[] values) {
        Plan plan = plan(PlanCache.Key.of(sql, values), values);
        return bind(plan, plan.holds(budget));
    }

    /** As {@link #bind}, for the query's answers. */
    public BoundQuery bindAnswers(String sql, Value[] values) {
        Plan plan = plan(PlanCache.Key.of(sql, values), values);
        return bind(plan, plan.answers(budget));
    }

    /** As {@link #bind}, for the means and spreads of an aggregate query. */
    public BoundQuery bindStatistics(String sql, Value[] values) {
        Plan plan = plan(PlanCache.Key.of(sql, values).forStatistics(), values);
        return bind(plan, plan.statistics(budget));
    }

    /**
     * Pins the tables of two queries at one moment, before either is bound. Under REPEATABLE READ a table keeps the
     * state in which it was first pinned, so one query after the other could see two states.
     */
    public void pinTogether(String sql, Value[] values, String otherSql, Value[] otherValues) {
        state.snapshot.cover(Stream.concat(tables(sql, values), tables(otherSql, otherValues))
                .toList());
    }

    private Stream<Table> tables(String sql, Value[] values) {
        Plan plan = borrow(sql, values);
        giveBack(plan);
        if (!columnList) {
            fireTriggers(plan);
        }
        return plan.tables.stream();
    }

    /** Returns how many parameters a query has, given values that start with its own. */
    public int parameterCount(String sql, Value[] values) {
        Plan plan = borrow(sql, values);
        giveBack(plan);
        return plan.text.parameterCount();
    }

    /** Binds a query for H2 itself to run in random worlds. That changes its tree, so no other call gets it. */
    public Simulation simulate(String sql, Value[] values, long seed) {
        Simulation.detachViews(session);
        Plan plan = parse(PlanCache.Key.of(sql, values), values);
        plan.checkRights();
        plan.text.bind(values);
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
            fireTriggers(plan);
            state.snapshot.cover(plan.tables);
            snapshotSeen = state.snapshot.replacements();
            statementSeen = state.snapshot.statements();
            hasBound = true;
        }
    }

    private BoundQuery bind(Plan plan, Plan.Lowered lowered) {
        startReading(plan);
        H2Database database = new H2Database(
                lowered.program(), facts, budget, state.variables().maxDerived());
        cleanUps.add(database::close);
        return new BoundQuery(this, plan, lowered, database);
    }

    /** Returns a plan that is this call's until it ends. */
    private Plan plan(PlanCache.Key key, Value[] values) {
        Plan plan = borrow(key, values);
        cleanUps.add(() -> giveBack(plan));
        plan.text.bind(values);
        return plan;
    }

    private Plan borrow(String sql, Value[] values) {
        return borrow(PlanCache.Key.of(sql, values), values);
    }

    private Plan borrow(PlanCache.Key key, Value[] values) {
        Plan plan = state.plans.borrow(key);
        if (plan == null || !plan.isCurrent()) {
            plan = parse(key, values);
        }
        plan.checkRights();
        return plan;
    }

    private Plan parse(PlanCache.Key key, Value[] values) {
        return new Plan(key, ViewSchemas.parse(session, key.sql(), values, columnList), state.version(), budget);
    }

    private void fireTriggers(Plan plan) {
        if (plan.tables.stream().anyMatch(Table::hasSelectTrigger) && triggered.add(plan.key.sql())) {
            plan.fireTriggers();
            state.refresh();
        }
    }

    private void giveBack(Plan plan) {
        plan.text.unbind();
        if (plan.isReusableAt(state.version())) {
            state.plans.giveBack(plan.key, plan);
        }
    }

    /** Returns a table with no columns yet. */
    public ResultTable table() {
        return new ResultTable(session.getDatabase(), budget);
    }

    /**
     * Returns a table that starts with a query's columns. It only parses the query.
     *
     * @param ours the names of the columns that will follow
     */
    public ResultTable table(String sql, Value[] values, List<String> ours) {
        return table(PlanCache.Key.of(sql, values), values, ours);
    }

    /** Returns a table with the columns of an aggregate query, in which those that read an aggregate are numbers. */
    public ResultTable statisticsTable(String sql, Value[] values) {
        return table(PlanCache.Key.of(sql, values).forStatistics(), values, List.of());
    }

    private ResultTable table(PlanCache.Key key, Value[] values, List<String> ours) {
        Plan plan = borrow(key, values);
        try {
            // A column that is a bare parameter has the type of its value.
            plan.text.bind(values);
            return table().queryColumns(
                            plan.columnNames, key.isForStatistics() ? plan.statisticTypes() : plan.columnTypes(), ours);
        } finally {
            giveBack(plan);
        }
    }

    /** Converts the arguments of the Java API as JDBC's {@code setObject} does. */
    public Value[] toValues(@Nullable Object[] objects) {
        return Arrays.stream(objects)
                .map(object -> ValueToObjectConverter.objectToValue(session, object, Value.UNKNOWN))
                .toArray(Value[]::new);
    }

    /** Large objects are read, since what the Java API returns outlives the connection. */
    public @Nullable Object toObject(Value value) {
        return switch (value.getValueType()) {
            case Value.CLOB -> value.getString();
            case Value.BLOB -> value.getBytes();
            case Value.ARRAY, Value.ROW ->
                Arrays.stream(((ValueCollectionBase) value).getList())
                        .map(this::toObject)
                        .toList();
            default -> ValueToObjectConverter.valueToDefaultObject(value, connection, true);
        };
    }

    Facts facts() {
        return facts;
    }
}
