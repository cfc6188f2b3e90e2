package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.normal.Hierarchy;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.Body;

/**
 * Decides, from a query and its reduced rows, whether to try the instance's decomposition before the plan.
 *
 * <p>The plan's circuit is narrow on any data if the query is inversion-free, and is about as narrow as the data if the
 * query has no {@code <>}. With {@code <>} it gets several gates for each value, and the instance does better.
 */
enum RouteChoice {
    FORCED_PLAN(false, "as forced"),
    FORCED_INSTANCE(true, "as forced"),
    SINGLE_MATCH(false, "since no world has two matches"),
    NOT_CONJUNCTIVE(false, "since the query is no union of conjunctive queries with <>"),
    FEW_ROWS(false, "since there are few rows"),
    INVERSION_FREE(false, "since the query is inversion-free"),
    DENSE(false, "since the data is dense"),
    DISEQUALITY(true, "since the query has <> and the data is sparse"),

    /** The instance is the faster where it is very narrow. Elsewhere the plan's bags join entry by entry. */
    EQUALITIES(false, "since the query has no <>");

    private final boolean prefersInstance;
    private final String reason;

    RouteChoice(boolean prefersInstance, String reason) {
        this.prefersInstance = prefersInstance;
        this.reason = (prefersInstance ? Method.INSTANCE : Method.PLAN) + ", " + reason;
    }

    static RouteChoice of(View query, List<Body> bodies, Method method) {
        if (method == Method.PLAN || method == Method.CLAUSES) {
            return FORCED_PLAN;
        }
        if (!bodies.stream().allMatch(Body::isConjunctive)) {
            return NOT_CONJUNCTIVE;
        }
        if (method == Method.INSTANCE) {
            return FORCED_INSTANCE;
        }
        if (rowCount(bodies) < Tuning.MIN_ROWS_FOR_INSTANCE
                || bodies.stream().allMatch(body -> body.tables().stream().allMatch(table -> table.arity() == 0))) {
            return FEW_ROWS;
        }
        boolean hasDisequality =
                bodies.stream().anyMatch(body -> !body.pending().isEmpty());
        if (!hasDisequality && Hierarchy.shapeOf(query).isInversionFree()) {
            return INVERSION_FREE;
        }
        if (bodies.stream().flatMap(body -> body.tables().stream()).anyMatch(RouteChoice::isDense)) {
            return DENSE;
        }
        return hasDisequality ? DISEQUALITY : EQUALITIES;
    }

    static long rowCount(List<Body> bodies) {
        long rows = 0;
        for (Body body : bodies) {
            for (Table table : body.tables()) {
                rows += table.size();
            }
        }
        return rows;
    }

    private static boolean isDense(Table table) {
        long values = 0;
        for (int[] column : table.columns()) {
            values += Buckets.boundOf(column, table.size());
        }
        return table.arity() > 1 && table.size() > Tuning.DENSE_ROWS_PER_VALUE * values;
    }

    boolean prefersInstance() {
        return prefersInstance;
    }

    /** Returns whether a quick look at the instance is worth its time, in case it is very narrow. */
    boolean mayBeVeryNarrow(List<Body> bodies) {
        return this == EQUALITIES && rowCount(bodies) >= Tuning.MIN_ROWS_FOR_NARROW_INSTANCE;
    }

    /** Returns whether the other route is worth a try if the first proves costly. */
    boolean hasRival() {
        return this == DENSE || this == DISEQUALITY || this == EQUALITIES;
    }

    @Override
    public String toString() {
        return reason;
    }
}
