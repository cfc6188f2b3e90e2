package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.relation.EquiJoin;
import org.h2prob.lineage.internal.relation.GenericJoin;
import org.h2prob.lineage.internal.relation.InequalityJoin;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.RowLabels;
import org.h2prob.lineage.internal.relation.Table;

/**
 * Joins the tables of a body, and projects each variable away as soon as one table alone has it.
 *
 * <p>Steps that cannot make a table grow come first, and they suffice for an acyclic Boolean query. They take the
 * variables of a hierarchical query from the bottom up, which is Dalvi and Suciu's safe plan: without self-joins its
 * circuit reads each fact once. Only when none applies are two tables joined, the pair with the smallest result.
 *
 * <pre>
 * :- R(x), S(x, y), T(x, z)
 * y and z are each in one table, so S(x) = ∨ S(x, y) and T(x) = ∨ T(x, z)
 * R covers both, so each row of it becomes R(x) ∧ S(x) ∧ T(x)
 * x is now in one table, and the result is the disjunction of its rows
 * </pre>
 */
final class VariableElimination {
    /** How much larger a join may be than another and still go first, if it lets a variable be projected away. */
    private static final int ELIMINATION_BONUS = 8;

    private final PlanBuilder builder;
    private final RowLabels gates;
    private final Rule rule;
    private final Budget budget;
    private final Hypergraph factors;

    private VariableElimination(PlanBuilder builder, Body body, RowLabels gates, Budget budget) {
        this.builder = builder;
        this.gates = gates;
        this.rule = body.rule();
        this.budget = budget;
        this.factors = new Hypergraph(body, gates, budget);
    }

    /** Returns the tuples of the rule's head, in columns named 0, 1, and so on. There may be duplicates. */
    static Table run(PlanBuilder builder, Body body, Budget budget) {
        return run(builder, body, builder.gates(), budget);
    }

    /** The same with other labels than gates. Then no pending goal may read a relation. */
    static Table run(PlanBuilder builder, Body body, RowLabels labels, Budget budget) {
        return new VariableElimination(builder, body, labels, budget).run();
    }

    private Table run() {
        while (!factors.hasEmptyTable()) {
            if (factors.count() == 1 && factors.pending().isEmpty()) {
                return factors.table(0).asHead(rule.head());
            }
            budget.check();
            factors.dropUnreadVariables();
            if (!settleGoal()
                    && !eliminateCoveredVariable()
                    && !eliminateComparedVariable()
                    && !absorbIntoFinishedTable()) {
                joinBestPair();
            }
        }
        return Table.empty(rule.head().length);
    }

    /** Evaluates a goal on the narrowest table that has all it needs. Tests go first, since they make no gates. */
    private boolean settleGoal() {
        Goal next = null;
        int host = -1;
        for (Goal goal : factors.pending()) {
            int candidate = factors.narrowestWith(goal.needs());
            if (candidate >= 0 && (next == null || (Hypergraph.isTest(goal) && !Hypergraph.isTest(next)))) {
                next = goal;
                host = candidate;
            }
        }
        if (next == null) {
            return false;
        }
        factors.pending().remove(next);
        if (next instanceof Goal.Absent absent) {
            subtract(absent, host);
        } else if (next instanceof Goal.Atom atom) {
            Table table = factors.distinct(host);
            factors.set(
                    host,
                    EquiJoin.join(table, evaluateAround(table, atom.relation(), atom.variables()), gates, budget));
        } else {
            factors.set(host, builder.conditions().apply(next, factors.table(host), rule.domains(), budget));
        }
        return true;
    }

    private void subtract(Goal.Absent absent, int host) {
        // What is not correlated is a factor of its own, and not one of each row.
        boolean correlated = absent.needs().length > 0;
        Table table = correlated ? factors.distinct(host) : Table.scalar(Circuit.TRUE);
        Table rest = EquiJoin.subtract(
                table, evaluateAround(table, absent.relation(), absent.variables()), builder.gates(), budget);
        if (correlated) {
            factors.set(host, rest);
        } else {
            factors.replace(new BitSet(), rest);
        }
    }

