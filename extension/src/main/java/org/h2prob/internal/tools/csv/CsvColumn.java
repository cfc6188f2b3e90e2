package org.h2prob.internal.tools.csv;

import java.util.function.Function;
import org.h2prob.internal.tools.table.Column;
import org.jspecify.annotations.Nullable;

/**
 * A column of a file, and how to read it.
 *
 * @param index its place among the file's cells
 * @param type its SQL type
 * @param reader turns a cell that is not empty into a value for JDBC, or into null
 */
record CsvColumn(int index, String name, String type, Function<String, @Nullable Object> reader) {
    static CsvColumn text(int index, String name) {
        return new CsvColumn(index, name, Column.TEXT, cell -> cell.replace('\u00A0', ' '));
    }

    @Nullable
    Object value(Records.Row row) {
        String cell = row.cell(index);
        return cell.isEmpty() ? null : reader.apply(cell);
    }
}
