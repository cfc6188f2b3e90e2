package org.h2prob.lineage.internal;

import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.compiler.internal.tape.Limit;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.TooWideException;
import org.h2prob.compiler.internal.tape.WiringBuilder;
import org.h2prob.compiler.internal.treewidth.BoundTape;
import org.h2prob.compiler.internal.treewidth.Chance;
import org.h2prob.lineage.internal.bags.Provenance;
import org.h2prob.lineage.internal.blocks.BlockEncoding;
import org.h2prob.lineage.internal.blocks.WeightedCircuit;
import org.h2prob.lineage.internal.instance.Database;
import org.h2prob.lineage.internal.instance.Distribution;
import org.h2prob.lineage.internal.plan.Body;
import org.h2prob.lineage.internal.plan.PlanBuilder;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * Finds the probability of a query by the cheaper of the two builders.
 *
 * <p>The cost of a route is known once its lineage is cut into bags. The favourite runs if that is little more than the
 * time spent on it so far. Otherwise its rival runs, unless that would cost even more; and then the favourite does after
 * all. On the instance's route there need be no circuit at all: its bags go to the compiler as they are.
 */
final class RouteRace {
    /** What the favourite may cost without a look at its rival, in the units of {@link Limit}. */
    private static final double CHEAP = 6e8;

    private static final double CHEAP_PER_ROW = 1000;

    private final LineageBuilder builder;
    private final ExactSolver solver;
    private final Database database;
    private final Explanation explanation;
    private final Budget budget;
    private final PlanBuilder plan;

    /** The query below any {@code NOT EXISTS} at the top, and its reduced rules. */
    private View query;

    private List<Body> bodies;
    private boolean negated;
    private @Nullable Provenance provenance;
    private @Nullable WeightedCircuit planned;

    private interface Route {
        Chance run(Limit limit);
    }

    /** Reads the rows of a query without columns or recursion. They stay in the budget. */
    RouteRace(
            View whole,
            LineageBuilder builder,
            ExactSolver solver,
            Database database,
            Explanation explanation,
            Budget budget) {
        this.builder = builder;
        this.solver = solver;
        this.database = database;
        this.explanation = explanation;
        this.budget = budget;
        plan = builder.planBuilder(database, budget);
        budget.stage("reading rows");
        query = whole;
        bodies = plan.reduce(query);
        for (View inner = negatedView(bodies); inner != null; inner = negatedView(bodies)) {
            negated = !negated;
            query = inner;
            bodies = plan.reduce(query);
        }
        builder.explainRows(bodies, database);
    }

    /** Returns the view if all that is left of the rules is that it has no tuple. */
    private static @Nullable View negatedView(List<Body> bodies) {
        if (bodies.size() != 1 || bodies.get(0).pending().size() != 1) {
            return null;
        }
        for (Table table : bodies.get(0).tables()) {
            if (table.size() != 1
                    || table.labels()[0] != Circuit.TRUE
                    || bodies.get(0).tables().size() > 1) {
                return null;
            }
        }
        return bodies.get(0).pending().get(0) instanceof Goal.Absent absent && absent.variables().length == 0
                ? (View) absent.relation()
                : null;
    }

    Probability probability(Method method) {
        RouteChoice choice = RouteChoice.of(query, bodies, method);
        long rows = RouteChoice.rowCount(bodies);
        provenance = choice.mayBeVeryNarrow(bodies) ? Provenance.ifVeryNarrow(query, bodies, budget) : null;
        boolean isNarrow = provenance != null;
        explanation.addAside("Route", () -> isNarrow ? RouteChoice.VERY_NARROW : choice.toString());
        if (!choice.hasRival() && !choice.prefersInstance()) {
            return solver.probability(planned());
        }
        try {
            Limit cheap = new Limit(CHEAP + CHEAP_PER_ROW * (double) rows, false);
            if (!choice.hasRival()) {
                return solver.accept(alongInstance(Limit.STANDARD));
            }
            return solver.accept(
                    isNarrow || choice.prefersInstance()
                            ? race(this::alongInstance, this::alongPlan, Method.PLAN, cheap)
                            : race(this::alongPlan, this::alongInstance, Method.INSTANCE, cheap));
        } catch (TooWideException tooWide) {
            return solver.lastResort(planned, tooWide);
        }
    }

    private Chance race(Route favourite, Route rival, Method rivalName, Limit cheap) {
        LimitExceededException first;
        try {
            return favourite.run(cheap);
        } catch (LimitExceededException refusal) {
            first = refusal;
        }
        double cost = first instanceof TooWideException tooWide
                ? 2 * Math.max(tooWide.cost(), cheap.work())
                : Double.MAX_VALUE;
        explanation.addTimed("Costly", () -> String.valueOf(first.getMessage()));
        explanation.add("Route", () -> rivalName + ", unless that costs more");
        try {
            return rival.run(new Limit(Math.min(cost, Limit.STANDARD.work()), false));
        } catch (LimitExceededException second) {
            explanation.addTimed("Costly", () -> String.valueOf(second.getMessage()));
            if (!(first instanceof TooWideException wide)) {
                throw second;
            }
            if (wide.width() > WiringBuilder.MAX_BITS && cost >= Limit.STANDARD.work()) {
                // Both have had all that a higher limit could give them.
                throw second instanceof TooWideException other && other.cost() < cost / 2 ? other : first;
            }
            explanation.add("Route", () -> "the first, after all");
            return afterAll(favourite, cost < Limit.STANDARD.work() ? rival : null, second);
        }
    }

    /** Takes the rival if it has not yet had the whole limit. */
    private static Chance afterAll(Route favourite, @Nullable Route rival, LimitExceededException second) {
        try {
            return favourite.run(Limit.STANDARD);
        } catch (TooWideException last) {
            if (!(second instanceof TooWideException other) || other.cost() >= last.cost()) {
                throw last;
            }
            if (rival == null) {
                throw other;
            }
            return rival.run(Limit.STANDARD);
        }
    }

    private Chance alongPlan(Limit limit) {
        return solver.chance(planned(), limit);
    }

    private WeightedCircuit planned() {
        if (planned == null) {
            budget.stage("building the lineage");
            Table tuples = plan.join(query, bodies);
            planned = encode(tuples.isEmpty() ? Circuit.FALSE : tuples.labels()[0]);
        }
        return planned;
    }

    private Chance alongInstance(Limit limit) {
        if (provenance == null) {
            provenance = Provenance.of(query, bodies, budget);
        }
        Provenance found = provenance;
        if (found == null) {
            return alongPlan(limit);
        }
        builder.explainInstance(found);
        Distribution distribution = database.distribution();
        if (!found.hasTape() || distribution.blocks() != null) {
            return solver.chance(encode(found.write(plan.gates(), budget)), limit);
        }
        try (Budget scope = budget.scope();
                Machine machine = Machine.borrow(scope)) {
            scope.stage("compiling");
            BoundTape tape = found.tape(distribution.factCount(), negated, machine, scope);
            return solver.chance(tape, Weights.ofProbabilities(distribution.probabilities(), scope), limit);
        }
    }

    private WeightedCircuit encode(int label) {
        int output = plan.gates().literal(label) ^ (negated ? 1 : 0);
        builder.explainSize();
        Lineage lineage = builder.lineage(output, database, false);
        return BlockEncoding.encode(lineage.circuit(), new int[] {output}, lineage.distribution(), budget);
    }
}
