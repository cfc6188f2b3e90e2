package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.output.Cells;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.sql.Catalog;
import org.h2prob.internal.tools.table.Column;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.TableLoader;

/** Puts files into a database, and tells the user what to call them there. */
final class FileLoading {
    private FileLoading() {}

    /** Loads the tables, and returns a line about each. */
    static List<String> load(
            List<FileTable> tables,
            Connection connection,
            TableLoader.Mode mode,
            Console console,
            BooleanSupplier stopped)
            throws IOException, SQLException {
        return console.watch(() -> {
            new TableLoader(connection, stopped).load(tables, mode);
            if (tables.stream()
                    .flatMap(table -> table.columns().stream())
                    .anyMatch(column -> column.name().equals("USER"))) {
                Progress.current()
                        .warn("to H2 the bare word USER is the session's user, so write that column as \"USER\"");
            }
            List<String> lines = new ArrayList<>();
            for (FileTable table : tables) {
                lines.add(describe(table, connection));
            }
            return lines;
        });
    }

    private static String describe(FileTable table, Connection connection) throws SQLException {
        StringJoiner columns = new StringJoiner(", ", "(", ")");
        for (Column column : table.columns()) {
            columns.add(asTyped(column.name(), connection) + " " + column.type());
        }
        String blocks = table.blockKey().isEmpty() ? "" : ", alternatives by " + String.join(", ", table.blockKey());
        return table.file() + ": " + asTyped(table.name(), connection) + columns + ", "
                + Cells.count(table.size(), "row") + blocks;
    }

    private static String asTyped(String name, Connection connection) throws SQLException {
        boolean lowerCase = connection.getMetaData().storesLowerCaseIdentifiers();
        return Catalog.asTyped(connection, lowerCase ? name.toLowerCase(Locale.ROOT) : name);
    }
}
