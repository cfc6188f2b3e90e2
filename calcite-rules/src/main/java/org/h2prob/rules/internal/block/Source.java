package org.h2prob.rules.internal.block;

import java.util.List;
import org.h2prob.lineage.internal.query.Aggregation;

/** What a block can read. */
public sealed interface Source {
    int width();

    ValueType type(int column);

    boolean isNullable(int column);

    /** Returns the blocks inside. They may read the occurrences before this source, as under SQL's LATERAL. */
    default List<Block> blocks() {
        return List.of();
    }

    /** Returns the same source over other blocks. */
    default Source with(List<Block> blocks) {
        return this;
    }

    /** A source with declared columns. */
    sealed interface Declared extends Source {
        List<Field> fields();

        @Override
        default int width() {
            return fields().size();
        }

        @Override
        default ValueType type(int column) {
            return fields().get(column).type();
        }

        @Override
        default boolean isNullable(int column) {
            return fields().get(column).nullable();
        }
    }

    /**
     * Rows that the database can produce by itself: a table, or any query over certain tables.
     *
     * @param id what the database knows it by
     * @param fields end with one that tells equal rows apart
     */
    record Table(int id, String name, boolean uncertain, List<Field> fields) implements Declared {}

    /** The rows that the recursion with this id has derived so far. */
    record Self(int id, String name, List<Field> fields) implements Declared {}

    /** The least set of rows that holds all rows of its definition, which reads {@code self}. SQL may have said UNION ALL. */
    record Recursive(Self self, Block definition, boolean saysAll) implements Declared {
        @Override
        public List<Field> fields() {
            return self.fields();
        }
    }

    /**
     * A row for each group: its keys, and then its aggregates. With no key there is one row, even for no input.
     *
     * @param rows selects the keys, then the arguments, and from {@code identity} on what tells equal rows apart
     */
    record Grouped(Block rows, int keyCount, List<AggregateFunction> functions, int identity) implements Source {
        @Override
        public int width() {
            return keyCount + functions.size();
        }

        @Override
        public ValueType type(int column) {
            if (column < keyCount) {
                return rows.select().get(column).type().merged();
            }
            AggregateFunction function = functions.get(column - keyCount);
            return (function.kind().isAdditive()
                            ? function.type()
                            : rows.select().get(function.argument()).type())
                    .merged();
        }

        @Override
        public boolean isNullable(int column) {
            return column < keyCount
                    ? rows.isNullable(column)
                    : functions.get(column - keyCount).kind() != Aggregation.Kind.COUNT;
        }

        @Override
        public List<Block> blocks() {
            return List.of(rows);
        }

        @Override
        public Source with(List<Block> blocks) {
            return new Grouped(blocks.get(0), keyCount, functions, identity);
        }
    }

    /**
     * Some rows, each followed by its rank.
     *
     * @param rows selects from {@code identity} on what tells equal rows apart
     */
    record Ranked(Block rows, RankFunction function, int identity) implements Source {
        @Override
        public int width() {
            return rows.select().size() + 1;
        }

        @Override
        public ValueType type(int column) {
            return column == width() - 1
                    ? function.type()
                    : rows.select().get(column).type();
        }

        @Override
        public boolean isNullable(int column) {
            return column < width() - 1 && rows.isNullable(column);
        }

        @Override
        public List<Block> blocks() {
            return List.of(rows);
        }

        @Override
        public Source with(List<Block> blocks) {
            return new Ranked(blocks.get(0), function, identity);
        }
    }

    /** The rows of any branch. */
    record Union(List<Block> branches) implements Source {
        /** Returns whether this is a view that is to be lowered once for all its uses, and so never merged into them. */
        public boolean isSharedView() {
            return branches.size() == 1 && branches.get(0).free().isEmpty();
        }

        @Override
        public List<Block> blocks() {
            return branches;
        }

        @Override
        public Source with(List<Block> blocks) {
            return new Union(blocks);
        }

        @Override
        public int width() {
            return branches.get(0).select().size();
        }

        @Override
        public ValueType type(int column) {
            return branches.get(0).select().get(column).type();
        }

        @Override
        public boolean isNullable(int column) {
            return branches.stream().anyMatch(branch -> branch.isNullable(column));
        }
    }
}
