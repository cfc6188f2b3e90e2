package org.h2prob.internal.h2.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.h2.command.query.Query;
import org.h2.command.query.Select;
import org.h2.expression.Parameter;
import org.h2.table.Column;
import org.h2.util.HasSQL;
import org.h2prob.internal.h2.translate.Leaves;
import org.h2prob.internal.h2.tree.ComputedTable;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.UncertainTable;
import org.h2prob.internal.h2.values.Domains;
import org.h2prob.rules.internal.lowering.Requests;
import org.h2prob.rules.internal.lowering.Requests.FunctionRequest;
import org.h2prob.rules.internal.lowering.Requests.Output;
import org.h2prob.rules.internal.lowering.Requests.ScanRequest;
import org.jspecify.annotations.Nullable;

/** The scans and functions of one lowered query, each prepared when first used. It keeps no data between calls. */
public final class Program {
    final QueryText text;
    final Domains domains;
    private final Leaves leaves;
    private final List<ScanRequest> scanRequests;
    private final List<FunctionRequest> functionRequests;
    private final @Nullable PreparedScan[] scans;
    private final @Nullable PreparedFunction[] functions;
    private final Map<List<Integer>, PreparedScan> lookUps = new HashMap<>();

    public Program(QueryText text, Domains domains, Leaves leaves, Requests requests) {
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
            ScanRequest request = scanRequests.get(id);
            scan = prepare(request, request.conditions(), new Parameter(text.parameterCount()));
            scans[id] = scan;
        }
        return scan;
    }

    /** Returns the scan with the further condition that a column has the value of its {@link PreparedScan#key}. */
    PreparedScan lookUp(int id, int column) {
        return lookUps.computeIfAbsent(List.of(id, column), unused -> {
            ScanRequest request = scanRequests.get(id);
            Parameter key = new Parameter(text.parameterCount());
            List<String> conditions = new ArrayList<>(request.conditions());
            conditions.add(request.columns().get(column).sql() + " IS NOT DISTINCT FROM ?" + (key.getIndex() + 1));
            return prepare(request, conditions, key);
        });
    }

    private PreparedScan prepare(ScanRequest request, List<String> conditions, Parameter key) {
        Leaves.Leaf leaf = leaves.get(request.table());
        UncertainTable uncertain = leaf.uncertain();
        StringJoiner sql = new StringJoiner(", ", "SELECT ", " FROM " + leaf.name() + ' ' + Requests.ROW);
        request.columns().forEach(column -> sql.add(column.sql()));
        // The probability is taken from the row, but H2 must know that it is needed when it chooses an index.
        sql.add(uncertain == null ? "1" : name(uncertain.probability()));
        String where = conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
        Select select = (Select) text.parse(sql + where, leaves.scope(), key);
        Query inner = leaf.query();
        return new PreparedScan(
                select, uncertain, key, new LiveQueries(inner == null ? List.of(select) : List.of(select, inner)));
    }

    private static String name(Column column) {
        return Requests.ROW + '.' + column.getSQL(HasSQL.DEFAULT_SQL_FLAGS);
    }

    PreparedFunction function(int id) {
        PreparedFunction function = functions[id];
        if (function == null) {
            FunctionRequest request = functionRequests.get(id);
            Output result = request.result();
            ComputedTable arguments = new ComputedTable(
                    text.session(),
                    request.arguments().stream().map(Domains::info).toList(),
                    () -> {
                        throw new IllegalStateException("The row of arguments is set, not read");
                    });
            String sql = "SELECT " + result.sql() + " FROM " + leaves.name(arguments) + ' ' + Requests.ROW;
            function = new PreparedFunction((Select) text.parse(sql, leaves.scope()), request);
            functions[id] = function;
        }
        return function;
    }
}
