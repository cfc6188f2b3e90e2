package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.lineage.internal.query.Goal;

/**
 * Eliminates a variable that is only compared with those of another table, without listing the pairs that match.
 *
 * <p>The <em>inner</em> table has the variable, and otherwise a key that the <em>outer</em> table has too. Sorted by
 * that variable, the partners of an outer row are a prefix of its group for {@code <}, all but one entry for {@code <>},
 * and a range for a band. Prefixes are a chain of gates, so for one comparison the circuit has linear size and constant
 * width on any data. Gates are made in the order of the sweep, which is the order in which they compile best.
 *
 * <pre>
 * :- R(x), T(y), y &lt; x     with T(1), T(2), T(4)
 * R(3) gets R(3) ∧ g, where g = T(1) ∨ T(2)
 * R(5) gets R(5) ∧ (g ∨ T(4))
 * </pre>
 */
public final class InequalityJoin {
    private final RowLabels gates;
    private final Conditions conditions;
    private final int[] domains;
    private final Budget budget;

    /** Takes the domain of each variable. No compared column of a table may hold NULL. */
    public InequalityJoin(RowLabels gates, Conditions conditions, int[] domains, Budget budget) {
        this.gates = gates;
        this.conditions = conditions;
        this.domains = domains;
        this.budget = budget;
    }

    /** Returns whether {@link #restrict} takes these comparisons: one of any kind, or any number of bounds. */
    public static boolean handles(List<Goal.Comparison> comparisons) {
        return comparisons.size() == 1 || comparisons.stream().noneMatch(InequalityJoin::isDifference);
    }

