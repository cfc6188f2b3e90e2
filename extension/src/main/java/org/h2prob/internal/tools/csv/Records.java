package org.h2prob.internal.tools.csv;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The records of a file that are not blank, each with its line. */
final class Records implements Closeable {
    private final String file;
    private final int skipped;
    private final CSVParser parser;
    private final Iterator<CSVRecord> records;

    /** A record, and the line on which it starts. */
    record Row(long line, List<String> cells) {
        /** Returns a cell, which is empty past the end. */
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        /** Returns the number of cells up to the last that has a value. */
        int width() {
            int width = cells.size();
            while (width > 0 && cells.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }

        boolean hasNumber() {
            return cells.stream().anyMatch(DecimalMark::looksNumeric);
        }

        int filled() {
            return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    /** Opens the file after some lines. A lenient reader takes any quoting, as in a title or with a wrong separator. */
    Records(TextFile file, char separator, int skip, boolean lenient) throws IOException {
        BufferedReader reader = file.open();
        int line = 0;
        while (line < skip && reader.readLine() != null) {
            line++;
        }
        this.file = file.name();
        this.skipped = line;
        this.parser = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(lenient)
                .setLenientEof(lenient)
                .get()
                .parse(reader);
        this.records = parser.iterator();
    }

    /** Returns the next record that has a value, or null at the end. */
    @Nullable
    Row next() throws IOException {
        while (true) {
            long line = skipped + parser.getCurrentLineNumber() + 1;
            try {
                if (!records.hasNext()) {
                    return null;
                }
            } catch (UncheckedIOException e) {
                if (e.getCause() instanceof CSVException) {
                    throw new BadFileException(
                            file, line, "a quoted value is not closed, or has a quote inside that is not doubled");
                }
                throw e;
            }
            String[] cells = records.next().values();
            Arrays.setAll(cells, column -> clean(cells[column]));
            Row row = new Row(line, Arrays.asList(cells));
            if (row.width() > 0) {
                return row;
            }
        }
    }

    /** Removes what differs between two values that look the same: padding, and the encoding of accents and lines. */
    static String clean(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        String text = cell.substring(start, end);
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '\r' || text.charAt(i) >= '\u0300') {
                return Normalizer.normalize(text.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
            }
        }
        return text;
    }

    private static boolean isPadding(char c) {
        // Old Windows programs end a file with Ctrl-Z.
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0 || c == 0x1A || c == '\uFEFF';
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
