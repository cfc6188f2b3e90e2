package org.h2prob.internal.tools.table;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.h2prob.internal.tools.formats.FileFormats;
import org.h2prob.internal.tools.text.StoredBytes;

/** A file's columns and rows as text, for comparison. */
public final class Readings {
    private Readings() {}

    /** Reads the bytes as the table T. */
    public static String of(String file, byte[] bytes, Hints hints) throws IOException, SQLException {
        FileTable table = FileFormats.read(new StoredBytes.InMemory(file, bytes), "T", null, hints);
        StringJoiner lines = new StringJoiner("\n");
        lines.add(table.columns().stream()
                .map(column -> column.name() + " " + column.type())
                .collect(Collectors.joining(", ")));
        table.forEach((position, values) -> lines.add(Arrays.toString(values)));
        return lines.toString();
    }
}