    /** Keeps the outer rows in the worlds where some inner row with their key passes the comparisons. */
    public Table restrict(Table outer, Table inner, int variable, List<Goal.Comparison> comparisons) {
        int[] labels = budget.ints(outer.size());
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(outer, inner, inner.variablesWhere(other -> other != variable), scratch);
            Goal.Comparison first = comparisons.get(0);
            int[] innerValues = values(inner, variable, first, scratch);
            int[] outerValues = values(outer, first.other(variable), first, scratch);
            if (comparisons.size() == 1 && !isDifference(first) && first.right() == variable) {
                int bound = Math.max(
                        Buckets.boundOf(innerValues, inner.size()), Buckets.boundOf(outerValues, outer.size()));
                reverse(innerValues, bound);
                reverse(outerValues, bound);
            }
            SortedGroups groups = SortedGroups.of(inner, keys.right(), keys.bound(), innerValues, gates, scratch);
            Sweep sweep = new Sweep(
                    outer,
                    keys.left(),
                    RadixSort.order(outer.size(), scratch, keys.left(), outerValues),
                    groups,
                    labels);
            if (comparisons.size() > 1) {
                band(sweep, variable, comparisons, scratch);
            } else if (isDifference(first)) {
                allButOne(sweep, outerValues, scratch);
            } else {
                prefix(sweep, outerValues, Conditions.gap(first), scratch);
            }
        }
        return outer.withLabels(labels, budget);
    }

    /**
     * Eliminates both sides of {@code x <> y} from two tables that have the same variables otherwise.
     *
     * <p>Of two different values one comes later, so each row need only be joined with the other table's prefix before
     * it. No gate then looks ahead, and a table joined with itself has a single chain.
     */
    public Table differ(Table left, int x, Table right, int y) {
        int[] key = left.variablesWhere(variable -> variable != x);
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(left, right, key, scratch);
            SortedGroups a = SortedGroups.of(left, keys.left(), keys.bound(), left.column(x), gates, scratch);
            boolean symmetric = Keys.haveSameColumns(left, right, key)
                    && left.column(x) == right.column(y)
                    && left.labels() == right.labels();
            SortedGroups b =
                    symmetric ? a : SortedGroups.of(right, keys.right(), keys.bound(), right.column(y), gates, scratch);
            int[] terms = scratch.ints((long) left.size() + right.size());
            int[] rows = scratch.ints(Math.min(keys.bound(), left.size()));
            int[] labels = budget.ints(rows.length);
            int count = 0;
            for (int group = 0; group < keys.bound(); group++) {
                int label = a.start(group) < a.end(group) ? twoValues(a, b, group, terms) : Circuit.FALSE;
                if (label != Circuit.FALSE) {
                    rows[count] = a.rows()[a.start(group)];
                    labels[count++] = label;
                }
            }
            return new Table(
                    count, key, left.keep(key).select(rows, count, budget).columns(), labels, true);
        }
    }

    private int twoValues(SortedGroups a, SortedGroups b, int group, int[] terms) {
        int i = a.start(group);
        int j = b.start(group);
        int endA = a.end(group);
        int endB = b.end(group);
        int beforeA = Circuit.FALSE;
        int beforeB = Circuit.FALSE;
        int count = 0;
        while (i < endA || j < endB) {
            int value = Math.min(
                    i < endA ? a.values()[i] : Integer.MAX_VALUE, j < endB ? b.values()[j] : Integer.MAX_VALUE);
            int hereA = i < endA && a.values()[i] == value ? a.labels()[i++] : Circuit.FALSE;
            int hereB = j < endB && b.values()[j] == value ? b.labels()[j++] : Circuit.FALSE;
            boolean mirrored = gates.isIdempotent() && hereA == hereB && beforeA == beforeB;
            if (hereA != Circuit.FALSE && beforeB != Circuit.FALSE) {
                terms[count++] = gates.and(hereA, beforeB);
            }
            if (hereB != Circuit.FALSE && beforeA != Circuit.FALSE && !mirrored) {
                terms[count++] = gates.and(hereB, beforeA);
            }
            if (j < endB) {
                beforeA = gates.or(beforeA, hereA);
            }
            if (i < endA) {
                beforeB = mirrored && j < endB ? beforeA : gates.or(beforeB, hereB);
            }
        }
        return gates.or(terms, 0, count);
    }

    /** The outer rows in the order of their key and value, the inner groups, and the labels to fill in. */
    private record Sweep(Table outer, int[] keys, int[] order, SortedGroups groups, int[] labels) {}

    private void prefix(Sweep sweep, int[] values, int gap, Budget scratch) {
        SortedGroups groups = sweep.groups;
        int[] inputs = scratch.ints(groups.labels().length + 1L);
        int key = -1;
        int position = 0;
        int prefix = Circuit.FALSE;
        for (int row : sweep.order) {
            if (sweep.keys[row] != key) {
                key = sweep.keys[row];
                position = groups.start(key);
                prefix = Circuit.FALSE;
            }
            int count = 0;
            inputs[count++] = prefix;
            while (position < groups.end(key) && groups.values()[position] + gap <= values[row]) {
                inputs[count++] = groups.labels()[position++];
            }
            prefix = gates.or(inputs, 0, count);
            sweep.labels[row] = gates.and(sweep.outer.labels()[row], prefix);
        }
    }

    private void allButOne(Sweep sweep, int[] values, Budget scratch) {
        SortedGroups groups = sweep.groups;
        int[] suffixes = scratch.ints(groups.labels().length + 1L);
        int key = -1;
        int position = 0;
        int prefix = Circuit.FALSE;
        for (int row : sweep.order) {
            if (sweep.keys[row] != key) {
                key = sweep.keys[row];
                position = groups.start(key);
                prefix = Circuit.FALSE;
                suffixes[groups.end(key)] = Circuit.FALSE;
                for (int i = groups.end(key) - 1; i >= position && groups.values()[i] > values[row]; i--) {
                    suffixes[i] = gates.or(groups.labels()[i], suffixes[i + 1]);
                }
            }
            while (position < groups.end(key) && groups.values()[position] < values[row]) {
                prefix = gates.or(prefix, groups.labels()[position++]);
            }
            boolean hit = position < groups.end(key) && groups.values()[position] == values[row];
            int others = gates.or(prefix, suffixes[hit ? position + 1 : position]);
            sweep.labels[row] = gates.and(sweep.outer.labels()[row], others);
        }
    }

    private void band(Sweep sweep, int variable, List<Goal.Comparison> bounds, Budget scratch) {
        SortedGroups groups = sweep.groups;
        RangeGates ranges = new RangeGates(groups.labels(), gates, scratch);
        int[][] limits = new int[bounds.size()][];
        Arrays.setAll(limits, i -> conditions.ranked(sweep.outer, bounds.get(i).other(variable), domains, scratch));
        for (int row : sweep.order) {
            budget.tick(row);
            int from = groups.start(sweep.keys[row]);
            int to = groups.end(sweep.keys[row]);
            for (int i = 0; i < limits.length; i++) {
                int gap = Conditions.gap(bounds.get(i));
                if (bounds.get(i).right() == variable) {
                    from = RadixSort.seek(groups.values(), from, to, limits[i][row] + gap);
                } else {
                    to = RadixSort.seek(groups.values(), from, to, limits[i][row] - gap + 1);
                }
            }
            sweep.labels[row] = gates.and(sweep.outer.labels()[row], ranges.or(from, to));
        }
    }

    /** Any order will do for {@code <>}, so there the codes stand in for their ranks. */
    private int[] values(Table table, int variable, Goal.Comparison comparison, Budget scratch) {
        return isDifference(comparison) ? table.column(variable) : conditions.ranked(table, variable, domains, scratch);
    }

    private static void reverse(int[] ranks, int bound) {
        for (int row = 0; row < ranks.length; row++) {
            ranks[row] = bound - ranks[row];
        }
    }

    private static boolean isDifference(Goal.Comparison comparison) {
        return comparison.operator() == Goal.Operator.DIFFERENT;
    }
}
