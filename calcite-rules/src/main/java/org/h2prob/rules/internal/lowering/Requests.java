package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.ValueType;

/**
 * What a lowered query asks of the database, in SQL that calls the row at hand {@link #ROW}.
 *
 * <p>Uses of one table under the same conditions share a scan, so that a self-join reads its table once.
 */
public final class Requests {
    /** The alias of a scan's table, and of the row of a function's arguments. */
    public static final String ROW = "\"h2prob row\"";

    /** An expression, and the domain in which to code its values. */
    public record Output(String sql, int domain) {}

    /** The rows of a table that pass all conditions. Its position in {@link #scans} is the id of its {@link Scan}. */
    public record ScanRequest(Source.Table table, List<String> conditions, List<Output> columns) {}

    /**
     * An expression over arguments named by {@link #argument}.
     *
     * @param result its domain is {@link Goal#NONE} for a test
     */
    public record FunctionRequest(Output result, List<ValueType> arguments) {}

    private record ScanKey(int table, Set<String> conditions) {}

    private final List<ScanRequest> scans = new ArrayList<>();
    private final Map<ScanKey, Integer> scanIds = new HashMap<>();
    private final Map<Integer, Scan> relations = new HashMap<>();
    private final Map<Output, Integer> origins = new HashMap<>();
    private final Map<FunctionRequest, Integer> functionIds = new LinkedHashMap<>();

    public List<ScanRequest> scans() {
        return scans;
    }

    /** Returns the functions, in the order of their numbers. */
    public List<FunctionRequest> functions() {
        return List.copyOf(functionIds.keySet());
    }

    /** Returns the name of a function's argument. */
    public static String argument(int index) {
        return "$" + (index + 1);
    }

    /** Returns SQL as explanations show it. */
    public static String readable(String sql) {
        String line =
                sql.replace(ROW + '.', "").replaceAll("\"([\\w$]+)\"", "$1").replaceAll("\\s+", " ");
        return line.matches("\\([^()]*\\)") && !line.contains(" OR ") ? line.substring(1, line.length() - 1) : line;
    }

    /** Returns the id of the scan for conditions on one occurrence of a table. */
    int scan(Source.Table table, List<Term> conditions) {
        List<String> sql = conditions.stream().map(Requests::sql).distinct().toList();
        return scanIds.computeIfAbsent(new ScanKey(table.id(), Set.copyOf(sql)), key -> {
            scans.add(new ScanRequest(table, sql, new ArrayList<>()));
            return scans.size() - 1;
        });
    }

    /** Returns the position of a term among a scan's columns, adding it if it is new. */
    int column(int scan, Coded coded) {
        List<Output> columns = scans.get(scan).columns();
        Output output = new Output(sql(coded.term()), coded.domain());
        if (!columns.contains(output)) {
            columns.add(output);
            relations.remove(scan);
        }
        return columns.indexOf(output);
    }

    /** Returns a scan with the columns that it has so far. */
    Scan relation(int scan) {
        return relations.computeIfAbsent(scan, id -> {
            ScanRequest request = scans.get(id);
            Source.Table table = request.table();
            return new Scan(
                    id,
                    describe(request),
                    table.uncertain() ? table.id() : Scan.CERTAIN,
                    request.columns().stream().mapToInt(Output::domain).toArray(),
                    request.columns().stream()
                            .mapToInt(column -> origins.computeIfAbsent(column, key -> origins.size()))
                            .toArray());
        });
    }

    /** Returns a name such as {@code R[X, Y where Z > 1]}. */
    private static String describe(ScanRequest scan) {
        String columns =
                scan.columns().stream().map(column -> readable(column.sql())).collect(Collectors.joining(", "));
        String where = scan.conditions().isEmpty()
                ? ""
                : scan.conditions().stream()
                        .map(Requests::readable)
                        .collect(Collectors.joining(" AND ", " where ", ""));
        return scan.table().name() + '[' + (columns + where).strip() + ']';
    }

    int function(FunctionRequest function) {
        return functionIds.computeIfAbsent(function, key -> functionIds.size());
    }

    private static String sql(Term term) {
        return term.sql(column -> ROW
                + '.'
                + ((Source.Table) column.occurrence().source())
                        .fields()
                        .get(column.index())
                        .name());
    }
}
