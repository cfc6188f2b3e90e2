package org.h2prob.internal.tools.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.h2prob.internal.tools.table.CellText;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The records of a file that are not blank, each with its line. */
final class Records implements Closeable {
    /** As a separator, this stands for any run of spaces and tabs. */
    static final char BLANKS = ' ';

    private final String file;
    private final RowBuilder builder;
    private final CsvReader<Row> parser;
    private final Iterator<Row> records;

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

        /** Returns whether the record has so many cells, and none with a value beyond them. */
        boolean fits(int count) {
            return cells.size() >= count && width() <= count;
        }

        boolean hasNumber() {
            return cells.stream().anyMatch(DecimalMark::looksNumeric);
        }

        int filled() {
            return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    /** Opens the file after some lines. */
    Records(TextFile file, char separator, int skip) throws IOException {
        BufferedReader reader = file.open();
        int line = 0;
        while (line < skip && reader.readLine() != null) {
            line++;
        }
        this.file = file.name();
        this.builder = new RowBuilder(line, separator == BLANKS);
        this.parser = CsvReader.builder()
                .fieldSeparator(separator)
                // This option takes a parser that is several times as slow.
                .trimWhitespacesAroundQuotes(separator != BLANKS && file.mayHavePaddedQuotes())
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .build(builder, reader);
        this.records = parser.iterator();
    }

    /** Returns the next record that has a value, or null at the end. */
    @Nullable
    Row next() throws IOException {
        try {
            while (records.hasNext()) {
                Row row = records.next();
                if (row.width() > 0) {
                    return row;
                }
            }
            return null;
        } catch (CsvParseException e) {
            throw new BadFileException(
                    file, builder.line, "a quoted value is not closed, or has a quote inside that is not doubled");
        }
    }

    /** Returns the line on which the latest record starts, also if it could not be read. */
    int line() {
        return (int) builder.line;
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }

    /** Makes a row of the fields that the parser finds. */
    private static final class RowBuilder extends CsvCallbackHandler<Row> {
        private final int skipped;
        private final boolean blanks;
        private List<String> cells = new ArrayList<>();
        private long line;

        RowBuilder(int skipped, boolean blanks) {
            this.skipped = skipped;
            this.blanks = blanks;
        }

        @Override
        protected void beginRecord(long startingLine) {
            line = skipped + startingLine;
            cells = new ArrayList<>(cells.size());
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            if (!blanks || quoted) {
                cells.add(CellText.clean(new String(buffer, offset, length)));
                return;
            }
            for (int start = offset, end = offset; end <= offset + length; end++) {
                if (end == offset + length || buffer[end] == '\t') {
                    addWord(CellText.clean(new String(buffer, start, end - start)));
                    start = end + 1;
                }
            }
        }

        /** The sign that starts a comment stays with the first word, as it does with any other separator. */
        private void addWord(String word) {
            if (word.isEmpty()) {
                return;
            } else if (cells.size() == 1
                    && (cells.get(0).equals("#") || cells.get(0).equals("%"))) {
                cells.set(0, cells.get(0) + " " + word);
            } else {
                cells.add(word);
            }
        }

        @Override
        protected Row buildRecord() {
            return new Row(line, cells);
        }

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return cells.size();
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {
            throw new IllegalStateException("comments are told from data by their place, and not by the parser");
        }

        @Override
        protected void setEmpty() {
            cells.clear();
        }
    }
}
