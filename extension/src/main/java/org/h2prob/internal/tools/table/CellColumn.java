package org.h2prob.internal.tools.table;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column of a file whose values are all written as text, and how to read it.
 *
 * @param index its place among the file's cells
 * @param type its SQL type
 * @param reader turns a cell that is not empty into a value for JDBC, or into null
 */
public record CellColumn(int index, String name, String type, Function<String, @Nullable Object> reader) {
    /** Returns a column whose cells stay text. */
    public static CellColumn text(int index, String name) {
        return new CellColumn(index, name, Column.TEXT, cell -> cell.replace('\u00A0', ' '));
    }

    /** Returns this column's value in a row, whose empty cells at the end may be left off. */
    public @Nullable Object value(List<String> cells) {
        return index >= cells.size() || cells.get(index).isEmpty() ? null : reader.apply(cells.get(index));
    }

    /** Returns the values of these columns in a row. */
    public static @Nullable Object[] values(List<CellColumn> columns, List<String> cells) {
        @Nullable Object[] values = new Object[columns.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = columns.get(i).value(cells);
        }
        return values;
    }

    /** Returns the names and types of these columns. */
    public static List<Column> headings(List<CellColumn> columns) {
        return columns.stream()
                .map(column -> new Column(column.name, column.type))
                .toList();
    }
}
