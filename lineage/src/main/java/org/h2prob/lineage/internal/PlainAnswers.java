package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.instance.AnswerSplit;
import org.h2prob.lineage.internal.route.plan.Body;
import org.h2prob.lineage.internal.route.plan.PlanBuilder;
import org.jspecify.annotations.Nullable;

/** The answers of a query without recursion. The plan lists them, and each then has the routes of a query without columns. */
final class PlainAnswers implements AnswerRoute {
    private final View query;
    private final Database database;
    private final LineageBuilder builder;
    private final int condition;
    private final RouteChoice choice;
    private final Table tuples;
    private final Lineage lineage;

    /** The rows that were read, which are kept only while an answer may take another route. */
    private final Budget rows;

    private final List<Body> bodies;
    private final @Nullable AnswerSplit split;
    private final @Nullable Routes whole;

    /**
     * Takes views in normal form. The evidence has no columns.
     *
     * @param isFinal whether the lineage will be used as it is, and not through {@link #routesOf}
     */
    PlainAnswers(
            View query,
            Database database,
            @Nullable Evidence evidence,
            Method method,
            boolean isFinal,
            Explanation explanation,
            Budget budget) {
        this.query = query;
        this.database = database;
        builder = new LineageBuilder(method, explanation, budget);
        condition = evidence == null ? Circuit.TRUE : builder.holds(evidence.view(), evidence.database());
        rows = budget.scope();
        boolean keepsRows = false;
        try {
            PlanBuilder plan = builder.planBuilder(database, rows);
            List<Body> reduced = builder.read(query, plan, database);
            List<Body> single = builder.singleMatch(reduced, evidence, database, rows);
            choice = single == null ? RouteChoice.of(query, reduced, method) : RouteChoice.SINGLE_MATCH;
            boolean hasRoutes = choice.hasRival() || choice.prefersInstance();
            Routes routes =
                    query.arity() == 0 && single == null ? builder.routes(query, reduced, plan, database, rows) : null;
            budget.stage("building the lineage");
            if (single != null) {
                tuples = builder.joinSingleMatch(query, single, plan);
            } else {
                tuples = routes != null ? Table.scalar(builder.label(routes, isFinal)) : plan.join(query, reduced);
            }
            budget.reserve(tuples.bytes());
            bodies = hasRoutes ? reduced : List.of();
            whole = hasRoutes ? routes : null;
            split = hasRoutes && routes == null ? new AnswerSplit(reduced, tuples, rows) : null;
            lineage = builder.lineage(
                    labels(isFinal, budget), tuples.size(), single == null ? condition : Circuit.TRUE, database);
            keepsRows = hasRoutes && !isFinal;
        } finally {
            if (!keepsRows) {
                rows.close();
            }
        }
    }

    /** Where the instance is the favourite and the answers are large, each is built again along its own decomposition. */
    private int[] labels(boolean isFinal, Budget budget) {
        boolean areLarge =
                RouteChoice.rowCount(bodies) >= (long) Tuning.MIN_ROWS_PER_ANSWER_FOR_INSTANCE * tuples.size();
        if (split == null || !choice.prefersInstance() || (choice.hasRival() && !(areLarge && split.isCheap()))) {
            return tuples.labels();
        }
        int[] labels = budget.ints(tuples.size());
        for (int answer = 0; answer < labels.length; answer++) {
            try (Budget scope = budget.scope()) {
                labels[answer] = builder.label(routes(split, answer, scope), isFinal);
            }
            budget.check();
        }
        return labels;
    }

    private Routes routes(AnswerSplit rules, int answer, Budget scope) {
        return new Routes(
                query, rules.rulesOf(answer, scope), choice, () -> tuples.labels()[answer], Explanation.UNREAD);
    }

    @Override
    public Table tuples() {
        return tuples;
    }

    @Override
    public Lineage lineage() {
        return lineage;
    }

    @Override
    public <R> List<Candidate<R>> evidence(Inquiry<R> inquiry, Budget scope) {
        return inquiry.candidates(evidenceLineage(), scope);
    }

    Lineage evidenceLineage() {
        return builder.lineage(new int[] {condition}, 1, Circuit.TRUE, database);
    }

    @Override
    public <R> List<Candidate<R>> routesOf(int answer, Inquiry<R> inquiry, Budget scope) {
        Routes routes = split == null ? whole : routes(split, answer, scope);
        return routes == null || !choice.hasRival()
                ? List.of()
                : routes.candidates(builder.then(inquiry, false, condition, database), false);
    }

    @Override
    public void close() {
        rows.close();
    }
}
