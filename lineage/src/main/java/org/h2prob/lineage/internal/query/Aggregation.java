package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** A tuple for each group that has a row and passes all thresholds: its keys, and then the aggregates that are read. */
public final class Aggregation implements GroupedRelation {
    private final View rows;
    private final int[] keys;
    private final boolean keepsEmptyGroups;
    private final List<Aggregate> aggregates;
    private final int[] domains;
    private final boolean mustGrow;

    /** The aggregate functions. SQL's others are made of these. All but COUNT are NULL if they have no value. */
    public enum Kind {
        COUNT,
        SUM,
        MIN,
        MAX;

        public boolean isAdditive() {
            return this == COUNT || this == SUM;
        }
    }

    /**
     * A function of the values in one column that are not NULL.
     *
     * @param argument that column, or {@link Goal#NONE} to count rows
     * @param isRead whether the result is a column of the tuples. If not, only the thresholds need it
     */
    public record Aggregate(
            Kind kind, int argument, boolean isDistinct, int domain, boolean isRead, List<Threshold> thresholds) {
        /** Returns whether more rows never make it fail, provided that no value of a sum is negative. */
        public boolean onlyGains() {
            return !isRead && thresholds.stream().allMatch(limit -> limit.isLower() == (kind != Kind.MIN));
        }
    }

    /**
     * Describes an aggregation.
     *
     * @param keepsEmptyGroups whether a group needs no row, as with no GROUP BY. All keys are then inputs
     */
    public Aggregation(View rows, int[] keys, boolean keepsEmptyGroups, List<Aggregate> aggregates) {
        this(rows, keys, keepsEmptyGroups, aggregates, readsUnfinished(rows, new HashSet<>()));
    }

    private Aggregation(View rows, int[] keys, boolean keepsEmptyGroups, List<Aggregate> aggregates, boolean mustGrow) {
        this.mustGrow = mustGrow;
        this.rows = rows;
        this.keys = keys;
        this.keepsEmptyGroups = keepsEmptyGroups;
        this.aggregates = List.copyOf(aggregates);
        domains = IntStream.concat(
                        Arrays.stream(keys).map(key -> rows.domains()[key]),
                        aggregates.stream().filter(Aggregate::isRead).mapToInt(Aggregate::domain))
                .toArray();
    }

    private static boolean readsUnfinished(Relation relation, Set<Relation> seen) {
        if (relation instanceof View view && view.isRecursive() && seen.add(view)) {
            return view.rules().stream()
                    .flatMap(rule -> rule.goals().stream())
                    .anyMatch(goal -> goal instanceof Goal.Atom atom && readsUnfinished(atom.relation(), seen));
        }
        return relation instanceof Recursion.Self || (relation instanceof Aggregation inner && inner.mustGrow);
    }

    /** Returns whether it is a step of a recursion, in which a sum may never fall. Only the data can show that. */
    public boolean mustGrow() {
        return mustGrow;
    }

    @Override
    public View rows() {
        return rows;
    }

    @Override
    public int[] keys() {
        return keys;
    }

    public boolean keepsEmptyGroups() {
        return keepsEmptyGroups;
    }

    public List<Aggregate> aggregates() {
        return aggregates;
    }

    @Override
    public Aggregation over(View otherRows) {
        return new Aggregation(otherRows, keys, keepsEmptyGroups, aggregates, mustGrow);
    }

    @Override
    public int source(int column) {
        return column < keys.length ? keys[column] : Goal.NONE;
    }

    @Override
    public int[] domains() {
        return domains;
    }

    @Override
    public boolean isInput(int column) {
        return column < keys.length && (keepsEmptyGroups || rows.isInput(keys[column]));
    }

    @Override
    public boolean isMonotone() {
        return rows.isMonotone()
                && aggregates.stream().allMatch(aggregate -> aggregate.onlyGains() && aggregate.kind != Kind.SUM);
    }
}
