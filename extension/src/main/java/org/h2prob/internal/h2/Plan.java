package org.h2prob.internal.h2;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2.api.Trigger;
import org.h2.command.query.Query;
import org.h2.engine.Right;
import org.h2.engine.SessionLocal;
import org.h2.table.Column;
import org.h2.table.Table;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.read.PreparedRequests;
import org.h2prob.internal.h2.translate.LeafTables;
import org.h2prob.internal.h2.translate.StatisticsTranslation;
import org.h2prob.internal.h2.translate.Translation;
import org.h2prob.internal.h2.tree.Definitions;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.LostUncertainty;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.internal.logging.QuietLogging;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.query.Statistic;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.capture.Capture;
import org.h2prob.rules.internal.lowering.Lowering;
import org.jspecify.annotations.Nullable;

/** All that follows from a query's text and the schema. Each stage is made when first needed. */
final class Plan {
    /** The query in the query form, and what H2 must run for it. */
    record Lowered(PreparedQuery query, PreparedRequests requests, int[] domains, int[] valueTypes) {}

    private record Captured(Block block, LeafTables leaves) {}

    // Measured on lists of values, for which H2 keeps the tokens as well as the tree.
    private static final long BYTES_PER_CHARACTER = 64;
    private static final long BYTES_PER_REQUEST = 2048;

    final PlanCache.Key key;
    final QueryText text;
    final Dependencies dependencies;
    final List<Table> tables;
    final List<String> columnNames;

    /** A column that is named like a probability, in a query that reads no uncertain table. */
    final @Nullable Column lookalike;

    /** What {@link #statistics} has found each column to be. */
    List<@Nullable Statistic> statistics = List.of();

    private final long version;
    private final Definitions definitions;
    private final Domains domains;
    private @Nullable Captured captured;
    private @Nullable Lowered holds;
    private @Nullable Lowered answers;
    private long requestBytes = BYTES_PER_REQUEST;

    Plan(PlanCache.Key key, QueryText text, long version, Budget budget) {
        this.key = key;
        this.text = text;
        this.version = version;
        SessionLocal session = text.session();
        dependencies = new Dependencies(text, budget);
        tables = dependencies.tables();
        definitions = new Definitions(session, tables);
        lookalike = dependencies.readsUncertainRows()
                ? null
                : LostUncertainty.lookalike(tables).orElse(null);
        domains = new Domains(session);
        Query query = text.query();
        columnNames = IntStream.range(0, query.getColumnCount())
                .mapToObj(i -> query.getExpressions().get(i).getAlias(session, i))
                .toList();
    }

    /** Returns about how much memory the plan holds. */
    long bytes() {
        return BYTES_PER_CHARACTER * text.parsedLength() + dependencies.constantBytes() + requestBytes;
    }

    /** Returns whether the tables are still defined as the plan found them. */
    boolean isCurrent() {
        return definitions.stillHold();
    }

    boolean isReusableAt(long currentVersion) {
        return version == currentVersion && text.isReusable();
    }

    /** Rights are checked at every call, since the scans that we prepare check none. */
    void checkRights() {
        for (Table table : tables) {
            text.session().getUser().checkTableRight(table, Right.SELECT);
        }
    }

    /** Binds values, and returns the types of the result's columns. One that is a bare parameter has its value's type. */
    List<TypeInfo> columnTypes(Value[] values) {
        text.bind(values);
        return Tree.selected(text.query()).stream()
                .map(column -> key.isForStatistics() && StatisticsTranslation.readsAggregate(column)
                        ? TypeInfo.TYPE_DOUBLE
                        : column.getType())
                .toList();
    }

    boolean hasSelectTriggers() {
        return tables.stream().anyMatch(Table::hasSelectTrigger);
    }

    void fireTriggers() {
        for (Table table : tables) {
            table.fire(text.session(), Trigger.SELECT, true);
        }
    }

    /** Returns the query of whether there is a row, which reads no column for the select list. */
    Lowered holds(Budget budget) {
        if (holds == null) {
            Captured whole = capture(budget);
            holds = lower(whole.block.selecting(List.of()), whole.leaves, new int[0], List.of(), budget);
        }
        return holds;
    }

    Lowered answers(Budget budget) {
        if (answers == null) {
            Captured whole = capture(budget);
            int[] columns =
                    text.types(text.query()).stream().mapToInt(domains::answers).toArray();
            answers = lower(whole.block, whole.leaves, columns, text.types(text.query()), budget);
        }
        return answers;
    }

    /** The plan must be one that is kept for statistics, since a query's tree can be translated in only one way. */
    Lowered statistics(Budget budget) {
        if (answers == null) {
            QuietLogging.start();
            Translation translation = new Translation(text, dependencies, domains, budget);
            StatisticsTranslation means = new StatisticsTranslation(translation);
            Block block = Capture.of(means.plan(), budget);
            List<TypeInfo> types = means.types();
            int[] columns = new int[block.select().size()];
            Arrays.setAll(
                    columns,
                    i -> i < types.size()
                            ? domains.answers(types.get(i))
                            : block.select().get(i).type().domain());
            statistics = means.statistics();
            answers = lower(block, translation.leaves(), columns, types, budget);
        }
        return answers;
    }

    private Captured capture(Budget budget) {
        if (captured == null) {
            QuietLogging.start();
            Translation translation = new Translation(text, dependencies, domains, budget);
            captured = new Captured(Capture.of(translation.plan(), budget), translation.leaves());
        }
        return captured;
    }

    private Lowered lower(Block block, LeafTables leaves, int[] columns, List<TypeInfo> types, Budget budget) {
        Lowering.Result lowered = Lowering.of(block, columns, budget);
        requestBytes += BYTES_PER_REQUEST
                * (lowered.requests().scans().size()
                        + lowered.requests().functions().size()
                        + lowered.view().rules().size());
        return new Lowered(
                PreparedQuery.of(lowered.view()),
                new PreparedRequests(text, domains, leaves, lowered.requests()),
                columns,
                types.stream().mapToInt(TypeInfo::getValueType).toArray());
    }
}
