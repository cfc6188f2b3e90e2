package org.h2prob.internal.h2.read;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.h2.command.query.Query;
import org.h2.command.query.SelectUnion;
import org.h2.command.query.SelectUnion.UnionType;
import org.h2.engine.SessionLocal;
import org.h2.index.Index;
import org.h2.result.ResultInterface;
import org.h2.result.SimpleResult;
import org.h2.table.CTE;
import org.h2.table.Column;
import org.h2.table.TableFilter;
import org.h2.value.TypeInfo;
import org.h2.value.Value;
import org.h2.value.ValueRow;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.ComputedTable;
import org.h2prob.internal.h2.tree.QueryText;
import org.h2prob.internal.h2.tree.Tree;
import org.h2prob.internal.h2.values.Meter;

/**
 * Evaluates recursive CTEs over certain tables in H2's place, wherever in a query they are.
 *
 * <p>H2 runs a recursive UNION as UNION ALL, so it never ends on a cycle, and keeps all rows on the heap. This is the
 * same semi-naive loop on H2's own seed and step, but it drops rows already derived, and stops at the call's limits.
 */
final class CertainRecursions implements AutoCloseable {
    private static final int BYTES_PER_ROW = 96;

    private final QueryText text;
    private final SessionLocal session;
    private final Budget budget;
    private final long maxDerived;
    private final Consumer<Query> onParse;
    private final IdentityHashMap<CTE, SimpleResult> results = new IdentityHashMap<>();
    private final Map<TableFilter, Index> replaced = new HashMap<>();

    CertainRecursions(QueryText text, Budget budget, long maxDerived) {
        this(text, budget, maxDerived, query -> {});
    }

    /** Takes an action for the query of each recursion, before it runs. */
    CertainRecursions(QueryText text, Budget budget, long maxDerived, Consumer<Query> onParse) {
        this.onParse = onParse;
        this.text = text;
        this.session = text.session();
        this.budget = budget;
        this.maxDerived = maxDerived;
    }

    /** Points the filters that read a recursive CTE at our rows for it, until this is closed. */
    void takeOver(LiveQueries queries) {
        for (TableFilter filter : queries.recursiveReads()) {
            CTE cte = (CTE) filter.getTable();
            if (replaced.putIfAbsent(filter, filter.getIndex()) == null) {
                List<TypeInfo> types =
                        Arrays.stream(cte.getColumns()).map(Column::getType).toList();
                ComputedTable rows =
                        new ComputedTable(session, types, () -> rows(cte).createShallowCopy(session));
                filter.setIndex(rows.getScanIndex(session), false);
            }
        }
    }

    /** Returns all rows of a CTE or, while they are being derived, those that the next round reads. */
    private SimpleResult rows(CTE cte) {
        SimpleResult rows = results.get(cte);
        return rows != null ? rows : derive(cte);
    }

    private SimpleResult derive(CTE cte) {
        if (!(text.parseWithValues(cte) instanceof SelectUnion union)
                || (union.getUnionType() != UnionType.UNION && union.getUnionType() != UnionType.UNION_ALL)) {
            throw Problem.UNSUPPORTED.error("Recursion that is not a UNION is not supported. Write " + cte.getName()
                    + " as a seed UNION a step");
        }
        onParse.accept(union);
        LiveQueries live = new LiveQueries(List.of(union));
        takeOver(live);
        boolean isNonlinear = readsTwice(union.getRight(), cte);
        Set<ValueRow> seen = isNonlinear || union.getUnionType() == UnionType.UNION
                ? new TreeSet<>((a, b) -> session.compare(a, b))
                : null;
        Meter meter = new Meter(budget);
        SimpleResult all = empty(cte);
        results.put(cte, empty(cte));
        for (Query next = union.getLeft(); ; next = union.getRight()) {
            budget.check();
            live.forgetResults();
            SimpleResult added = empty(cte);
            try (ResultInterface found = next.query(0)) {
                while (found.next()) {
                    Value[] row = Arrays.copyOf(found.currentRow(), cte.getColumns().length);
                    if (seen == null || seen.add(ValueRow.get(row))) {
                        meter.add(BYTES_PER_ROW
                                + Arrays.stream(row).mapToLong(Value::getMemory).sum());
                        added.addRow(row);
                        all.addRow(row);
                        checkSize(cte, all);
                    }
                }
            }
            if (added.getRowCount() == 0 && next.equals(union.getRight())) {
                results.put(cte, all);
                return all;
            }
            results.put(cte, isNonlinear ? copy(cte, all) : added);
        }
    }

    /** Returns whether a branch derives a row from several, which need not all be from the last round. */
    private static boolean readsTwice(Query step, CTE cte) {
        if (step instanceof SelectUnion union
                && (union.getUnionType() == UnionType.UNION || union.getUnionType() == UnionType.UNION_ALL)) {
            return readsTwice(union.getLeft(), cte) || readsTwice(union.getRight(), cte);
        }
        return new LiveQueries(List.of(step))
                        .recursiveReads().stream()
                                .filter(filter -> Tree.same(filter.getTable(), cte))
                                .count()
                > 1;
    }

    private SimpleResult copy(CTE cte, SimpleResult rows) {
        SimpleResult copy = empty(cte);
        for (ResultInterface each = rows.createShallowCopy(session); each.next(); ) {
            copy.addRow(each.currentRow());
        }
        return copy;
    }

    private void checkSize(CTE cte, SimpleResult rows) {
        if (rows.getRowCount() > maxDerived) {
            throw new LimitExceededException("The recursion " + cte.getName() + " derives more than " + maxDerived
                    + " rows. Bound it with a condition, use UNION in place of UNION ALL, or raise @PROB_MAX_DERIVED");
        }
    }

    private static SimpleResult empty(CTE cte) {
        SimpleResult result = new SimpleResult();
        for (Column column : cte.getColumns()) {
            result.addColumn(column.getName(), column.getType());
        }
        return result;
    }

    /** The queries behind views are shared with the session's own statements, which must not see our rows. */
    @Override
    public void close() {
        replaced.forEach((filter, index) -> filter.setIndex(index, false));
    }
}
