package org.h2prob.internal.tools.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints RFC 4180 with line feeds. NULL is an empty field. */
final class CsvSink implements ResultPrinter.Sink {
    /** Text that a spreadsheet would evaluate, quoted or not. A signed number is harmless. */
    private static final Pattern FORMULA = Pattern.compile("\\s*+(?![-+][0-9.]*+\\z)[-+=@]");

    /** Besides what must be quoted: what a reader might trim, or take for a comment or a blank line. */
    private static final QuoteStrategy CAUTIOUS = new QuoteStrategy() {
        @Override
        public boolean quoteEmpty(int line, int field) {
            return field == 0;
        }

        @Override
        public boolean quoteValue(int line, int field, String value) {
            return value.charAt(0) <= '#' || value.charAt(value.length() - 1) <= ' ';
        }
    };

    private final CsvWriter writer;
    private final boolean raw;

    CsvSink(List<String> names, PrintWriter out, boolean raw) {
        this.writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(CAUTIOUS)
                .bufferSize(0)
                .build(out);
        this.raw = raw;
        row(new ArrayList<>(names));
    }

    @Override
    public void row(List<@Nullable Object> values) {
        writer.writeRecord(values.stream().map(this::spell).toArray(String[]::new));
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