    /** Returns the distinct tuples of a relation, named by the variables, that agree with some row of a table. */
    private Table evaluateAround(Table table, Relation relation, int[] variables) {
        int[] columns = IntStream.range(0, variables.length)
                .filter(column -> table.has(variables[column]))
                .toArray();
        int[] bound = Arrays.stream(columns).map(column -> variables[column]).toArray();
        Table context = Projection.possible(
                        table, Arrays.stream(bound).distinct().toArray(), budget)
                .asHead(bound)
                .bind(columns, budget);
        return Projection.distinct(builder.read(relation, context).bind(variables, budget), gates, budget);
    }

    /** Joins the tables of a variable that one of them covers, taking a variable that is in fewest tables. */
    private boolean eliminateCoveredVariable() {
        BitSet best = null;
        int guard = -1;
        for (int variable = 0; variable < rule.domains().length; variable++) {
            BitSet bucket = factors.tablesWith(variable);
            if (bucket.cardinality() > 1
                    && factors.isEliminable(variable)
                    && (best == null || bucket.cardinality() < best.cardinality())) {
                int cover = factors.coverOf(bucket);
                if (cover >= 0 && factors.isLowest(bucket)) {
                    best = bucket;
                    guard = cover;
                }
            }
        }
        if (best == null) {
            return false;
        }
        // In R(x), S(x, y), R(y), one gate for each match keeps the width of S. Taking y and then x would give each
        // value both a fact and a disjunction, and up to twice the width.
        BitSet joined = (BitSet) best.clone();
        for (int variable : factors.table(guard).variables()) {
            BitSet bucket = factors.tablesWith(variable);
            if (factors.isEliminable(variable) && !Hypergraph.contains(bucket, best) && factors.covers(guard, bucket)) {
                joined.or(bucket);
            }
        }
        absorb(guard, joined);
        return true;
    }

    private void absorb(int guard, BitSet joined) {
        List<Table> covered = new ArrayList<>();
        for (int i = joined.nextSetBit(0); i >= 0; i = joined.nextSetBit(i + 1)) {
            if (i != guard) {
                covered.add(factors.distinct(i));
            }
        }
        factors.replace(joined, EquiJoin.absorb(factors.distinct(guard), covered, gates, budget));
    }

    /** Eliminates a variable that only comparisons still read, or gathers its tables in one so that it can be. */
    private boolean eliminateComparedVariable() {
        for (int variable = 0; variable < rule.domains().length; variable++) {
            BitSet bucket = factors.tablesWith(variable);
            if (bucket.cardinality() > 1
                    && !factors.comparisonsOf(variable).isEmpty()
                    && factors.coverOf(bucket) >= 0) {
                absorb(factors.coverOf(bucket), bucket);
                return true;
            }
        }
        for (int variable = 0; variable < rule.domains().length; variable++) {
            List<Goal.Comparison> comparisons = factors.comparisonsOf(variable);
            BitSet bucket = factors.tablesWith(variable);
            if (bucket.cardinality() == 1
                    && !comparisons.isEmpty()
                    && InequalityJoin.handles(comparisons)
                    && sweep(variable, bucket.nextSetBit(0), comparisons)) {
                return true;
            }
        }
        return false;
    }

