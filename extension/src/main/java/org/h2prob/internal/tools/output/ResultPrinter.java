package org.h2prob.internal.tools.output;

import java.io.IOException;
import java.io.PrintWriter;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose how results look, and the printing of one result after another. */
public final class ResultPrinter {
    /** A way to print. */
    public enum Format {
        TABLE,
        CSV,
        JSON
    }

    /** Prints one result. */
    public interface Sink {
        void row(List<@Nullable Object> values) throws IOException;

        void end();
    }

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), csv or json.")
    private Format format = Format.TABLE;

    @Option(
            names = "--raw",
            description = "In CSV, put no apostrophe before text that a spreadsheet would run as a formula.")
    private boolean raw;

    private boolean first = true;

    /** Puts no blank line before the next result. */
    public void restart() {
        first = true;
    }

    public boolean isTable() {
        return format == Format.TABLE;
    }

    /** Prints and closes a result, and returns the number of its rows, or -1 if it is that of a procedure. */
    public long print(ResultSet result, PrintWriter out) throws IOException, SQLException {
        return print(result, out, names -> sink(names, out));
    }

    /** Returns a sink in the chosen format. */
    public Sink sink(List<String> names, PrintWriter out) {
        return switch (format) {
            case TABLE -> new TableSink(names, out);
            case CSV -> new CsvSink(names, out, raw);
            case JSON -> new JsonSink(names, out);
        };
    }

    /** As {@link #print(ResultSet, PrintWriter)}, into a sink that is made from the names of the columns. */
    public long print(ResultSet result, PrintWriter out, Function<List<String>, Sink> sinks)
            throws IOException, SQLException {
        try (result) {
            ResultSetMetaData columns = result.getMetaData();
            List<String> names = new ArrayList<>();
            for (int column = 1; column <= columns.getColumnCount(); column++) {
                // H2 heads a call with its full name.
                names.add(columns.getColumnLabel(column).replace("PUBLIC.PROB()", "PROB()"));
            }
            if (names.size() == 1
                    && columns.getColumnType(1) == Types.NULL
                    && names.get(0).endsWith(")")) {
                return -1;
            }
            if (!first && format != Format.JSON) {
                out.print('\n');
            }
            first = false;
            Sink sink = sinks.apply(names);
            long count = 0;
            for (; result.next(); count++) {
                sink.row(Cells.row(result));
            }
            sink.end();
            out.flush();
            return count;
        }
    }
}
