package org.h2prob.lineage.internal;

import java.util.List;
import java.util.function.IntSupplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.route.instance.DecomposedInstance;
import org.h2prob.lineage.internal.route.instance.Provenance;
import org.h2prob.lineage.internal.route.plan.Body;
import org.jspecify.annotations.Nullable;

/**
 * The two ways from the reduced rules of a query without columns to its lineage: along the query plan, and along a tree
 * decomposition of the instance. The favourite looks cheap to the planner. Its rival looks costly enough to be built only
 * if solving the favourite's lineage would take longer than that.
 */
final class Routes {
    private static final String AS_RIVAL = ", since the first route is costly";

    private final View query;
    private final List<Body> bodies;
    private final RouteChoice choice;
    private final IntSupplier alongPlan;
    private final Explanation explanation;

    /** The label along the plan, once it is built. An answer that is solved alone asks for it again. */
    private @Nullable Integer planLabel;

    /** What follows once a route has got as far as it goes by itself. */
    interface Next<R> {
        Attempt<R> withLabel(int label, Budget scope);

        Attempt<R> withProvenance(Provenance provenance, Budget scope);
    }

    /** Takes a function that builds the label along the plan. */
    Routes(View query, List<Body> bodies, RouteChoice choice, IntSupplier alongPlan, Explanation explanation) {
        this.query = query;
        this.bodies = bodies;
        this.choice = choice;
        this.alongPlan = alongPlan;
        this.explanation = explanation;
    }

    /** Returns the same routes for a subquery, of which there may be hundreds. */
    Routes unexplained() {
        return new Routes(query, bodies, choice, alongPlan, Explanation.UNREAD);
    }

    boolean hasRival() {
        return choice.hasRival();
    }

    /** Returns the routes. If they are patient, the rival is built only where the favourite fails altogether. */
    <R> List<Candidate<R>> candidates(Next<R> next, boolean isPatient) {
        long rows = RouteChoice.rowCount(bodies);
        double favourite = Tuning.ROUTE_WORK_PER_ROW * rows;
        double rival = isPatient
                ? Tuning.MAX_WORK
                : Math.min(Tuning.MAX_WORK, Tuning.WORK_BEFORE_RIVAL + Tuning.WORK_BEFORE_RIVAL_PER_ROW * rows);
        if (choice.mayBeVeryNarrow(bodies)) {
            return List.of(new Candidate<>(
                    () -> "a quick look at the data",
                    Cost.of(0),
                    allowance -> ifVeryNarrow(next, favourite, rival, allowance)));
        }
        return byChoice(next, favourite, rival);
    }

    private <R> List<Candidate<R>> byChoice(Next<R> next, double favourite, double rival) {

        Candidate<R> first = choice.prefersInstance()
                ? instance(next, favourite, choice.toString())
                : plan(next, favourite, choice.toString());
        if (!choice.hasRival()) {
            return List.of(first);
        }
        return List.of(
                first,
                choice.prefersInstance()
                        ? plan(next, rival, Method.PLAN + AS_RIVAL)
                        : instance(next, rival, Method.INSTANCE + AS_RIVAL));
    }

    /** On very narrow data the instance is the quicker route even for a query that has only equalities. */
    private <R> Attempt<R> ifVeryNarrow(Next<R> next, double favourite, double rival, Allowance allowance) {
        Budget budget = allowance.budget();
        DecomposedInstance instance = DecomposedInstance.of(query, bodies, Tuning.NARROW_INSTANCE_WIDTH, true, budget);
        if (instance == null || instance.width() > Tuning.NARROW_INSTANCE_WIDTH) {
            budget.close();
            return Attempt.prepared(byChoice(next, favourite, rival));
        }
        Candidate<R> walk = new Candidate<>(() -> "the data's decomposition", Cost.of(favourite), own -> {
            Provenance provenance = instance.provenance(own);
            if (provenance.stateBits() > Tuning.NARROW_INSTANCE_BITS) {
                return Attempt.prepared(List.of(
                        plan(next, favourite, choice.toString()),
                        new Candidate<>(
                                () -> "the data's decomposition",
                                Cost.of(rival),
                                late -> next.withProvenance(provenance, late.budget()))));
            }
            explanation.addAside("Route", () -> Method.INSTANCE + ", since the data is very narrow");
            explain(instance);
            return next.withProvenance(provenance, own.budget());
        });
        return Attempt.prepared(List.of(walk, plan(next, rival, Method.PLAN + AS_RIVAL)));
    }

    private <R> Candidate<R> plan(Next<R> next, double work, String reason) {
        return new Candidate<>(() -> "the plan's route", Cost.of(work), allowance -> {
            explanation.addAside("Route", () -> reason);
            allowance.budget().stage("building the lineage");
            return next.withLabel(planLabel(), allowance.budget());
        });
    }

    private <R> Candidate<R> instance(Next<R> next, double work, String reason) {
        return new Candidate<>(() -> "the instance's route", Cost.of(work), allowance -> {
            explanation.addAside("Route", () -> reason);
            Budget budget = allowance.budget();
            DecomposedInstance instance =
                    DecomposedInstance.of(query, bodies, Tuning.MAX_INSTANCE_WIDTH, false, budget);
            if (instance == null) {
                return choice.hasRival()
                        ? Attempt.declined("It does not suit this query")
                        : next.withLabel(planLabel(), budget);
            }
            if (instance.width() > Tuning.MAX_INSTANCE_WIDTH) {
                return new Attempt.GaveUp<>(instance.width(), Double.POSITIVE_INFINITY, () -> instance.tooWide(budget));
            }
            explain(instance);
            return Attempt.prepared(List.of(new Candidate<>(
                    () -> "the data's decomposition",
                    Cost.of(work).atWidth(instance.width(), 0),
                    own -> next.withProvenance(instance.provenance(own), own.budget()))));
        });
    }

    private int planLabel() {
        if (planLabel == null) {
            planLabel = alongPlan.getAsInt();
        }
        return planLabel;
    }

    private void explain(DecomposedInstance instance) {
        explanation.addTimed(
                "Instance",
                () -> Explanation.count(instance.valueCount(), "value") + ", of width " + instance.width() + " by "
                        + instance.heuristic());
    }
}
