package org.h2prob.lineage.internal.relation;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.query.Goal;

/**
 * An annotated relation. Tables share their arrays, which may be longer than needed and are never changed.
 *
 * @param variables the name of each column, all different: a variable of a rule, or a column number of a relation
 * @param labels for each row, the {@link Gates label} that says in which worlds it exists
 * @param distinct whether no two rows are known to be equal; a tuple exists if any of its rows does
 */
public record Table(int size, int[] variables, int[][] columns, int[] labels, boolean distinct) {
    private static final int[] NOTHING = {};

    /** Returns a table without rows, whose columns are named 0, 1, and so on. */
    public static Table empty(int arity) {
        int[][] columns = new int[arity][];
        Arrays.fill(columns, NOTHING);
        return new Table(0, positions(arity), columns, NOTHING, true);
    }

    /** Returns the table without columns that has its one tuple where the label holds. */
    public static Table scalar(int label) {
        return new Table(label == Circuit.FALSE ? 0 : 1, NOTHING, new int[0][], new int[] {label}, true);
    }

    /** Labels rows with their facts, and names the first {@code arity} columns 0, 1, and so on. */
    public static Table of(Rows rows, int arity, Budget budget) {
        int[] labels = budget.ints(rows.size());
        int[] facts = rows.facts();
        if (facts == null) {
            Arrays.fill(labels, Circuit.TRUE);
        } else {
            for (int row = 0; row < labels.length; row++) {
                labels[row] = Gates.ofFact(facts[row]);
            }
        }
        return new Table(rows.size(), positions(arity), Arrays.copyOf(rows.columns(), arity), labels, rows.size() < 2);
    }

    /** Returns the rows of all the tables, which have the same columns in the same order. */
    public static Table concat(List<Table> tables, Budget budget) {
        Table first = tables.get(0);
        if (tables.size() == 1) {
            return first;
        }
        long size = 0;
        for (Table table : tables) {
            size += table.size;
        }
        int[] labels = budget.ints(size);
        int[][] columns = new int[first.arity()][];
        Arrays.setAll(columns, column -> budget.ints(labels.length));
        int offset = 0;
        for (Table table : tables) {
            System.arraycopy(table.labels, 0, labels, offset, table.size);
            for (int column = 0; column < columns.length; column++) {
                System.arraycopy(table.columns[column], 0, columns[column], offset, table.size);
            }
            offset += table.size;
        }
        return new Table(offset, first.variables, columns, labels, false);
    }

    public int arity() {
        return variables.length;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public long bytes() {
        return (long) size * (arity() + 1) * Integer.BYTES;
    }

    public boolean has(int variable) {
        return indexOf(variables, variable) >= 0;
    }

    public boolean hasAll(int[] wanted) {
        for (int variable : wanted) {
            if (!has(variable)) {
                return false;
            }
        }
        return true;
    }

    public int[] column(int variable) {
        return columns[indexOf(variables, variable)];
    }

    /** Returns the variables that pass a test, in the order of the columns. */
    public int[] variablesWhere(IntPredicate test) {
        int[] passed = new int[arity()];
        int count = 0;
        for (int variable : variables) {
            if (test.test(variable)) {
                passed[count++] = variable;
            }
        }
        return count == passed.length ? variables : Arrays.copyOf(passed, count);
    }

    /** Returns the same rows with only these different variables, in constant time. */
    public Table keep(int[] kept) {
        return new Table(size, kept, columnsOf(kept), labels, size < 2 || (distinct && kept.length == arity()));
    }

    /** Returns the same rows with a column for each place of a head, named 0, 1, and so on. */
    public Table asHead(int[] head) {
        boolean keepsAll = true;
        for (int variable : variables) {
            keepsAll &= indexOf(head, variable) >= 0;
        }
        return new Table(size, positions(head.length), columnsOf(head), labels, size < 2 || (distinct && keepsAll));
    }

    /**
     * Names the columns as an atom does. It drops those named {@link Goal#NONE}, and where two get one name it keeps the
     * rows in which they are equal.
     */
    public Table bind(int[] names, Budget budget) {
        Table matching = this;
        int[] kept = new int[names.length];
        int[] keptNames = new int[names.length];
        int count = 0;
        for (int column = 0; column < names.length; column++) {
            int first = indexOf(names, names[column]);
            if (names[column] != Goal.NONE && first == column) {
                kept[count] = variables[column];
                keptNames[count++] = names[column];
            } else if (names[column] != Goal.NONE) {
                int[] a = matching.columns[first];
                int[] b = matching.columns[column];
                matching = matching.filter(row -> a[row] == b[row], budget);
            }
        }
        Table narrow = matching.keep(Arrays.copyOf(kept, count));
        return new Table(narrow.size, Arrays.copyOf(keptNames, count), narrow.columns, narrow.labels, narrow.distinct);
    }

    /** Returns the same rows with one more column, whose values the others determine. */
    public Table withColumn(int variable, int[] codes) {
        int[] names = Arrays.copyOf(variables, arity() + 1);
        int[][] wider = Arrays.copyOf(columns, arity() + 1);
        names[arity()] = variable;
        wider[arity()] = codes;
        return new Table(size, names, wider, labels, distinct);
    }

    /** Returns the rows with other labels, less those whose label is now false. */
    public Table withLabels(int[] newLabels, Budget budget) {
        return new Table(size, variables, columns, newLabels, distinct)
                .filter(row -> newLabels[row] != Circuit.FALSE, budget);
    }

    /** Returns the rows that pass a test, which is asked once about each; if all do, this very table. */
    public Table filter(IntPredicate test, Budget budget) {
        int count = 0;
        while (count < size && test.test(count)) {
            count++;
        }
        if (count == size) {
            return this;
        }
        try (Budget scratch = budget.scope()) {
            int[] rows = scratch.ints(size);
            for (int row = 0; row < count; row++) {
                rows[row] = row;
            }
            for (int row = count + 1; row < size; row++) {
                if (test.test(row)) {
                    rows[count++] = row;
                }
            }
            return select(rows, count, budget);
        }
    }

    /** Returns the first {@code count} of the given different rows, in that order. */
    public Table select(int[] rows, int count, Budget budget) {
        int[][] selected = new int[arity()][];
        for (int column = 0; column < selected.length; column++) {
            selected[column] = gather(columns[column], rows, count, budget);
        }
        return new Table(count, variables, selected, gather(labels, rows, count, budget), distinct || count < 2);
    }

    static int[] gather(int[] values, int[] rows, int count, Budget budget) {
        int[] gathered = budget.ints(count);
        for (int i = 0; i < count; i++) {
            gathered[i] = values[rows[i]];
        }
        return gathered;
    }

    int[][] columnsOf(int[] names) {
        int[][] chosen = new int[names.length][];
        for (int i = 0; i < names.length; i++) {
            chosen[i] = column(names[i]);
        }
        return chosen;
    }

    static int indexOf(int[] values, int value) {
        for (int i = 0; i < values.length; i++) {
            if (values[i] == value) {
                return i;
            }
        }
        return -1;
    }

    private static int[] positions(int count) {
        int[] positions = new int[count];
        for (int i = 0; i < count; i++) {
            positions[i] = i;
        }
        return positions;
    }
}
