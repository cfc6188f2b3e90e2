package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates views in normal form, and without recursion, to annotated tables, whose labels all lie in one circuit.
 *
 * <p>A correlated view is evaluated once for all the rows around it: the values of its inputs, its <em>context</em>,
 * join each of its rules as one more table.
 */
public final class PlanBuilder {
    private final ScanReader scans;
    private final Conditions conditions;
    private final Gates gates;

    private final Budget budget;
    private final Route route;
    private final Map<Relation, Table> evaluated = new HashMap<>();
    private final Map<Relation, Long> costs = new HashMap<>();

    /** The latest evaluation of each view in a context. Without it, nested outer joins would take exponential time. */
    private final Map<View, InContext> latest = new HashMap<>();

    private record InContext(Table context, Table result) {}

    /** Builds the lineage of a subquery that has no columns. Such a subquery is as free to take any route as a query. */
    @FunctionalInterface
    public interface Route {
        Table build(PlanBuilder plan, View query);
    }

    /** Builds everything along the plan. */
    public PlanBuilder(Database database, Gates gates, Budget budget) {
        this(database, gates, PlanBuilder::evaluate, budget);
    }

    /** The budget holds the tables, and may be closed as soon as only their labels are needed. */
    public PlanBuilder(Database database, Gates gates, Route route, Budget budget) {
        this.route = route;
        this.scans = new ScanReader(database, budget);
        this.conditions = new Conditions(database);
        this.gates = gates;

        this.budget = budget;
    }

    public Gates gates() {
        return gates;
    }

    /** Returns the distinct tuples of a view without inputs, in columns named 0, 1, and so on. */
    public Table evaluate(View view) {
        return join(view, reduce(view));
    }

    /** Reads and reduces the rules of a view without inputs, and leaves out those that have no match. */
    public List<Body> reduce(View view) {
        List<Body> bodies = new ArrayList<>();
        for (Rule rule : view.rules()) {
            Body body = BodyLoader.load(this, rule, null, budget);
            if (body != null) {
                bodies.add(body);
            }
        }
        return bodies;
    }

    /** Returns the distinct tuples of a view, from the bodies that {@link #reduce} gave. */
    public Table join(View view, List<Body> bodies) {
        List<Table> parts = new ArrayList<>();
        for (Body body : bodies) {
            try (Budget scratch = budget.scope()) {
                parts.add(VariableElimination.run(this, body, scratch));
            }
            budget.reserve(parts.get(parts.size() - 1).bytes());
        }
        return parts.isEmpty()
                ? Table.empty(view.arity())
                : Projection.distinct(Table.concat(parts, budget), gates, budget);
    }

    /** Returns all tuples of a scan or of a view without inputs. There may be duplicates. */
    Table read(Relation relation) {
        if (relation instanceof Scan scan) {
            return scans.read(scan);
        }
        Table table = evaluated.get(relation);
        if (table == null) {
            table = relation.arity() == 0 ? route.build(this, (View) relation) : union((View) relation, null);
            evaluated.put(relation, table);
        }
        return table;
    }

    /** Returns the tuples of a view that agree with one of the context, a table over some of its column numbers. */
    Table read(View view, Table context) {
        if (context.arity() == 0) {
            return read(view);
        }
        InContext known = latest.get(view);
        if (known == null || !hasSameRows(known.context, context)) {
            known = new InContext(context, union(view, context));
            latest.put(view, known);
        }
        return known.result;
    }

    /** Returns about how many rows the evaluation of a whole relation reads. */
    long cost(Relation relation) {
        if (relation instanceof Scan scan) {
            return scans.cost(scan);
        }

        Long known = costs.get(relation);
        if (known != null) {
            return known;
        }
        long cost = 0;
        for (Rule rule : ((View) relation).rules()) {
            for (Goal goal : rule.goals()) {
                if (goal instanceof Goal.Atom atom) {
                    cost = Math.min(cost + Math.min(cost(atom.relation()), Integer.MAX_VALUE), Integer.MAX_VALUE);
                }
            }
        }
        costs.put(relation, cost);
        return cost;
    }

    ScanReader scans() {
        return scans;
    }

    Conditions conditions() {
        return conditions;
    }

    private Table union(View view, @Nullable Table context) {
        List<Table> parts = new ArrayList<>();
        for (Rule rule : view.rules()) {
            Table part;
            try (Budget scratch = budget.scope()) {
                Body body = BodyLoader.load(this, rule, context == null ? null : bind(context, rule, scratch), scratch);
                part = body == null ? Table.empty(view.arity()) : VariableElimination.run(this, body, scratch);
            }
            if (!part.isEmpty()) {
                budget.reserve(part.bytes());
                parts.add(part);
            }
        }
        if (parts.isEmpty()) {
            return Table.empty(view.arity());
        }
        // The rows of scans keep their facts as labels, so whoever joins them sees which rows are one event.
        Table all = Table.concat(parts, budget);
        return view.isUnionOfScans() ? all : Projection.distinct(all, gates, budget);
    }

    private static Table bind(Table context, Rule rule, Budget budget) {
        int[] variables = new int[context.arity()];
        Arrays.setAll(variables, i -> rule.head()[context.variables()[i]]);
        return context.bind(variables, budget);
    }

    private static boolean hasSameRows(Table a, Table b) {
        boolean same = a.size() == b.size() && Arrays.equals(a.variables(), b.variables());
        for (int column = 0; same && column < a.arity(); column++) {
            same = Arrays.equals(a.columns()[column], 0, a.size(), b.columns()[column], 0, b.size());
        }
        return same;
    }
}
