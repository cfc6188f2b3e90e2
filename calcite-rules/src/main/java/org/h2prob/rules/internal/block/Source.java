package org.h2prob.rules.internal.block;

import java.util.List;

/** What a block can read. */
public sealed interface Source {
    int width();

    ValueType type(int column);

    boolean isNullable(int column);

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
     */
    record Table(int id, String name, boolean uncertain, List<Field> fields) implements Declared {}

    /** The rows that the recursion with this id has derived so far. */
    record Self(int id, String name, List<Field> fields) implements Declared {}

    /** The least set of rows that holds all rows of its definition, which reads {@code self}. */
    record Recursive(Self self, Block definition) implements Declared {
        @Override
        public List<Field> fields() {
            return self.fields();
        }
    }

    /** The rows of any branch. A branch may read the occurrences before this source, as under SQL's LATERAL. */
    record Union(List<Block> branches) implements Source {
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
