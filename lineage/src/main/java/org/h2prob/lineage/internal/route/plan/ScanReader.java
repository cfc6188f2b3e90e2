package org.h2prob.lineage.internal.route.plan;

import java.util.HashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/** Reads each scan at most once, and only a part of it where an index allows. */
final class ScanReader {
    /** A look-up in an index costs about as much as reading this many rows in order. */
    static final int LOOK_UP_COST = 32;

    /** And each row that it finds as much as this many. */
    private static final int FOUND_ROW_COST = 3;

    /** With this many codes to look up, it pays to try two first and see how many rows a code has. */
    private static final int MIN_CODES_TO_SAMPLE = 32;

    private final Database database;
    private final Budget budget;
    private final Map<Scan, Source> sources = new HashMap<>();

    private static final class Source {
        final long cost;

        @Nullable
        Table whole;

        long spentOnLookUps;

        /** For each column that was sampled, the rows that one of its codes has. */
        final Map<Integer, Integer> fanOuts = new HashMap<>();

        Source(long cost) {
            this.cost = cost;
        }
    }

    ScanReader(Database database, Budget budget) {
        this.database = database;
        this.budget = budget;
    }

    long cost(Scan scan) {
        Source source = source(scan);
        return source.whole == null ? source.cost : source.whole.size();
    }

    /** Returns whether {@link #lookUp} can find some values of a column for less than {@link #read} would still cost. */
    boolean canLookUp(Scan scan, int column) {
        return source(scan).whole == null && database.isIndexed(scan, column);
    }

    /** Returns what {@link #lookUp} is likely to cost, in the units of {@link #cost}. */
    long lookUpCost(Scan scan, int column, int[] codes) {
        long fanOut = 0;
        if (codes.length >= MIN_CODES_TO_SAMPLE) {
            // The lesser of two, so that one hub does not make a selective query read the whole table.
            fanOut = source(scan)
                    .fanOuts
                    .computeIfAbsent(
                            column,
                            key -> Math.min(
                                    database.lookUp(scan, column, new int[] {codes[codes.length / 3]})
                                            .size(),
                                    database.lookUp(scan, column, new int[] {codes[codes.length / 3 * 2]})
                                            .size()));
        }
        return codes.length * (LOOK_UP_COST + FOUND_ROW_COST * fanOut);
    }

    Table read(Scan scan) {
        Source source = source(scan);
        if (source.whole == null) {
            source.whole = Table.of(database.read(scan), scan.arity(), budget);
        }
        return source.whole;
    }

    /** Returns at least the rows that have one of these different codes in a column. */
    Table lookUp(Scan scan, int column, int[] codes, Budget result) {
        Source source = source(scan);
        // Once the look-ups have cost as much as the whole scan, reading it at most doubles the total.
        if (source.whole == null && source.spentOnLookUps < source.cost) {
            Rows rows = database.lookUp(scan, column, codes);
            source.spentOnLookUps += (long) LOOK_UP_COST * codes.length + rows.size();
            return Table.of(rows, scan.arity(), result);
        }
        return read(scan);
    }

    private Source source(Scan scan) {
        return sources.computeIfAbsent(scan, key -> new Source(database.cost(scan)));
    }
}
