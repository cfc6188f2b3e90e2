package org.h2prob.internal.h2.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.h2.command.query.Query;
import org.h2.expression.Expression;
import org.h2.expression.SequenceValue;
import org.h2.expression.ValueExpression;
import org.h2.expression.function.CSVWriteFunction;
import org.h2.expression.function.CompatibilitySequenceValueFunction;
import org.h2.expression.function.FileFunction;
import org.h2.expression.function.SessionControlFunction;
import org.h2.expression.function.SetFunction;
import org.h2.expression.function.table.LinkSchemaFunction;
import org.h2.table.DataChangeDeltaTable;
import org.h2.table.MaterializedView;
import org.h2.table.QueryExpressionTable;
import org.h2.table.Table;
import org.h2.table.TableFilter;
import org.h2.table.TableView;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.Problem;
import org.h2prob.rules.internal.QueryLimit;
import org.h2prob.rules.internal.UnsupportedQueryException;
import org.jspecify.annotations.Nullable;

/** The tables that a query reads, through all its views, and which of its parts depend on the world. */
public final class Dependencies {
    private static final int LARGE_CONSTANT_BYTES = 256;

    private final QueryText text;
    private final Budget budget;
    private final List<Table> tables = new ArrayList<>();
    private final IdentityHashMap<Table, UncertainTable> uncertainTables = new IdentityHashMap<>();
    private final IdentityHashMap<Table, Boolean> uncertain = new IdentityHashMap<>();
    private final List<Query> bodies = new ArrayList<>();
    private int depth;
    private final Set<Object> constants = Collections.newSetFromMap(new IdentityHashMap<>());
    private long constantBytes;

    /** Looks through the whole query, and refuses it if it would change anything. */
    public Dependencies(QueryText text, Budget budget) {
        this(text, budget, text.query());
    }

    private Dependencies(QueryText text, Budget budget, Query root) {
        this.text = text;
        this.budget = budget;
        isUncertain(root);
        bodies.add(root);
        List.copyOf(bodies).forEach(body -> LostUncertainty.refuseCasts(body, text.castsToProbability(), this));
    }

    /** Returns the stored tables and views. */
    public List<Table> tables() {
        return List.copyOf(tables);
    }

    public @Nullable UncertainTable uncertainTable(Table table) {
        return uncertainTables.get(table);
    }

    /** Returns whether a query, table filter or expression reads an uncertain table. */
    public boolean isUncertain(Object root) {
        List<Table> read = new ArrayList<>();
        Tree.walk(root, node -> {
            checkReadOnly(node);
            if (node instanceof TableFilter filter) {
                read.add(filter.getTable());
            } else if (node instanceof ValueExpression constant) {
                count(constant.getValue(null));
            }
            return true;
        });
        boolean found = false;
        for (Table table : read) {
            found |= isUncertainTable(table);
        }
        return found;
    }

    /** A short text can make a long constant, as REPEAT does. */
    private void count(Value constant) {
        if (constant.getMemory() > LARGE_CONSTANT_BYTES && constants.add(constant)) {
            constantBytes += constant.getMemory();
        }
    }

    /** Returns the memory that the query's large constants take. */
    public long constantBytes() {
        return constantBytes;
    }

    public boolean isUncertainTable(Table table) {
        Boolean result = uncertain.get(table);
        if (result == null) {
            budget.check();
            QueryLimit.NESTING.check(++depth);
            result = examine(table);
            depth--;
            uncertain.put(table, result);
        }
        return result;
    }

    private boolean examine(Table table) {
        if (table.getTableType() != null) {
            tables.add(table);
        }
        if (table instanceof QueryExpressionTable view) {
            // A stored view's own tree is shared, and may be older than the tables under it.
            Query body = view instanceof TableView ? text.body(view) : view.getQuery();
            bodies.add(body);
            return isUncertain(body);
        }
        checkNotMaterialized(table);
        UncertainTable described = UncertainTable.of(table);
        if (described != null) {
            uncertainTables.put(table, described);
        }
        return described != null;
    }

    /** H2 resolves a materialized view to the hidden table with its rows, which have lost their events. */
    private void checkNotMaterialized(Table table) {
        if (!table.getName().contains("$")) {
            return;
        }
        for (Table candidate : table.getSchema().getAllTablesAndViews(text.session())) {
            if (candidate instanceof MaterializedView view
                    && Tree.same(table, view.getUnderlyingTable())
                    && new Dependencies(text, budget, view.getSelect()).readsUncertainRows()) {
                throw new UnsupportedQueryException(
                        "The materialized view " + view.getTraceSQL(), "Use an ordinary view");
            }
        }
    }

    public boolean readsUncertainRows() {
        return !uncertainTables.isEmpty();
    }

    private static void checkReadOnly(Object node) {
        String construct = null;
        if (node instanceof Query query && query.getForUpdate() != null) {
            construct = "FOR UPDATE";
        } else if (node instanceof TableFilter filter && filter.getTable() instanceof DataChangeDeltaTable) {
            construct = "A data change table";
        } else if (node instanceof LinkSchemaFunction) {
            construct = "LINK_SCHEMA";
        } else if (node instanceof Expression expression && writes(expression)) {
            construct = expression.getTraceSQL();
        }
        if (construct != null) {
            throw Problem.NOT_READ_ONLY.error(
                    construct + " is not supported, since the query may only read. Run it in a statement of its own");
        }
    }

    private static boolean writes(Expression expression) {
        return expression instanceof SetFunction
                || expression instanceof CSVWriteFunction
                || expression instanceof SessionControlFunction
                || (expression instanceof FileFunction file && file.getName().equals("FILE_WRITE"))
                || ((expression instanceof SequenceValue || expression instanceof CompatibilitySequenceValueFunction)
                        && !Fields.isSet(expression, "current"));
    }
}
