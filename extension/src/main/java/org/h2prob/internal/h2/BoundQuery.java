package org.h2prob.internal.h2;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.h2.value.Value;
import org.h2prob.internal.h2.read.H2Database;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.lineage.internal.GroupStatistics;
import org.h2prob.lineage.internal.Inference;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Statistic;
import org.jspecify.annotations.Nullable;

/** A query with values for its parameters, ready to run on the snapshot of one {@link Call}, and only during it. */
public final class BoundQuery {
    private final Call call;
    private final Plan plan;
    private final Plan.Lowered lowered;
    private final H2Database database;

    BoundQuery(Call call, Plan plan, Plan.Lowered lowered, H2Database database) {
        this.call = call;
        this.plan = plan;
        this.lowered = lowered;
        this.database = database;
    }

    public PreparedQuery prepared() {
        return lowered.query();
    }

    public Database database() {
        return database;
    }

    /** Returns the engine, set to this query's data and to the call's settings and budget. */
    public Inference inference() {
        return new Inference(database, call.settings(), call.budget());
    }

    /** Returns the groups of a query that is bound for its statistics. */
    public GroupStatistics groups() {
        return new GroupStatistics(prepared().view(), database, call.settings(), call.budget());
    }

    /** Returns what each column of such a query is. Those that read no aggregate are null, and are numbered apart. */
    public List<@Nullable Statistic> statistics() {
        return plan.statistics;
    }

    /** Returns the row behind a fact. The queries of one call share their facts. */
    public FactRow fact(int fact) {
        return call.facts().describe(fact);
    }

    /** Returns the lowest row id of each block of the query's lineage, which is the same in every call. */
    public long[] blockLeaders() {
        return call.facts().blockLeaders();
    }

    /** Returns the names of the query's columns as H2 gives them, which may repeat. */
    public List<String> columnNames() {
        return plan.columnNames;
    }

    /** Returns the value that a code stands for in a column of the answers. An ENUM becomes its label. */
    public Value value(int column, int code) {
        Value value = database.dictionary(lowered.domains()[column]).value(code, lowered.valueTypes()[column]);
        return value.getValueType() == Value.ENUM ? value.convertTo(Value.VARCHAR) : value;
    }

    /** Returns the values of one answer, given the codes of each column. */
    public Value[] values(int[][] columns, int answer) {
        Value[] values = new Value[columns.length];
        Arrays.setAll(values, column -> value(column, columns[column][answer]));
        return values;
    }

    /** Returns for display the value that a code stands for in a domain. */
    public String text(int domain, int code) {
        Value value = database.dictionary(domain).value(code, Value.BIGINT);
        return switch (value.getValueType()) {
            case Value.BINARY, Value.VARBINARY, Value.BLOB, Value.JAVA_OBJECT, Value.NULL -> value.getTraceSQL();
            default -> value.getString();
        };
    }

    /** Returns a line on each table that the query reads, saying whether it is uncertain. */
    public List<String> describeTables() {
        return plan.tables.stream()
                .filter(table -> !table.isView())
                .map(table -> table.getTraceSQL() + " is " + describe(plan.dependencies.uncertainTable(table)))
                .toList();
    }

    private static String describe(@Nullable UncertainTable table) {
        if (table == null) {
            return "certain";
        }
        String key =
                table.blockKey().stream().map(column -> column.getTraceSQL()).collect(Collectors.joining(", "));
        return "uncertain, with the probability in " + table.probability().getTraceSQL()
                + (key.isEmpty() ? "" : "; rows with equal " + key + " exclude each other");
    }
}
