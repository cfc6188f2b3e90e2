package org.h2prob.lineage.internal;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntSupplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.Placement;
import org.h2prob.compiler.internal.circuit.SweepOrder;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.method.Refusals;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.instance.Provenance;
import org.h2prob.lineage.internal.route.plan.Body;
import org.h2prob.lineage.internal.route.plan.PlanBuilder;
import org.h2prob.lineage.internal.route.plan.SingleMatch;
import org.jspecify.annotations.Nullable;

/** Builds the lineages of queries without recursion into one circuit, with the decompositions that they follow. */
final class LineageBuilder {
    private final Method method;
    private final Explanation explanation;
    private final Budget budget;
    private final Gates gates;
    private final Placement.Recorder placement;

    /** The labels that are known to be {@linkplain Lineage#isUnambiguous unambiguous}. */
    private final IntSet unambiguous = new IntOpenHashSet();

    LineageBuilder(Method method, Explanation explanation, Budget budget) {
        this.method = method;
        this.explanation = explanation;
        this.budget = budget;
        gates = new Gates(Circuit.builder(budget));
        placement = new Placement.Recorder(gates.circuit(), budget);
    }

    /** Reads the rows of a query without columns, into a scope that stays open while the candidates are tried. */
    <R> List<Candidate<R>> candidates(View whole, Database database, Inquiry<R> inquiry, Budget scope) {
        PlanBuilder plan = planBuilder(database, scope);
        View query = whole;
        List<Body> bodies = read(query, plan, database);
        boolean negated = false;
        for (View inner = negatedView(bodies); inner != null; inner = negatedView(bodies)) {
            negated = !negated;
            query = inner;
            bodies = read(query, plan, database);
        }
        return routes(query, bodies, plan, database, scope)
                .candidates(then(inquiry, negated, Circuit.TRUE, database), false);
    }

    /** Returns the label of a query without columns, by its favourite route. */
    int holds(View query, Database database) {
        try (Budget scope = budget.scope()) {
            PlanBuilder plan = planBuilder(database, scope);
            return label(routes(query, read(query, plan, database), plan, database, scope), true);
        }
    }

    /** Returns the lineage of some labels, each in the worlds where a condition holds too. */
    Lineage lineage(int[] labels, int count, int condition, Database database) {
        int[] outputs = budget.ints(count);
        Arrays.setAll(outputs, answer -> gates.literal(gates.and(labels[answer], condition)));
        Distribution distribution = database.distribution();
        gates.circuit().declareVariables(distribution.factCount());
        Circuit circuit = gates.circuit().build(count == 1 ? outputs[0] : Circuit.FALSE);
        explanation.addTimed("Lineage", () -> Explanation.count(circuit.size() - 1, "node"));
        boolean isUnambiguous =
                condition == Circuit.TRUE && Arrays.stream(labels, 0, count).allMatch(unambiguous::contains);
        Lineage lineage = new Lineage(circuit, outputs, distribution, placement.build(), isUnambiguous);
        return gates.hasCounters() && lineage.placement() == null ? SweepOrder.of(lineage, budget) : lineage;
    }

    /** Returns a builder along the plan that comes back here for subqueries without columns. */
    PlanBuilder planBuilder(Database database, Budget scope) {
        PlanBuilder.Caller caller = new PlanBuilder.Caller() {
            @Override
            public Table build(PlanBuilder plan, View view) {
                return Table.scalar(label(
                        routes(view, plan.reduce(view), plan, database, scope).unexplained(), true));
            }

            @Override
            public boolean isAnyPossible(int[] labels) {
                int[] any = {gates.or(labels, 0, labels.length)};
                return ProbabilityInquiry.isPossible(lineage(any, 1, Circuit.TRUE, database), budget);
            }
        };
        return new PlanBuilder(database, gates, caller, scope);
    }

    List<Body> read(View query, PlanBuilder plan, Database database) {
        budget.stage("reading rows");
        List<Body> bodies = plan.reduce(query);
        explanation.addTimed(
                "Rows",
                () -> Explanation.count(database.uncertainRowCount(), "uncertain row") + " read; the atoms have "
                        + Explanation.count(RouteChoice.rowCount(bodies), "row") + " after semi-joins");
        return bodies;
    }

