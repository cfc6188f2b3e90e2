package org.h2prob.lineage.internal.query;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows whose rank in their group passes all thresholds, followed by that rank if it is read. */
public final class Numbering implements GroupedRelation {
    private final View rows;
    private final int[] keys;
    private final List<SortKey> order;
    private final Rank rank;
    private final int[] domains;

    /** A column to sort by. */
    public record SortKey(int column, boolean isDescending, boolean nullsFirst) {}

    /**
     * One more than the number of rows that come strictly before a row. If the order has no ties, it is ROW_NUMBER.
     *
     * @param isDense whether rows that tie count as one
     */
    public record Rank(boolean isDense, int domain, boolean isRead, List<Threshold> thresholds) {}

    public Numbering(View rows, int[] keys, List<SortKey> order, Rank rank) {
        this.rows = rows;
        this.keys = keys;
        this.order = List.copyOf(order);
        this.rank = rank;
        domains = IntStream.concat(
                        Arrays.stream(rows.domains()), rank.isRead ? IntStream.of(rank.domain) : IntStream.empty())
                .toArray();
    }

    @Override
    public View rows() {
        return rows;
    }

    @Override
    public int[] keys() {
        return keys;
    }

    public List<SortKey> order() {
        return order;
    }

    public Rank rank() {
        return rank;
    }

    @Override
    public Numbering over(View otherRows) {
        return new Numbering(otherRows, keys, order, rank);
    }

    @Override
    public int source(int column) {
        return column < rows.arity() ? column : Goal.NONE;
    }

    @Override
    public int[] domains() {
        return domains;
    }

    @Override
    public boolean isInput(int column) {
        return rows.isInput(column);
    }

    @Override
    public boolean isMonotone() {
        return false;
    }
}
