package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.SemiJoin;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * Reads the atoms of one rule, cheapest first, and passes the values found so far sideways into the next.
 *
 * <p>So a selective query follows indexes from its few rows, and never reads the whole of a large table.
 */
final class BodyLoader {
    /** A relation this small is read whole. */
    private static final int SMALL = 256;

    private final PlanBuilder builder;
    private final Rule rule;
    private final Budget budget;
    private final List<Goal.Atom> unread = new ArrayList<>();
    private final List<Table> tables = new ArrayList<>();
    private final List<Goal> pending = new ArrayList<>();
    private final BitSet notNull = new BitSet();

    /** For each variable asked about, its values in the smallest table that has it. */
    private final @Nullable Table[] values;

    /** A way to read an atom: whole, or by the given values of one column. */
    private record Access(
            Goal.Atom atom, long cost, int column, @Nullable Table values) {}

    private BodyLoader(PlanBuilder builder, Rule rule, Budget budget) {
        this.builder = builder;
        this.rule = rule;
        this.budget = budget;
        this.values = new Table[rule.domains().length];
    }

    /**
     * Returns the reduced body, or null if it has no match.
     *
     * @param context certain tuples, over some of the rule's variables, to which the matches are restricted
     */
    static @Nullable Body load(PlanBuilder builder, Rule rule, @Nullable Table context, Budget budget) {
        return new BodyLoader(builder, rule, budget).load(context);
    }

    private @Nullable Body load(@Nullable Table context) {
        List<Goal.Call> constants = sortGoals();
        if (context != null && !add(context)) {
            return null;
        }
        List<Goal.Call> failed = new ArrayList<>();
        for (Goal.Call constant : constants) {
            Table value;
            try {
                value = builder.conditions().apply(constant, Table.scalar(Circuit.TRUE), rule.domains(), budget);
            } catch (RuntimeException e) {
                if (unread.isEmpty() || !builder.conditions().isCausedByValues(e)) {
                    throw e;
                }
                failed.add(constant);
                continue;
            }
            if (!add(value)) {
                return null;
            }
        }
        // A call such as 1 / ? is an error only if a row needs it, so it is made again on the first rows that are read.
        pending.addAll(failed);
        while (!unread.isEmpty()) {
            Access access = cheapestAccess();
            unread.remove(access.atom);
            if (!add(read(access).bind(access.atom.variables(), budget))) {
                return null;
            }
        }
        SemiJoin.reduce(tables, budget);
        for (Table table : tables) {
            if (table.isEmpty()) {
                return null;
            }
            pending.removeIf(goal -> goal instanceof Goal.NotNull test && table.has(test.variable()));
        }
        return new Body(rule, tables, pending);
    }

    /** Sorts the goals into atoms to read and goals that wait, and returns the calls that need no arguments. */
    private List<Goal.Call> sortGoals() {
        List<Goal.Call> constants = new ArrayList<>();
        for (Goal goal : rule.goals()) {
            if (goal instanceof Goal.Atom atom && !atom.relation().hasInputs()) {
                unread.add(atom);
            } else if (goal instanceof Goal.Call call && call.arguments().length == 0) {
                constants.add(call);
            } else {
                pending.add(goal);
            }
            if (goal instanceof Goal.NotNull || goal instanceof Goal.Comparison) {
                for (int variable : goal.variables()) {
                    notNull.set(variable);
                }
            }
        }
        return constants;
    }

    /** Adds a table, less the rows that fail the conditions within it, and returns whether it has any left. */
    private boolean add(Table read) {
        Table table = withoutNulls(read);
        for (Goal goal = nextCondition(table); goal != null; goal = nextCondition(table)) {
            pending.remove(goal);
            table = withoutNulls(builder.conditions().apply(goal, table, rule.domains(), budget));
        }
        for (int variable : table.variables()) {
            values[variable] = null;
        }
        tables.add(table);
        return !table.isEmpty();
    }

    private Table withoutNulls(Table table) {
        Table rest = table;
        for (int variable : table.variables()) {
            rest = notNull.get(variable) ? Conditions.notNull(rest, variable, budget) : rest;
        }
        return rest;
    }

    /** Returns a condition within the table; a test before a function, whose errors the test may be there to avoid. */
    private @Nullable Goal nextCondition(Table table) {
        Goal function = null;
        for (Goal goal : pending) {
            if ((goal instanceof Goal.Call || goal instanceof Goal.Comparison) && table.hasAll(goal.needs())) {
                if (!(goal instanceof Goal.Call call && call.result() != Goal.NONE)) {
                    return goal;
                }
                function = function == null ? goal : function;
            }
        }
        return function;
    }

    private Access cheapestAccess() {
        Access best = cheapestAccess(unread.get(0));
        for (Goal.Atom atom : unread.subList(1, unread.size())) {
            Access access = cheapestAccess(atom);
            best = access.cost < best.cost ? access : best;
        }
        return best;
    }

    private Access cheapestAccess(Goal.Atom atom) {
        Access best = new Access(atom, builder.cost(atom.relation()), 0, null);
        if (best.cost <= SMALL) {
            return best;
        }
        for (int column = 0; column < atom.variables().length; column++) {
            Table known = knownValues(atom, column, best.cost);
            if (known != null && (long) known.size() * ScanReader.LOOK_UP_COST < best.cost) {
                long cost = atom.relation() instanceof Scan scan
                        ? builder.scans().lookUpCost(scan, column, known.columns()[0])
                        : (long) known.size() * ScanReader.LOOK_UP_COST;
                best = cost < best.cost ? new Access(atom, cost, column, known) : best;
            }
        }
        return best;
    }

    /** Returns the values that a column can have, if the atom could be read by them for less than the given cost. */
    private @Nullable Table knownValues(Goal.Atom atom, int column, long cost) {
        int variable = atom.variables()[column];
        Table smallest = null;
        for (Table table : tables) {
            if (table.has(variable) && (smallest == null || table.size() < smallest.size())) {
                smallest = table;
            }
        }
        if (smallest == null || smallest.size() > cost / 2) {
            return null;
        }
        boolean selectable =
                !(atom.relation() instanceof Scan scan) || builder.scans().canLookUp(scan, column);
        if (selectable && values[variable] == null) {
            values[variable] = Projection.possible(smallest, new int[] {variable}, budget);
        }
        return selectable ? values[variable] : null;
    }

    private Table read(Access access) {
        Relation relation = access.atom.relation();
        if (access.values == null) {
            return builder.read(relation);
        }
        if (relation instanceof Scan scan) {
            return builder.scans().lookUp(scan, access.column, access.values.columns()[0], budget);
        }
        return builder.read(relation, access.values.bind(new int[] {access.column}, budget));
    }
}
