package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.Cell;
import org.h2prob.internal.tools.table.CellColumn;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** The rows below a file's header, each checked to have the header's shape. */
record CsvBody(TextFile file, CsvLayout layout) {

    private static final Pattern RULE = Pattern.compile("|:?-[-+]+:?|:-:?|-:");
    private static final Pattern TOTAL = Pattern.compile("(?i)((grand|sub) ?)?(totals?|totale|sum|summe|gesamt):?");

    /** Returns the names of the columns, without the sign of a header that is written as a comment. */
    List<String> names() throws BadFileException {
        Row header = layout.header();
        try {
            return Names.ofAll(header.cells().subList(0, header.width()).stream()
                    .map(heading -> heading.replaceFirst("^#\\s*(?=\\S)", ""))
                    .toList());
        } catch (IllegalArgumentException e) {
            throw error(header, String.valueOf(e.getMessage()));
        }
    }

    /** Opens the file at its first row of data. */
    Records open() throws IOException {
        Records records =
                new Records(file, layout.separator(), (int) layout.header().line() - 1);
        try {
            if (layout.headed()) {
                records.next();
            }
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
        while (row != null && width > 1 && isDecoration(row)) {
            row = records.next();
        }
        if (row == null) {
            return null;
        } else if (row.width() > width) {
            throw error(
                    row,
                    row.width() + " cells, but " + namer() + " names " + width + "; a value that holds '"
                            + layout.separator() + "' needs double quotes");
        } else if (row.cells().size() < width) {
            throw error(row, "only " + row.cells().size() + " of the " + width + " cells that " + namer() + " names");
        } else if (width > 1 && row.cells().equals(layout.header().cells())) {
            throw error(row, "the header is repeated; keep one table to a file");
        }
        return row;
    }

    /** Returns whether the row is a comment, or the line under the header of a table in Markdown or from a terminal. */
    private boolean isDecoration(Row row) {
        boolean underHeader = layout.headed() && row.line() == layout.header().line() + 1;
        return ((row.cells().size() == 1 || layout.separator() == Records.BLANKS) && CsvLayout.isRemark(row))
                || (underHeader
                        && layout.separator() == '|'
                        && row.cells().stream().allMatch(RULE.asMatchPredicate()));
    }

    private String namer() {
        return layout.headed() ? "the header" : "--columns";
    }

    /** Refuses a last row that is labelled as a total and holds the sum of a column, since it would become a fact. */
    void refuseTotal(Row last, List<CellColumn> columns) throws IOException {
        if (last.cells().stream().noneMatch(cell -> TOTAL.matcher(cell).matches())) {
            return;
        }
        double[] sums = new double[columns.size()];
        int above = 0;
        try (Records records = open()) {
            for (Row row = next(records); row != null && row.line() < last.line(); row = next(records), above++) {
                for (int i = 0; i < sums.length; i++) {
                    sums[i] += columns.get(i).value(row.cells()) instanceof Number number ? number.doubleValue() : 0;
                }
            }
        }
        for (int i = 0; i < sums.length && above > 1; i++) {
            if (columns.get(i).value(last.cells()) instanceof Number total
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
        if (!first || row.hasNumber()) {
            return "";
        }
        return layout.headed()
                ? " (if this is a row of units, delete it)"
                : " (if this is a title or a header, give --skip " + row.line() + ")";
    }

    BadFileException error(Row row, String cause) {
        return new BadFileException(file.name(), row.line(), cause);
    }

    BadFileException error(Cell cell, String cause) {
        return new BadFileException(file.name() + ", " + cell + " " + cause);
    }
}
