package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.engine.SessionLocal;
import org.h2.expression.Expression;
import org.h2.expression.ExpressionColumn;
import org.h2.expression.Parameter;
import org.h2.expression.condition.Comparison;
import org.h2.mvstore.db.MVTable;
import org.h2.table.TableFilter;
import org.h2.value.CompareMode;
import org.h2.value.Value;
import org.h2prob.internal.h2.scalar.Expressions;
import org.h2prob.internal.h2.scalar.PathSyntax;
import org.h2prob.internal.h2.translate.LeafTables;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Dictionary;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.PathGuard;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.rules.internal.block.ValueType;
import org.h2prob.rules.internal.lowering.Requests;
import org.h2prob.rules.internal.lowering.Requests.FunctionRequest;
import org.h2prob.rules.internal.lowering.Requests.Output;
import org.h2prob.rules.internal.lowering.Requests.ScanRequest;
import org.h2prob.rules.internal.lowering.Scalar;
import org.jspecify.annotations.Nullable;

/** The scans and functions of one lowered query, each prepared when first used. It keeps no data between calls. */
public final class PreparedRequests {
    final QueryText text;
    final Domains domains;
    private final LeafTables leaves;
    private final List<ScanRequest> scanRequests;
    private final List<FunctionRequest> functionRequests;
    private final @Nullable PreparedScan[] scans;
    private final @Nullable PreparedFunction[] functions;
    private final Map<List<Integer>, PreparedScan> lookUps = new HashMap<>();

    public PreparedRequests(QueryText text, Domains domains, LeafTables leaves, Requests requests) {
        this.text = text;
        this.domains = domains;
        this.leaves = leaves;
        scanRequests = requests.scans();
        functionRequests = requests.functions();
        scans = new PreparedScan[scanRequests.size()];
        functions = new PreparedFunction[functionRequests.size()];
    }

    PreparedScan scan(int id) {
        PreparedScan scan = scans[id];
        if (scan == null) {
            scan = prepare(scanRequests.get(id), Goal.NONE);
            scans[id] = scan;
        }
        return scan;
    }

    /** Returns the scan with the further condition that a column has the value of its {@link PreparedScan#key}. */
    PreparedScan lookUp(int id, int column) {
        return lookUps.computeIfAbsent(List.of(id, column), unused -> prepare(scanRequests.get(id), column));
    }

    /** Has H2 choose the index for a scan, which may seek a key in one column. */
    private PreparedScan prepare(ScanRequest request, int keyColumn) {
        LeafTables.Leaf leaf = leaves.get(request.table());
        UncertainTable uncertain = leaf.uncertain();
        Select select = new Select(text.session(), null);
        TableFilter filter = new TableFilter(text.session(), leaf.table(), null, true, select, 0, null);
        select.addTableFilter(filter, true);
        PreparedScan.Position position = new PreparedScan.Position();
        Expressions row = Expressions.onRowOf(filter, () -> position.visited);
        List<Expression> outputs = request.columns().stream()
                .map(output -> expression(output, row))
                .toList();
        List<Expression> conditions =
                new ArrayList<>(request.conditions().stream().map(row::of).toList());
        Parameter key = new Parameter(text.parameterCount());
        if (keyColumn != Goal.NONE) {
            ExpressionColumn sought = (ExpressionColumn) outputs.get(keyColumn);
            key.setColumn(sought.getColumn());
            conditions.add(new Comparison(Comparison.EQUAL_NULL_SAFE, sought, key, false));
        }
        List<Expression> read = new ArrayList<>(outputs);
        if (uncertain != null) {
            read.add(row.of(new Scalar.Input(uncertain.probability().getColumnId())));
        }
        select.setExpressions(new ArrayList<>(List.of(Expressions.reading(read))));
        if (!conditions.isEmpty()) {
            // A position tells rows apart only if every scan of the table visits the same rows.
            boolean readsPosition = request.columns().stream()
                    .anyMatch(output -> output.scalar() instanceof Scalar.Input input
                            && Expressions.isPosition(leaf.table(), input.index()));
            select.addCondition(Expressions.where(conditions, !readsPosition));
        }
        text.plan(select);
        Query inner = leaf.query();
        LiveQueries live = new LiveQueries(inner == null ? List.of(select) : List.of(select, inner));
        return new PreparedScan(select, outputs, uncertain, key, position, live);
    }

    /** Only the columns of stored tables are sure to have values of their declared type. */
    private Expression expression(Output output, Expressions row) {
        Expression expression = row.of(output.scalar());
        boolean stored = expression instanceof ExpressionColumn column
                && column.getColumn().getTable() instanceof MVTable;
        return stored
                        || output.domain() == Goal.NONE
                        || !domains.get(output.domain()).converts()
                ? expression
                : Expressions.ofDeclaredType(expression, Domains.info(output.type()));
    }

    /** See {@link Database#pathGuard}. Under a collation, texts that differ can be equal, and nothing is known. */
    @Nullable
    PathGuard pathGuard(Goal.Call extension, Goal.Call test, int path, IntFunction<Dictionary> dictionaries) {
        SessionLocal session = text.session();
        FunctionRequest extending = functionRequests.get(extension.function());
        int position = extension.arguments()[0] == path ? 0 : 1;
        PathSyntax.Words added = PathSyntax.value(extending.result().scalar(), position, session);
        PathSyntax.Words sought = PathSyntax.absence(
                functionRequests.get(test.function()).result().scalar(), test.arguments()[0] == path ? 0 : 1, session);
        if (added == null
                || sought == null
                || !session.getDatabase().getCompareMode().getName().equals(CompareMode.OFF)) {
            return null;
        }
        ValueType pathType = extending.arguments().get(position);
        Dictionary paths = dictionaries.apply(pathType.domain());
        Dictionary nodes =
                dictionaries.apply(extending.arguments().get(1 - position).domain());
        return switch (Domains.info(pathType).getValueType()) {
            case Value.ARRAY -> ArrayPathGuard.of(added, sought, paths, nodes);
            case Value.VARCHAR ->
                TextPathGuard.of(added, sought, session.getDatabase().getSettings().defaultEscape, paths, nodes);
            default -> null;
        };
    }

    PreparedFunction function(int id) {
        PreparedFunction function = functions[id];
        if (function == null) {
            FunctionRequest request = functionRequests.get(id);
            Value[] arguments = new Value[request.arguments().size()];
            Expression expression =
                    expression(request.result(), Expressions.onArguments(arguments, request.arguments()));
            function = new PreparedFunction(request, expression, arguments, text.session());
            functions[id] = function;
        }
        return function;
    }
}
