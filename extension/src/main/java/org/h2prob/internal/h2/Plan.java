package org.h2prob.internal.h2;

import java.util.List;
import java.util.stream.IntStream;
import org.h2.command.query.Query;
import org.h2.engine.Right;
import org.h2.engine.SessionLocal;
import org.h2.table.Table;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2prob.compiler.Budget;
import org.h2prob.internal.h2.read.Program;
import org.h2prob.internal.h2.translate.Leaves;
import org.h2prob.internal.h2.translate.Translation;
import org.h2prob.internal.h2.tree.Dependencies;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.internal.logging.QuietLogging;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.rules.internal.block.Block;
import org.h2prob.rules.internal.capture.Capture;
import org.h2prob.rules.internal.lowering.Lowering;
import org.jspecify.annotations.Nullable;

/** All that follows from a query's text and the schema. Each stage is made when first needed. */
final class Plan {
    /** The query in the query form, and what H2 must run for it. */
    record Lowered(PreparedQuery query, Program program, int[] domains, int[] valueTypes) {}

    private record Captured(Block block, Leaves leaves) {}

    final QueryText text;
    final Dependencies dependencies;
    final List<Table> tables;
    private final long version;
    private final Domains domains;
    private @Nullable Captured captured;
    private @Nullable Lowered holds;
    private @Nullable Lowered answers;

    Plan(SessionLocal session, String sql, Value[] values, long version, Budget budget) {
        this.version = version;
        text = new QueryText(session, sql, values);
        dependencies = new Dependencies(text, budget);
        tables = dependencies.tables();
        domains = new Domains(session);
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

    List<String> columnNames() {
        Query query = text.query();
        return IntStream.range(0, query.getColumnCount())
                .mapToObj(i -> query.getExpressions().get(i).getAlias(text.session(), i))
                .toList();
    }

    List<TypeInfo> columnTypes() {
        return Leaves.types(text.query());
    }

    /** Returns the query of whether there is a row, which reads no column for the select list. */
    Lowered holds(Budget budget) {
        if (holds == null) {
            Captured whole = capture(budget);
            holds = lower(whole.block.selecting(List.of()), whole.leaves, new int[0], budget);
        }
        return holds;
    }

    Lowered answers(Budget budget) {
        if (answers == null) {
            Captured whole = capture(budget);
            int[] columns = columnTypes().stream().mapToInt(domains::answers).toArray();
            answers = lower(whole.block, whole.leaves, columns, budget);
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

    private Lowered lower(Block block, Leaves leaves, int[] columns, Budget budget) {
        Lowering.Result lowered = Lowering.of(block, columns, budget);
        return new Lowered(
                PreparedQuery.of(lowered.view()),
                new Program(text, domains, leaves, lowered.requests()),
                columns,
                columnTypes().stream().mapToInt(TypeInfo::getValueType).toArray());
    }
}
