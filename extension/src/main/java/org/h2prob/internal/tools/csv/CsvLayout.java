package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;

/**
 * Where a file's table starts and what separates its cells, found by reading its first records with each separator.
 *
 * @param named whether the header names a probability column, the best sign that this reading is right
 * @param regularity the share of the records that have as many cells as the header
 * @param titled whether anything stands above the header
 */
record CsvLayout(char separator, Row header, boolean named, double regularity, boolean titled) {
    private static final String SEPARATORS = ",;\t|";
    private static final int SAMPLE = 200;
    private static final int MAX_TITLE_ROWS = 30;
    private static final Pattern EXCEL_SEPARATOR = Pattern.compile("(?i)\"?sep=([^\"])\"?[,;\t ]*");
    private static final Pattern FRACTION = Pattern.compile("[01]?[.,]\\d+|[\\d.,]+\\h?%");
    private static final Comparator<CsvLayout> BY_FIT = Comparator.comparing(CsvLayout::named)
            .thenComparing(layout -> layout.header.width() > 1)
            .thenComparing(layout -> !layout.headerLooksLikeData())
            .thenComparingDouble(CsvLayout::regularity)
            .thenComparingLong(layout -> -layout.header.line());

    static CsvLayout detect(TextFile file, Hints hints, Predicate<String> isProbability) throws IOException {
        String separators = SEPARATORS;
        int skip = Objects.requireNonNullElse(hints.skip(), 0);
        try (var reader = file.open()) {
            Matcher declared = EXCEL_SEPARATOR.matcher(Objects.requireNonNullElse(reader.readLine(), ""));
            if (declared.matches()) {
                separators = declared.group(1);
                skip = Math.max(skip, 1);
            }
        }
        if (hints.separator() != null) {
            separators = hints.separator().toString();
        }
        List<CsvLayout> readings = new ArrayList<>();
        for (int i = 0; i < separators.length(); i++) {
            List<Row> sample = sample(file, separators.charAt(i), skip);
            if (sample.isEmpty()) {
                throw new BadFileException(file.name(), "the file has no header and no rows");
            }
            int header = hints.skip() != null ? 0 : findHeader(sample, isProbability);
            readings.add(of(separators.charAt(i), sample, header, isProbability));
        }
        readings.sort(BY_FIT.reversed());
        CsvLayout best = readings.get(0);
        if (readings.size() > 1 && best.header.width() > 1 && BY_FIT.compare(best, readings.get(1)) == 0) {
            throw new BadFileException(
                    file.name(),
                    "the separator could be '" + best.separator + "' or '" + readings.get(1).separator
                            + "'; say which with --separator");
        }
        if (hints.skip() == null && !best.named && best.headerLooksLikeData()) {
            throw new BadFileException(
                    file.name(),
                    best.header.line(),
                    "expected the names of the columns, but found numbers; add a header,"
                            + " or give the number of lines above it with --skip");
        }
        return best;
    }

    private static List<Row> sample(TextFile file, char separator, int skip) throws IOException {
        List<Row> sample = new ArrayList<>();
        try (Records records = new Records(file, separator, skip, true)) {
            for (Row row = records.next(); row != null && sample.size() < SAMPLE; row = records.next()) {
                sample.add(row);
            }
        }
        return sample;
    }

    private static CsvLayout of(char separator, List<Row> sample, int at, Predicate<String> isProbability) {
        Row header = sample.get(at);
        List<Row> table = sample.subList(at, sample.size());
        long regular = table.stream()
                .filter(row -> row.cells().size() >= header.width() && row.width() <= header.width())
                .count();
        boolean named = header.cells().stream().anyMatch(isProbability);
        return new CsvLayout(separator, header, named, (double) regular / table.size(), at > 0);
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
            if (firstWide < 0 && wide && !isRemark(row) && !namesGroups(row, below)) {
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

    /** Returns whether the row is a comment, or the fence of a table that was copied from Markdown. */
    static boolean isRemark(Row row) {
        return row.cell(0).startsWith("# ")
                || row.cell(0).startsWith("##")
                || row.cell(0).startsWith("```");
    }

    /** Years make good headings, so numbers count against a header only with some other doubt. */
    private boolean headerLooksLikeData() {
        long numbers = header.cells().stream().filter(DecimalMark::looksNumeric).count();
        return numbers == header.filled()
                || (numbers > 0 && titled)
                || header.cells().stream()
                        .anyMatch(cell -> FRACTION.matcher(cell).matches());
    }
}
