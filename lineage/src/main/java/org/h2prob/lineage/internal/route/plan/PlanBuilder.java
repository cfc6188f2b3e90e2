package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.aggregate.GroupEvaluator;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.GroupedRelation;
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
    private final GroupEvaluator groups;

    private final Budget budget;
    private final Caller caller;
    private final Map<Relation, Table> evaluated = new HashMap<>();
    private final Map<Relation, Long> costs = new HashMap<>();

    /** The latest evaluation of each view in a context. Without it, nested outer joins would take exponential time. */
    private final Map<Relation, InContext> latest = new HashMap<>();

    private record InContext(Table context, Table result) {}

    /** What a plan cannot do by itself, and leaves to whoever has the routes and the solvers. */
    @FunctionalInterface
    public interface Caller {
        /** Builds the lineage of a subquery that has no columns, which is as free to take any route as a query. */
        Table build(PlanBuilder plan, View query);

        /** Returns false only if no possible world makes any of these labels true. */
        default boolean isAnyPossible(int[] labels) {
            return true;
        }
    }

    /** Builds everything along the plan. */
    public PlanBuilder(Database database, Gates gates, Budget budget) {
        this(database, gates, PlanBuilder::evaluate, budget);
    }

    /** The budget holds the tables, and may be closed as soon as only their labels are needed. */
    public PlanBuilder(Database database, Gates gates, Caller caller, Budget budget) {
        this.caller = caller;
        this.scans = new ScanReader(database, budget);
        this.conditions = new Conditions(database, this::isAnyPossible);
        this.gates = gates;
        this.groups = new GroupEvaluator(database, gates, conditions);

        this.budget = budget;
    }

    /** Summaries forget how they depend on each other, so more can seem possible with them than is. */
    private boolean isAnyPossible(int[] labels) {
        boolean seemsPossible = caller.isAnyPossible(labels);
        if (seemsPossible) {
            groups.requireIndependent(labels);
        }
        return seemsPossible;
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

    /** Returns all tuples of a relation without inputs. There may be duplicates. */
    Table read(Relation relation) {
        if (relation instanceof Scan scan) {
            return scans.read(scan);
        }
        Table table = evaluated.get(relation);
        if (table == null) {
            table = relation.arity() == 0 && relation instanceof View view
                    ? caller.build(this, view)
                    : derive(relation, null);
            evaluated.put(relation, table);
        }
        return table;
    }

    /**
     * Returns at least those tuples of a view or a grouped relation that agree with one of the context, a table over
     * some of its column numbers.
     */
    Table read(Relation relation, Table context) {
        Table useful = relation instanceof GroupedRelation grouped ? keysOnly(grouped, context) : context;
        if (useful.arity() == 0) {
            return read(relation);
        }
        InContext known = latest.get(relation);
        if (known == null || !hasSameRows(known.context, useful)) {
            known = new InContext(useful, derive(relation, useful));
            latest.put(relation, known);
        }
        return known.result;
    }

    /** A group needs all its rows, so only its keys can restrict them. */
    private Table keysOnly(GroupedRelation grouped, Table context) {
        return Projection.possible(context, context.variablesWhere(grouped::isKey), budget);
    }

    private Table derive(Relation relation, @Nullable Table context) {
        if (!(relation instanceof GroupedRelation grouped)) {
            return union((View) relation, context);
        }
        Table asked = context == null
                ? Table.scalar(Circuit.TRUE)
                : context.bind(
                        Arrays.stream(context.variables()).map(grouped::source).toArray(), budget);
        Table rows = Projection.distinct(read(grouped.rows(), asked), gates, budget);
        return groups.evaluate(grouped, rows, asked, budget);
    }

    /** Returns about how many rows the evaluation of a whole relation reads. */
    long cost(Relation relation) {
        if (relation instanceof Scan scan) {
            return scans.cost(scan);
        }

        if (relation instanceof GroupedRelation grouped) {
            return cost(grouped.rows());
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
