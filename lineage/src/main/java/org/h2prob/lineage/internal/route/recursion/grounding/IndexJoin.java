package org.h2prob.lineage.internal.route.recursion.grounding;

import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Table;
import org.jspecify.annotations.Nullable;

/**
 * One atom of a nested-loop join: finds the rows that agree with the values bound so far, and binds the others.
 *
 * <p>A scan that the database has indexed is asked key by key at first, so that a recursion that stays near its seed
 * does not read a large table. Once that has cost a small part of reading it all, it is read and indexed here.
 */
final class IndexJoin implements IntConsumer {
    /** The rows of a scan that earn one look-up of a single key. */
    private static final int ROWS_PER_LOOK_UP = 4096;

    /** A look-up counts once more for each time that it returns this many rows. */
    private static final int ROWS_LIKE_A_LOOK_UP = 64;

    private final Sources sources;
    private final Relation relation;
    private final Pattern pattern;
    private final int[] values;
    private final IntConsumer next;
    private int indexedKey = Goal.NONE;
    private long lookUpsLeft;
    private @Nullable Index index;

    /**
     * How an atom's columns meet the slots of the values.
     *
     * @param keyColumns the columns whose slots, {@code keySlots}, are bound before the atom
     * @param columns the other columns that are read, which are written to {@code slots}
     * @param repeats whether an earlier one of those has the same slot, and must then be equal
     */
    record Pattern(int[] keyColumns, int[] keySlots, int[] columns, int[] slots, boolean[] repeats) {
        static Pattern of(int[] slots, BitSet bound) {
            int[] keys = IntStream.range(0, slots.length)
                    .filter(c -> slots[c] != Goal.NONE && bound.get(slots[c]))
                    .toArray();
            int[] others = IntStream.range(0, slots.length)
                    .filter(c -> slots[c] != Goal.NONE && !bound.get(slots[c]))
                    .toArray();
            boolean[] repeats = new boolean[others.length];
            BitSet written = new BitSet();
            for (int i = 0; i < others.length; i++) {
                repeats[i] = written.get(slots[others[i]]);
                written.set(slots[others[i]]);
            }
            return new Pattern(keys, Tuples.pick(slots, keys), others, Tuples.pick(slots, others), repeats);
        }

        boolean hasKey(int[][] table, int row, int[] values) {
            for (int i = 0; i < keyColumns.length; i++) {
                if (table[keyColumns[i]][row] != values[keySlots[i]]) {
                    return false;
                }
            }
            return true;
        }

        /** Writes a row's values, and returns whether those of repeated slots are equal. */
        boolean bind(int[][] table, int row, int[] values) {
            for (int i = 0; i < columns.length; i++) {
                int code = table[columns[i]][row];
                if (repeats[i] && values[slots[i]] != code) {
                    return false;
                }
                values[slots[i]] = code;
            }
            return true;
        }
    }

    private record Index(Table table, Tuples keys, Buckets buckets) {}

    IndexJoin(Sources sources, Relation relation, Pattern pattern, int[] values, IntConsumer next) {
        this.sources = sources;
        this.relation = relation;
        this.pattern = pattern;
        this.values = values;
        this.next = next;
        if (relation instanceof Scan scan && !sources.database().isDerived(scan)) {
            lookUpsLeft = sources.database().cost(scan) / ROWS_PER_LOOK_UP;
            for (int key = 0; key < pattern.keyColumns.length && lookUpsLeft > 0 && indexedKey == Goal.NONE; key++) {
                indexedKey = sources.database().isIndexed(scan, pattern.keyColumns[key]) ? key : Goal.NONE;
            }
        } else {
            // It may ground another recursion, which cannot happen in the middle of this one.
            sources.table(relation);
        }
    }

    @Override
    public void accept(int label) {
        if (indexedKey != Goal.NONE && lookUpsLeft > 0 && !sources.isRead(relation)) {
            lookUp(label);
            return;
        }
        if (index == null) {
            index = buildIndex();
        }
        Index found = index;
        int key = found.keys.find(values, pattern.keySlots);
        if (key != Tuples.ABSENT) {
            for (int i = found.buckets.start(key), end = found.buckets.end(key); i < end; i++) {
                emit(found.table, found.buckets.rows()[i], label);
            }
        }
    }

    private void lookUp(int label) {
        try (Budget scope = sources.budget().scope()) {
            int[] codes = {values[pattern.keySlots[indexedKey]]};
            Rows rows = sources.database().lookUp((Scan) relation, pattern.keyColumns[indexedKey], codes);
            lookUpsLeft -= 1 + rows.size() / ROWS_LIKE_A_LOOK_UP;
            Table table = Table.of(rows, relation.arity(), scope);
            for (int row = 0; row < table.size(); row++) {
                if (pattern.hasKey(table.columns(), row, values)) {
                    emit(table, row, label);
                }
            }
        }
    }

    private void emit(Table table, int row, int label) {
        sources.tick();
        if (pattern.bind(table.columns(), row, values)) {
            int both = sources.gates().and(label, table.labels()[row]);
            if (both != Circuit.FALSE) {
                next.accept(both);
            }
        }
    }

    private Index buildIndex() {
        Budget budget = sources.budget();
        Table table = sources.table(relation);
        Tuples keys = new Tuples(pattern.keyColumns.length, budget);
        try (Budget scope = budget.scope()) {
            int[] numbers = keys.addAll(table.columns(), table.size(), pattern.keyColumns, scope);
            return new Index(table, keys, Buckets.of(numbers, table.size(), keys.size(), budget));
        }
    }
}
