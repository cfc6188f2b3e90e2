package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;

/** Finds the layout of a file whose columns the user has named, such as an edge list. */
final class NoHeader {
    /** In this format the first line below the comments gives the size of the matrix. */
    private static final String MATRIX_MARKET = "%%MatrixMarket";

    private NoHeader() {}

    /** The records from the first row of data on, if read with one separator. */
    private record Reading(char separator, List<Row> rows, boolean skips) {
        double share(int width) {
            return (double) rows.stream().filter(row -> row.fits(width)).count() / rows.size();
        }
    }

    static CsvLayout layout(TextFile file, String table, List<String> headings, Hints hints) throws IOException {
        Declaration declared = Declaration.of(file, hints);
        String separators = declared.separators(CsvLayout.SEPARATORS + Records.BLANKS);
        int width = headings.size();
        List<Reading> readings = new ArrayList<>();
        for (int i = 0; i < separators.length(); i++) {
            readings.add(read(file, separators.charAt(i), width, declared.skip(), hints));
        }
        readings.removeIf(reading -> reading.rows.isEmpty());
        if (readings.isEmpty()) {
            throw new BadFileException(
                    file.name(), "found comments and no rows; give the number of lines above the data with --skip");
        }
        readings.sort(Comparator.comparingDouble(reading -> -reading.share(width)));
        Reading best = readings.get(0);
        Row widest = readings.stream()
                .filter(reading -> reading.separator != Records.BLANKS || width > 1)
                .filter(reading -> reading.share(reading.rows.get(0).width()) == 1)
                .map(reading -> reading.rows.get(0))
                .max(Comparator.comparingInt(Row::width))
                .orElse(best.rows.get(0));
        if (best.share(width) == 0 || (width == 1 && widest.width() > 1)) {
            throw new BadFileException(
                    file.name(),
                    widest.line(),
                    "--columns names " + width + ", but the row has " + widest.width() + " cells"
                            + (hints.severalFiles()
                                    ? "; to name those of one file alone, write --columns TABLE="
                                            + String.join(",", headings)
                                    : ""));
        } else if (width > 1
                && readings.size() > 1
                && readings.get(1).separator != Records.BLANKS
                && readings.get(1).share(width) == best.share(width)) {
            throw CsvLayout.twoSeparators(file, best.separator, readings.get(1).separator);
        }
        Row first = best.rows.get(0);
        boolean headed = first.cells().stream()
                .limit(width)
                .map(Names::of)
                .toList()
                .equals(headings.stream().map(Names::of).toList());
        List<String> notes = new ArrayList<>();
        if (best.skips) {
            notes.add("the table starts on line " + first.line() + ", and what is above it is skipped (see --skip)");
        } else if (hints.severalFiles()
                && !headed
                && hints.columns().stream().noneMatch(option -> option.contains("="))) {
            notes.add("its first line is read as data; if --columns is not meant for " + table
                    + ", write --columns TABLE=" + String.join(",", headings));
        }
        return new CsvLayout(best.separator, new Row(first.line(), headings), headed, notes);
    }

    private static Reading read(TextFile file, char separator, int width, int skip, Hints hints) throws IOException {
        List<Row> sample = CsvLayout.sample(file, separator, skip);
        int first = 0;
        if (hints.skip() == null) {
            boolean numbers = sample.get(sample.size() - 1).hasNumber();
            while (first < sample.size() && isComment(sample.get(first), width, numbers)) {
                first++;
            }
            first += sample.get(0).cell(0).startsWith(MATRIX_MARKET) ? 1 : 0;
        }
        return new Reading(separator, sample.subList(Math.min(first, sample.size()), sample.size()), first > 0);
    }

    /** A line such as {@code #java,#sql} is data, so a sign with no blank after it needs some other doubt. */
    private static boolean isComment(Row row, int width, boolean dataHasNumbers) {
        String start = row.cell(0);
        return CsvLayout.isRemark(row)
                || start.startsWith("% ")
                || start.startsWith("%%")
                || ((start.startsWith("#") || start.startsWith("%"))
                        && (!row.fits(width) || (dataHasNumbers && !row.hasNumber())));
    }
}