    private boolean sweep(int variable, int innerIndex, List<Goal.Comparison> comparisons) {
        Table inner = factors.table(innerIndex);
        int[] needed = IntStream.concat(
                        Arrays.stream(inner.variablesWhere(other -> other != variable)),
                        comparisons.stream().mapToInt(comparison -> comparison.other(variable)))
                .toArray();
        int outerIndex = factors.narrowestWith(needed);
        if (outerIndex < 0) {
            return false;
        }
        Table outer = factors.table(outerIndex);
        Goal.Comparison first = comparisons.get(0);
        int partner = first.other(variable);
        boolean bothGo = first.operator() == Goal.Operator.DIFFERENT
                && outer.arity() == inner.arity()
                && factors.tablesWith(partner).cardinality() == 1
                && factors.comparisonsOf(partner).size() == 1;
        InequalityJoin join = new InequalityJoin(gates, builder.conditions(), rule.domains(), budget);
        factors.pending().removeAll(comparisons);
        factors.replace(
                Hypergraph.pair(innerIndex, outerIndex),
                bothGo
                        ? join.differ(inner, variable, outer, partner)
                        : join.restrict(outer, inner, variable, comparisons));
        return true;
    }

    /** Joins into a table of answer columns all that it covers. With nothing to project, the order does not matter. */
    private boolean absorbIntoFinishedTable() {
        for (int guard = 0; guard < factors.count(); guard++) {
            Table table = factors.table(guard);
            BitSet covered = new BitSet();
            for (int i = 0; i < factors.count() && factors.hasOnlyHeadVariables(guard); i++) {
                covered.set(
                        i,
                        factors.table(i).arity() > 0
                                && table.hasAll(factors.table(i).variables()));
            }
            if (covered.cardinality() > 1) {
                absorb(guard, covered);
                return true;
            }
        }
        return false;
    }

    private void joinBestPair() {
        if (factors.count() < 2) {
            throw new IllegalArgumentException("A rule reads a variable that nothing binds");
        }
        int left = 0;
        int right = 1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < factors.count() && factors.count() > 2; i++) {
            for (int j = i + 1; j < factors.count(); j++) {
                double cost = cost(i, j);
                if (cost < least) {
                    least = cost;
                    left = i;
                    right = j;
                }
            }
        }
        join(left, right);
    }

    private double cost(int i, int j) {
        budget.check();
        if (!factors.areConnected(i, j)) {
            // A product comes last, and of products the smallest first.
            return 0x1p70 * factors.table(i).size() * factors.table(j).size();
        }
        double size = (double) EquiJoin.size(factors.distinct(i), factors.distinct(j), budget);
        for (int variable : factors.table(i).variablesWhere(factors.table(j)::has)) {
            if (factors.isEliminable(variable) && factors.isLowest(factors.tablesWith(variable))) {
                return size / ELIMINATION_BONUS;
            }
        }
        return size;
    }

    /** Joins two tables. If tests or tables that close a cycle rule out pairs of rows, those pairs are never made. */
    private void join(int i, int j) {
        Table left = factors.distinct(i);
        Table right = factors.distinct(j);
        IntPredicate joined = variable -> left.has(variable) || right.has(variable);
        List<Goal> tests = new ArrayList<>();
        for (Goal goal : factors.pending()) {
            if (Hypergraph.isTest(goal) && Arrays.stream(goal.needs()).allMatch(joined)) {
                tests.add(goal);
            }
        }
        BitSet covered = new BitSet();
        List<Table> members = new ArrayList<>(List.of(left, right));
        boolean cyclic = false;
        for (int k = 0; k < factors.count(); k++) {
            int[] shared = factors.table(k).variablesWhere(joined);
            boolean closesCycle = !left.hasAll(shared) && !right.hasAll(shared);
            cyclic |= closesCycle;
            if (k != i
                    && k != j
                    && shared.length > 0
                    && shared.length == factors.table(k).arity()) {
                covered.set(k);
            } else if (closesCycle) {
                members.add(Projection.possible(factors.table(k), shared, budget));
            }
        }
        if (!cyclic && tests.isEmpty()) {
            factors.replace(Hypergraph.pair(i, j), EquiJoin.join(left, right, gates, budget));
            return;
        }
        covered.stream().forEach(k -> members.add(factors.distinct(k)));
        covered.or(Hypergraph.pair(i, j));
        factors.pending().removeAll(tests);
        factors.replace(covered, GenericJoin.join(members, tests, rule.domains(), gates, builder.conditions(), budget));
    }
}
