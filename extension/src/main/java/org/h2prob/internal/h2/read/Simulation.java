package org.h2prob.internal.h2.read;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionVisitor;
import org.h2.expression.Operation0;
import org.h2.result.ResultInterface;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueBoolean;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.Fields;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.jspecify.annotations.Nullable;

/**
 * Has H2 run a query in random worlds. Each of its table filters on an uncertain table gets one more condition, that the
 * row is present. H2 tests that before any other, and before an outer join looks for a partner.
 */
public final class Simulation implements AutoCloseable {
    private final QueryText text;
    private final Dependencies dependencies;
    private final Facts facts;
    private final long seed;
    private final long maxDerived;
    private final LiveQueries live;
    private final IdentityHashMap<Table, RowDraws> draws = new IdentityHashMap<>();
    private long worldKey;
    private boolean isOver;

    /** Takes a text that was parsed for this alone, after {@link #detachViews}, and changes it for good. */
    public Simulation(QueryText text, Dependencies dependencies, Facts facts, long seed, long maxDerived) {
        this.text = text;
        this.dependencies = dependencies;
        this.facts = facts;
        this.seed = seed;
        this.maxDerived = maxDerived;
        live = hideAbsentRows(text.query());
    }

    /** H2 plans a subquery in the bounds of SYSTEM_RANGE only when it runs it, which would undo our changes. */
    private static LiveQueries planned(Query root) {
        while (true) {
            LiveQueries queries = new LiveQueries(List.of(root));
            List<Query> late = queries.all().stream()
                    .filter(query -> !Fields.isSet(query, "isPrepared"))
                    .toList();
            if (late.isEmpty()) {
                return queries;
            }
            late.forEach(Query::prepare);
        }
    }

    /** Keeps the queries that are parsed from now on from sharing H2's plans of views with those parsed before. */
    public static void detachViews(SessionLocal session) {
        session.getViewIndexCache(true).clear();
        session.getViewIndexCache(false).clear();
    }

    /** Passes on each row that the query returns in one world. An ENUM becomes its label. */
    public void run(long world, Consumer<Value[]> action) {
        worldKey = RowDraws.hash(seed, world);
        facts.budget.check();
        live.forgetResults();
        try (Budget scope = facts.budget.scope();
                CertainRecursions recursions = new CertainRecursions(text, scope, maxDerived, this::hideAbsentRows)) {
            recursions.takeOver(live);
            try (ResultInterface result = text.query().query(0)) {
                while (result.next()) {
                    Value[] row =
                            Arrays.copyOf(result.currentRow(), text.query().getColumnCount());
                    Arrays.setAll(
                            row, i -> row[i].getValueType() == Value.ENUM ? row[i].convertTo(Value.VARCHAR) : row[i]);
                    action.accept(row);
                }
            }
        }
    }

    /** Changes a query and all that H2 runs for it, and returns those. */
    private LiveQueries hideAbsentRows(Query root) {
        LiveQueries queries = planned(root);
        detachViews(text.session());
        for (Query query : queries.all()) {
            if (query instanceof Select select) {
                Fields.list(select, "filters", TableFilter.class).forEach(filter -> hideAbsentRows(select, filter));
            }
        }
        return queries;
    }

    private void hideAbsentRows(Select select, TableFilter filter) {
        UncertainTable uncertain = dependencies.uncertainTable(filter.getTable());
        if (uncertain != null) {
            RowDraws rows = draws.computeIfAbsent(filter.getTable(), table -> new RowDraws(uncertain, facts));
            Fields.set(filter, "filterCondition", new Presence(filter, rows));
            // With these, H2 answers COUNT, MIN, MAX and DISTINCT from an index, and passes the filter by.
            Fields.set(select, "isQuickAggregateQuery", false);
            Fields.set(select, "isDistinctQuery", false);
        }
    }

    @Override
    public void close() {
        isOver = true;
        live.forgetResults();
    }

    /** The condition that a filter's row is present, and passes the condition that the filter had. */
    private final class Presence extends Operation0 {
        private final TableFilter filter;
        private final RowDraws rows;
        private final @Nullable Expression rest;

        Presence(TableFilter filter, RowDraws rows) {
            this.filter = filter;
            this.rows = rows;
            rest = filter.getFilterCondition();
        }

        @Override
        public Value getValue(SessionLocal session) {
            return ValueBoolean.get(getBooleanValue(session));
        }

        /** A statement that a Java function has prepared on the way may share a view with us, and outlive the call. */
        @Override
        public boolean getBooleanValue(SessionLocal session) {
            return (isOver || filter.isNullRow() || rows.isPresent(filter, worldKey))
                    && (rest == null || rest.getBooleanValue(session));
        }

        @Override
        public TypeInfo getType() {
            return TypeInfo.TYPE_BOOLEAN;
        }

        @Override
        public boolean isEverything(ExpressionVisitor visitor) {
            return rest == null || rest.isEverything(visitor);
        }

        @Override
        public int getCost() {
            return 1;
        }

        @Override
        public StringBuilder getUnenclosedSQL(StringBuilder builder, int sqlFlags) {
            return rest == null ? builder.append("TRUE") : rest.getUnenclosedSQL(builder, sqlFlags);
        }
    }
}
