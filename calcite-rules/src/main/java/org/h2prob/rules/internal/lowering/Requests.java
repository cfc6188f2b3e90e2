package org.h2prob.rules.internal.lowering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.rules.internal.block.Source;
import org.h2prob.rules.internal.block.Term;
import org.h2prob.rules.internal.block.ValueType;

/**
 * What a lowered query asks of the database: scans of tables, and functions of values.
 *
 * <p>Uses of one table under the same conditions share a scan, so that a self-join reads its table once.
 */
public final class Requests {

    /** An expression of a type, and the domain in which to code its values. */
    public record Output(Scalar scalar, ValueType type, int domain) {}

    /** The rows of a table that pass all conditions. Its position in {@link #scans} is the id of its {@link Scan}. */
    public record ScanRequest(Source.Table table, List<Scalar> conditions, List<Output> columns) {}

    /**
     * An expression over a row of arguments.
     *
     * @param result its domain is {@link Goal#NONE} for a test
     */
    public record FunctionRequest(Output result, List<ValueType> arguments) {}

    private record ScanKey(int table, Set<Scalar> conditions) {}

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

    /** Returns the id of the scan for conditions on one occurrence of a table. */
    int scan(Source.Table table, List<Term> conditions) {
        List<Scalar> tests =
                conditions.stream().map(Requests::scalar).distinct().toList();
        return scanIds.computeIfAbsent(new ScanKey(table.id(), Set.copyOf(tests)), key -> {
            scans.add(new ScanRequest(table, tests, new ArrayList<>()));
            return scans.size() - 1;
        });
    }

    /** Returns the position of a term among a scan's columns, adding it if it is new. */
    int column(int scan, Coded coded) {
        List<Output> columns = scans.get(scan).columns();
        Output output = new Output(scalar(coded.term()), coded.term().type(), coded.domain());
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
        IntFunction<String> names = i -> scan.table().fields().get(i).name();
        String columns = scan.columns().stream()
                .map(column -> column.scalar().describe(names))
                .collect(Collectors.joining(", "));
        String where = scan.conditions().isEmpty()
                ? ""
                : scan.conditions().stream()
                        .map(test -> test.describe(names))
                        .collect(Collectors.joining(" AND ", " where ", ""));
        return scan.table().name() + '[' + (columns + where).strip() + ']';
    }

    /**
     * Returns the goal that computes a term into a variable, or tests it. Only columns are passed, so that nothing is
     * evaluated outside a CASE that guards it.
     */
    Goal.Call call(Term term, int domain, int result, ToIntFunction<Term.Column> variable) {
        List<Term.Column> arguments = new ArrayList<>();
        Scalar scalar = Scalar.of(term, column -> {
            if (!arguments.contains(column)) {
                arguments.add(column);
            }
            return arguments.indexOf(column);
        });
        FunctionRequest request = new FunctionRequest(
                new Output(scalar, term.type(), domain),
                arguments.stream().map(Term::type).toList());
        int function = functionIds.computeIfAbsent(request, key -> functionIds.size());
        return new Goal.Call(
                function,
                scalar.describe(i -> "$" + (i + 1)),
                arguments.stream().mapToInt(variable).toArray(),
                result);
    }

    /** Returns the expression of a term on one occurrence. */
    static Scalar scalar(Term term) {
        return Scalar.of(term, Term.Column::index);
    }
}
