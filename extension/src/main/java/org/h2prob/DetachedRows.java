package org.h2prob;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.internal.h2.FactRow;
import org.h2prob.internal.h2.values.Meter;
import org.jspecify.annotations.Nullable;

/** The rows behind the facts of a distribution, copied out of the database. Immutable. */
final class DetachedRows {
    private static final long BYTES_PER_ROW = 96;

    /** A block, named by its table and its lowest row id. */
    private record Block(String schema, String table, long leader) {}

    private final Fact[] facts;
    private final int @Nullable [] blocks;
    private final long[] leaders;

    private DetachedRows(Fact[] facts, int @Nullable [] blocks, long[] leaders) {
        this.facts = facts;
        this.blocks = blocks;
        this.leaders = leaders;
    }

    /** Reads the rows of the facts that will be asked for. */
    static DetachedRows read(BoundQuery query, Distribution distribution, IntStream wanted, Budget budget) {
        Meter meter = new Meter(budget);
        meter.add((long) Long.BYTES * distribution.factCount());
        Fact[] facts = new Fact[distribution.factCount()];
        wanted.forEach(fact -> {
            FactRow row = query.fact(fact);
            meter.add(BYTES_PER_ROW + 2L * row.text().length());
            facts[fact] = new Fact(row.schema(), row.table(), row.rowId(), row.text());
        });
        return new DetachedRows(facts, distribution.blocks(), query.blockLeaders());
    }

    Fact fact(int fact) {
        return facts[fact];
    }

    /** Returns a name for a fact's block that is equal in all queries on the same data, or null if it is in none. */
    @Nullable
    Object block(int fact) {
        if (blocks == null || blocks[fact] == Distribution.NO_BLOCK) {
            return null;
        }
        return new Block(facts[fact].schema(), facts[fact].table(), leaders[blocks[fact]]);
    }
}
