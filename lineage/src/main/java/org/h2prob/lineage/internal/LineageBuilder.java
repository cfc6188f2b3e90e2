package org.h2prob.lineage.internal;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.lineage.internal.bags.AnswerSplit;
import org.h2prob.lineage.internal.bags.Provenance;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.plan.Body;
import org.h2prob.lineage.internal.plan.PlanBuilder;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.recursion.RecursiveLineage;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/** Builds the lineages of queries into one circuit, and chooses the route for each. */
final class LineageBuilder {
    /** With more gates live than this, the instance's circuit is unlikely to compile. */
    private static final int MAX_INSTANCE_WIDTH = 30;

    /** A decomposition of its own does not pay for an answer with fewer rows. */
    private static final int MIN_ROWS_PER_ANSWER = 200;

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
        if (query.isRecursive()) {
            return buildRecursive(query, database, query.isMonotone());
        }
        Table tuples;
        try (Budget scratch = budget.scope()) {
            tuples = build(query, planBuilder(database, scratch), database);
        }
        budget.reserve(tuples.bytes());
        explainSize();
        return tuples;
    }

    /** Builds a query, or a subquery without columns such as the one under an uncorrelated NOT EXISTS. */
    private Table build(View query, PlanBuilder plan, Database database) {
        budget.stage("reading rows");
        List<Body> bodies = plan.reduce(query);
        explainRows(bodies, database);
        RouteChoice choice = RouteChoice.of(query, bodies, settings.method());
        if (query.arity() == 0 && choice.mayBeVeryNarrow(bodies)) {
            try (Budget scope = budget.scope()) {
                Provenance narrow = Provenance.ifVeryNarrow(query, bodies, scope);
                if (narrow != null) {
                    explanation.addAside("Route", () -> RouteChoice.VERY_NARROW);
                    explainInstance(narrow);
                    return Table.scalar(narrow.write(gates, scope));
                }
            }
        }
        explanation.addAside("Route", choice::toString);
        budget.stage("building the lineage");
        if (query.arity() == 0) {
            Integer label = choice.prefersInstance() ? alongInstance(query, bodies, choice) : null;
            return label == null ? plan.join(query, bodies) : Table.scalar(label);
        }
        Table tuples = plan.join(query, bodies);
        return choice.prefersInstance() ? relabel(query, bodies, tuples, choice) : tuples;
    }

    /** Builds the lineage of each answer again, along the decomposition of its own rows, if those are many. */
    private Table relabel(View query, List<Body> bodies, Table tuples, RouteChoice choice) {
        try (Budget scope = budget.scope()) {
            AnswerSplit split = new AnswerSplit(bodies, tuples, scope);
            boolean areLarge = RouteChoice.rowCount(bodies) >= (long) MIN_ROWS_PER_ANSWER * tuples.size();
            if (choice != RouteChoice.FORCED_INSTANCE && !(areLarge && split.isCheap())) {
                return tuples;
            }
            int[] labels = budget.ints(tuples.size());
            for (int answer = 0; answer < labels.length; answer++) {
                try (Budget own = scope.scope()) {
                    Integer label = alongInstance(query, split.rulesOf(answer, own), choice);
                    labels[answer] = label == null ? tuples.labels()[answer] : label;
                }
                budget.check();
            }
            return tuples.withLabels(labels, budget);
        }
    }

    /** Returns the label of some rules, or null if they are better left to the plan. */
    private @Nullable Integer alongInstance(View query, List<Body> bodies, RouteChoice choice) {
        try (Budget scope = budget.scope()) {
            Provenance provenance = Provenance.of(query, bodies, scope);
            if (provenance == null || (provenance.width() > MAX_INSTANCE_WIDTH && choice.hasRival())) {
                return null;
            }
            explainInstance(provenance);
            return provenance.write(gates, scope);
        } catch (TooWideException tooWide) {
            if (!choice.hasRival()) {
                throw ExactSolver.refusal(tooWide);
            }
            return null;
        }
    }

    /** Returns a builder along the plan that comes back here for subqueries without columns. */
    PlanBuilder planBuilder(Database database, Budget scope) {
        return new PlanBuilder(database, gates, (plan, view) -> build(view, plan, database), scope);
    }

    void explainRows(List<Body> bodies, Database database) {
        explanation.addTimed("Rows", () -> describe(bodies, database));
    }

    void explainInstance(Provenance provenance) {
        Elimination order = provenance.decomposition();
        explanation.addTimed(
                "Instance",
                () -> Explanation.count(order.size(), "value") + ", of width " + order.width() + " by "
                        + order.heuristic());
    }

    void explainSize() {
        explanation.addTimed(
                "Lineage",
                () -> Explanation.count(gates.circuit().build(Circuit.FALSE).size() - 1, "node"));
    }

    /** Returns a recursive query's lineage for its probability alone. It may use negation to be narrower. */
    Lineage narrowestRecursive(View query, Database database) {
        Table tuples = buildRecursive(query, database, false);
        return lineage(tuples.isEmpty() ? Circuit.FALSE : tuples.labels()[0], database, false);
    }

    private Table buildRecursive(View query, Database database, boolean monotone) {
        Table tuples;
        try (Budget scratch = budget.scope()) {
            RecursiveLineage draft = new RecursiveLineage(settings.maxDerived(), scratch);
            Table provisional = draft.add(query, database);
            explanation.addTimed(
                    "Rows",
                    () -> Explanation.count(database.distribution().factCount(), "uncertain row")
                            + " read; the recursion derives " + Explanation.count(draft.derivedCount(), "row"));
            explanation.add("Route", () -> "along the graph of the recursion");
            int[] labels = Arrays.copyOf(provisional.labels(), provisional.size());
            tuples = provisional.withLabels(draft.resolve(labels, monotone, gates.circuit(), scratch), scratch);
        }
        budget.reserve(tuples.bytes());
        explainSize();
        return tuples;
    }

    private static String describe(List<Body> bodies, Database database) {
        long rows = RouteChoice.rowCount(bodies);
        return Explanation.count(database.distribution().factCount(), "uncertain row") + " read; the atoms have "
                + Explanation.count(rows, "row") + " after semi-joins";
    }
}
