package org.h2prob.internal.tools.csv;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.CellText;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.table.Probabilities;

/**
 * The likeliest header of a file if it is read with one separator.
 *
 * @param rows the records below it, as far as the sample goes
 * @param named whether it names a probability column, the best sign that this reading is right
 * @param titled whether anything stands above it
 */
record HeaderGuess(char separator, Row header, List<Row> rows, boolean named, boolean titled) {
    static final Comparator<HeaderGuess> BY_FIT = Comparator.comparing(HeaderGuess::named)
            .thenComparing(guess -> guess.header.width() > 1)
            .thenComparing(guess -> !guess.looksLikeData())
            .thenComparingDouble(HeaderGuess::regularity)
            .thenComparingLong(guess -> -guess.header.line());

    private static final int MAX_TITLE_ROWS = 30;
    private static final Pattern FRACTION = Pattern.compile("[01]?[.,]\\d+|[\\d.,]+\\h?%");
    private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

    /** Looks for the header in a sample, or without a search takes its first record. */
    static HeaderGuess of(char separator, List<Row> sample, boolean search, Predicate<String> isProbability) {
        // With a comma, the extra cell is more likely half of a number such as 0,5.
        if (separator != ',' && hasRowNames(sample)) {
            List<String> headings = new ArrayList<>(sample.get(0).cells());
            headings.add(0, "");
            return new HeaderGuess(
                    separator,
                    new Row(sample.get(0).line(), headings),
                    sample.subList(1, sample.size()),
                    headings.stream().anyMatch(isProbability),
                    false);
        }
        int at = search ? findHeader(sample, isProbability) : 0;
        HeaderGuess guess = at(separator, sample, at, isProbability);
        if (at > 0
                && !guess.named
                && guess.looksLikeData()
                && sample.get(at - 1).cell(0).startsWith("#")) {
            // Edge lists and NumPy name the columns in their last comment.
            HeaderGuess comment = at(separator, sample, at - 1, isProbability);
            if (comment.header.width() == guess.header.width()
                    && comment.header.width() > 1
                    && !comment.header.hasNumber()) {
                return comment;
            }
        }
        return guess;
    }

    /** R numbers the rows from 1, in a first column for which its header has no cell. */
    private static boolean hasRowNames(List<Row> sample) {
        Row header = sample.get(0);
        return sample.size() > 1
                && header.width() > 1
                && !header.hasNumber()
                && !CsvLayout.isRemark(header)
                && IntStream.range(1, sample.size())
                        .allMatch(at ->
                                sample.get(at).cells().size() == header.cells().size() + 1
                                        && sample.get(at).width() > header.width()
                                        && sample.get(at).cell(0).equals(String.valueOf(at)));
    }

    private static HeaderGuess at(char separator, List<Row> sample, int at, Predicate<String> isProbability) {
        Row header = sample.get(at);
        return new HeaderGuess(
                separator,
                header,
                sample.subList(at + 1, sample.size()),
                header.cells().stream().anyMatch(isProbability),
                at > 0);
    }

    /** The header is the row with a probability's name above numbers, or else the first row as wide as the table. */
    private static int findHeader(List<Row> sample, Predicate<String> isProbability) {
        int[] widths = sample.stream().mapToInt(Row::width).sorted().toArray();
        int width = widths[widths.length / 2];
        int firstWide = -1;
        for (int at = 0; at < Math.min(sample.size(), MAX_TITLE_ROWS); at++) {
            Row row = sample.get(at);
            List<Row> below = sample.subList(at + 1, sample.size());
            if ((row.filled() > 1 || width == 1) && headsProbabilities(row, below, isProbability)) {
                return at;
            }
            boolean wide = row.width() >= width
                    && (2 * row.filled() > width || (width == 2 && row.cell(0).isEmpty()));
            if (firstWide < 0 && wide && !CsvLayout.isRemark(row) && !namesGroups(row, below)) {
                firstWide = at;
            }
        }
        return Math.max(0, firstWide);
    }

    private static boolean headsProbabilities(Row row, List<Row> below, Predicate<String> isProbability) {
        if (row.cells().stream().anyMatch(cell -> FRACTION.matcher(cell).matches())) {
            return false;
        }
        return IntStream.range(0, row.width())
                .filter(column -> isProbability.test(row.cell(column)))
                .anyMatch(column -> below.size()
                        < 2
                                * below.stream()
                                        .filter(it -> Probabilities.isValid(it.cell(column), row.cell(column)))
                                        .count());
    }

    /** Merged cells above a header leave gaps, and have only words below them where the data has numbers. */
    private static boolean namesGroups(Row row, List<Row> below) {
        return below.size() > 1
                && row.cells().subList(1, row.width()).contains("")
                && below.get(0).filled() >= row.width()
                && !below.get(0).hasNumber()
                && below.stream().skip(1).allMatch(Row::hasNumber);
    }

    /** Returns the share of the table's records that have as many cells as the header. */
    private double regularity() {
        return (1.0 + rows.stream().filter(row -> row.fits(header.width())).count()) / (1 + rows.size());
    }

    /** Returns whether there are several columns, and every record but the comments has them all. */
    boolean isRegular() {
        return header.width() > 1 && rows.stream().allMatch(row -> row.fits(header.width()) || CsvLayout.isRemark(row));
    }

    /** Returns whether the separator makes several columns with names. */
    boolean findsTable() {
        return header.width() > 1 && (named || !looksLikeData());
    }

    /** Returns whether some column has numbers, and besides them only missing values. */
    boolean hasColumnOfNumbers() {
        return IntStream.range(0, header.width()).anyMatch(column -> {
            List<String> cells = rows.stream()
                    .filter(row -> !CsvLayout.isRemark(row))
                    .map(row -> row.cell(column))
                    .filter(cell -> !CellText.meansNull(cell))
                    .toList();
            return !cells.isEmpty() && cells.stream().allMatch(DecimalMark::looksNumeric);
        });
    }

    /** Years make good headings, so numbers count against a header only with some other doubt. */
    boolean looksLikeData() {
        long numbers = header.cells().stream().filter(DecimalMark::looksNumeric).count();
        return numbers == header.filled()
                || (numbers > 0 && titled)
                || header.cells().stream()
                        .anyMatch(cell -> FRACTION.matcher(cell).matches());
    }

    /** Returns whether a heading is a number other than a year, or comes again as a value, as a node of a graph does. */
    boolean mayBeData() {
        return header.cells().stream()
                .filter(heading -> !heading.isEmpty() && !YEAR.matcher(heading).matches())
                .anyMatch(heading -> DecimalMark.looksNumeric(heading)
                        || rows.stream().anyMatch(row -> row.cells().contains(heading)));
    }
}