    Routes routes(View query, List<Body> bodies, PlanBuilder plan, Database database, Budget scope) {
        List<Body> single = singleMatch(bodies, null, database, scope);
        IntSupplier alongPlan = () -> {
            Table tuples = single == null ? plan.join(query, bodies) : joinSingleMatch(query, single, plan);
            return tuples.isEmpty() ? Circuit.FALSE : tuples.labels()[0];
        };
        RouteChoice choice = single == null ? RouteChoice.of(query, bodies, method) : RouteChoice.SINGLE_MATCH;
        return new Routes(query, bodies, choice, alongPlan, explanation);
    }

    /** Returns the rules of a query joined with its evidence, if they are a {@link SingleMatch}, or else null. */
    @Nullable
    List<Body> singleMatch(List<Body> bodies, @Nullable Evidence evidence, Database database, Budget scope) {
        boolean isWorthLooking = method == Method.BY_COST
                && bodies.size() == 1
                && (evidence != null || bodies.get(0).tables().size() > 1)
                && database.distribution().blocks() != null;
        if (!isWorthLooking) {
            return null;
        }
        List<Body> given = evidence == null
                ? null
                : planBuilder(evidence.database(), scope).reduce(evidence.view());
        return SingleMatch.of(bodies, given, database.distribution(), gates, scope);
    }

    Table joinSingleMatch(View query, List<Body> single, PlanBuilder plan) {
        Table tuples = plan.join(query, single);
        budget.reserve(4L * Integer.BYTES * tuples.size());
        Arrays.stream(tuples.labels(), 0, tuples.size()).forEach(unambiguous::add);
        return tuples;
    }

    /** Returns the label of the first route that gets to one, for a lineage that something else is built on. */
    int label(Routes routes, boolean isPatient) {
        Routes.Next<Integer> keep = new Routes.Next<>() {
            @Override
            public Attempt<Integer> withLabel(int label, Budget scope) {
                return Attempt.answered(label);
            }

            @Override
            public Attempt<Integer> withProvenance(Provenance provenance, Budget scope) {
                return provenance.stateBits() > Tuning.MAX_INSTANCE_CIRCUIT_BITS && routes.hasRival()
                        ? Attempt.declined("Its states are too large")
                        : withLabel(provenance.write(gates, placement, scope), scope);
            }
        };
        return Planner.first(routes.candidates(keep, isPatient), Explanation.UNREAD, budget)
                .orElseThrow(Refusals::withAdvice);
    }

    /** Returns the step from a route to the solvers, for the route's query or its negation, under a condition. */
    <R> Routes.Next<R> then(Inquiry<R> inquiry, boolean negated, int condition, Database database) {
        return new Routes.Next<>() {
            @Override
            public Attempt<R> withLabel(int label, Budget scope) {
                Lineage lineage = lineage(new int[] {negated ? gates.not(label) : label}, 1, condition, database);
                scope.stage("compiling");
                return Attempt.prepared(inquiry.candidates(lineage, scope));
            }

            @Override
            public Attempt<R> withProvenance(Provenance provenance, Budget scope) {
                scope.stage("compiling");
                Candidate<R> direct = condition == Circuit.TRUE
                        ? inquiry.candidate(provenance, negated, database.distribution(), scope)
                        : null;
                return direct == null
                        ? withLabel(provenance.write(gates, placement, scope), scope)
                        : Attempt.prepared(List.of(direct));
            }
        };
    }

    /** Returns the view if all that is left of the rules is that it has no tuple. */
    private static @Nullable View negatedView(List<Body> bodies) {
        if (bodies.size() != 1
                || bodies.get(0).pending().size() != 1
                || bodies.get(0).tables().size() > 1) {
            return null;
        }
        Body body = bodies.get(0);
        boolean isCertain =
                body.tables().stream().allMatch(table -> table.size() == 1 && table.labels()[0] == Circuit.TRUE);
        return isCertain && body.pending().get(0) instanceof Goal.Absent absent && absent.variables().length == 0
                ? (View) absent.relation()
                : null;
    }
}
