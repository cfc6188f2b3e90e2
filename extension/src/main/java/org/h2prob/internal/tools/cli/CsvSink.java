package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** Prints RFC 4180 with line feeds. NULL is an empty field. */
final class CsvSink implements ResultPrinter.Sink {
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setRecordSeparator('\n').get();

    /** Text that a spreadsheet would evaluate, quoted or not. A signed number is harmless. */
    private static final Pattern FORMULA = Pattern.compile("\\s*+(?![-+][0-9.]*+\\z)[-+=@]");

    private final PrintWriter out;
    private final boolean raw;

    CsvSink(List<String> names, PrintWriter out, boolean raw) throws IOException {
        this.out = out;
        this.raw = raw;
        row(new ArrayList<>(names));
    }

    @Override
    public void row(List<@Nullable Object> values) throws IOException {
        FORMAT.printRecord(out, values.stream().map(this::spell).toArray());
    }

    private @Nullable String spell(@Nullable Object value) {
        if (!raw && value instanceof String text && FORMULA.matcher(text).lookingAt()) {
            return "'" + text;
        }
        return value == null ? null : Cells.exact(value);
    }

    @Override
    public void end() {}
}
