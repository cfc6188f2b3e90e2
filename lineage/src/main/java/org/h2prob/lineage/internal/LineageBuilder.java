package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.plan.Body;
import org.h2prob.lineage.internal.plan.PlanBuilder;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;

/** Builds the lineages of queries into one circuit, and chooses the route for each. */
final class LineageBuilder {
    private final Settings settings;
    private final Explanation explanation;
    private final Budget budget;
    private final Gates gates;

    LineageBuilder(Settings settings, Explanation explanation, Budget budget) {
        this.settings = settings;
        this.explanation = explanation;
        this.budget = budget;
        this.gates = new Gates(Circuit.builder(budget));
    }

    /** Returns the literal of a query in normal form that has no columns. */
    int holds(View query, Database database) {
        Table tuples = build(query, database);
        return tuples.isEmpty() ? Circuit.FALSE : gates.literal(tuples.labels()[0]);
    }

    /** Returns the answers of a query in normal form, each in the worlds where the given literal holds too. */
    AnswerLineages answers(View query, Database database, int condition) {
        Table tuples = build(query, database);
        int[] outputs = budget.ints(tuples.size());
        Arrays.setAll(outputs, answer -> gates.literal(gates.and(tuples.labels()[answer], condition)));
        return new AnswerLineages(
                outputs.length, tuples.columns(), outputs, lineage(Circuit.FALSE, database, query.isMonotone()));
    }

    Lineage lineage(int output, Database database, boolean monotone) {
        Distribution distribution = database.distribution();
        gates.circuit().declareVariables(distribution.factCount());
        return new Lineage(gates.circuit().build(output), distribution, monotone);
    }

    private Table build(View query, Database database) {
        Table tuples;
        try (Budget scratch = budget.scope()) {
            PlanBuilder.Route route = (plan, view) -> build(view, plan, database);
            tuples = route.build(new PlanBuilder(database, gates, route, scratch), query);
        }
        budget.reserve(tuples.bytes());
        explanation.addTimed(
                "Lineage",
                () -> Explanation.count(gates.circuit().build(Circuit.FALSE).size() - 1, "node"));
        return tuples;
    }

    /** Builds a query, or a subquery without columns such as the one under an uncorrelated NOT EXISTS. */
    private Table build(View query, PlanBuilder plan, Database database) {
        budget.stage("reading rows");
        List<Body> bodies = plan.reduce(query);
        explanation.addTimed("Rows", () -> describe(bodies, database));
        explanation.add("Route", () -> Method.PLAN + (settings.method() == Method.PLAN ? ", as forced" : ""));
        budget.stage("building the lineage");
        return plan.join(query, bodies);
    }

    private static String describe(List<Body> bodies, Database database) {
        long rows = bodies.stream()
                .flatMap(body -> body.tables().stream())
                .mapToLong(Table::size)
                .sum();
        return Explanation.count(database.distribution().factCount(), "uncertain row") + " read; the atoms have "
                + Explanation.count(rows, "row") + " after semi-joins";
    }
}
