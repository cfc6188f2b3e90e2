package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The rows below a file's header, each checked to have the header's shape. */
record CsvBody(TextFile file, CsvLayout layout) {
    private static final int MAX_NAME_LENGTH = 256;
    private static final Pattern TOTAL = Pattern.compile("(?i)((grand|sub) ?)?(totals?|totale|sum|summe|gesamt):?");

    /** Returns the names of the columns. One with no heading, such as a data frame's index, is named by its place. */
    List<String> names() throws BadFileException {
        Row header = layout.header();
        Set<String> names = new LinkedHashSet<>();
        for (int column = 0; column < header.width(); column++) {
            String heading = header.cell(column).replaceFirst("^#\\s*(?=\\S)", "");
            String name = heading.isEmpty() ? "COLUMN" + (column + 1) : Names.of(heading);
            if (name.length() > MAX_NAME_LENGTH) {
                throw error(header, "the name of column " + (column + 1) + " is over 256 characters long");
            } else if (!names.add(name)) {
                throw error(header, "two columns are named " + name + "; rename one");
            }
        }
        return List.copyOf(names);
    }

    /** Opens the file just after its header. */
    Records open() throws IOException {
        Records records =
                new Records(file, layout.separator(), (int) layout.header().line() - 1, false);
        try {
            records.next();
        } catch (IOException e) {
            records.close();
            throw e;
        }
        return records;
    }

    /** Returns the next row, or null at the end. */
    @Nullable
    Row next(Records records) throws IOException {
        int width = layout.header().width();
        Row row = records.next();
        while (row != null && width > 1 && row.cells().size() == 1 && CsvLayout.isRemark(row)) {
            row = records.next();
        }
        if (row == null) {
            return null;
        } else if (row.width() > width) {
            throw error(
                    row,
                    row.width() + " cells, but the header names " + width + "; a value that holds '"
                            + layout.separator() + "' needs double quotes");
        } else if (row.cells().size() < width) {
            throw error(row, "only " + row.cells().size() + " of the header's " + width + " cells");
        } else if (width > 1 && row.cells().equals(layout.header().cells())) {
            throw error(row, "the header is repeated; keep one table to a file");
        }
        return row;
    }

    /** Refuses a last row that is labelled as a total and holds the sum of a column, since it would become a fact. */
    void refuseTotal(Row last, List<Column> columns) throws IOException {
        if (last.cells().stream().noneMatch(cell -> TOTAL.matcher(cell).matches())) {
            return;
        }
        double[] sums = new double[columns.size()];
        int above = 0;
        try (Records records = open()) {
            for (Row row = next(records); row != null && row.line() < last.line(); row = next(records), above++) {
                for (int i = 0; i < sums.length; i++) {
                    sums[i] += columns.get(i).value(row) instanceof Number number ? number.doubleValue() : 0;
                }
            }
        }
        for (int i = 0; i < sums.length && above > 1; i++) {
            if (columns.get(i).value(last) instanceof Number total
                    && Math.abs(total.doubleValue() - sums[i]) < 1e-4 * Math.abs(sums[i])) {
                throw error(last, "this is a row of totals, not data; delete it");
            }
        }
    }

    /** Returns what kind of row it seems to be, if it is no data, as the end of a message about a bad value in it. */
    String guessAt(Row row, boolean first) {
        if (row.cells().stream().anyMatch(cell -> TOTAL.matcher(cell).matches())) {
            return " (if this is a row of totals, delete it)";
        }
        return first && !row.hasNumber() ? " (if this is a row of units, delete it)" : "";
    }

    BadFileException error(Row row, String cause) {
        return new BadFileException(file.name(), row.line(), cause);
    }

    BadFileException error(ColumnProfile.Cell cell, String cause) {
        return new BadFileException(file.name() + ", " + cell + " " + cause);
    }
}
