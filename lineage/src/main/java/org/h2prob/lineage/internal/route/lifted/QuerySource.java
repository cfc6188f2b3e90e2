package org.h2prob.lineage.internal.route.lifted;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Table;

/** A query in normal form with the rows of its scans, which are read once for all its answers. */
public final class QuerySource {
    final View view;
    final Database database;
    final Conditions conditions;

    private final Budget budget;
    private final Map<Scan, Table> tables = new HashMap<>();

    /** The rows by their code in a column, for that very array. */
    private final IdentityHashMap<int[], Buckets> indexes = new IdentityHashMap<>(1);

    public QuerySource(View view, Database database, Budget budget) {
        this.view = view;
        this.database = database;

        this.budget = budget;
        conditions = new Conditions(database, labels -> {
            throw new Unsuitable("A function fails on rows that may be in no world");
        });
    }

    Table read(Scan scan, Allowance allowance) {
        return tables.computeIfAbsent(scan, key -> {
            allowance.spend(Tuning.LIFTED_WORK_PER_CELL * database.cost(scan));
            return Table.of(database.read(scan), scan.arity(), budget);
        });
    }

    /** Returns the rows of a whole scan that have a code in a column, in a time proportional to their number. */
    Table select(Table whole, int column, int code, Budget scope) {
        Buckets index = indexes.computeIfAbsent(
                whole.columns()[column],
                codes -> Buckets.of(codes, whole.size(), Buckets.boundOf(codes, whole.size()), budget));
        int[] rows = code < index.bound()
                ? Arrays.copyOfRange(index.rows(), index.start(code), index.end(code))
                : new int[0];
        return whole.select(rows, rows.length, scope);
    }
}
