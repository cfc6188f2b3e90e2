package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;

/**
 * Where a file's table starts and what separates its cells, found by reading its first records with each separator.
 *
 * @param header the headings, and the line on which the table starts
 * @param headed whether that line holds the headings, and not data
 * @param notes what the file's owner might not expect of this reading
 */
record CsvLayout(char separator, Row header, boolean headed, List<String> notes) {
    static final String SEPARATORS = ",;\t|";

    private static final int SAMPLE = 200;

    /** Stands for the cells of a line that one separator cannot read. */
    private static final List<String> BADLY_QUOTED = List.of("\"");

    static CsvLayout detect(TextFile file, Hints hints, Predicate<String> isProbability) throws IOException {
        Declaration declared = Declaration.of(file, hints);
        String separators = declared.separators(SEPARATORS);
        int skip = declared.skip();
        boolean search = hints.skip() == null;
        List<HeaderGuess> guesses = new ArrayList<>();
        for (int i = 0; i < separators.length(); i++) {
            char separator = separators.charAt(i);
            guesses.add(HeaderGuess.of(separator, sample(file, separator, skip), search, isProbability));
        }
        guesses.sort(HeaderGuess.BY_FIT.reversed());
        HeaderGuess best = guesses.get(0);
        List<String> notes = new ArrayList<>();
        if (guesses.size() > 1 && !best.findsTable()) {
            HeaderGuess blanks =
                    HeaderGuess.of(Records.BLANKS, sample(file, Records.BLANKS, skip), search, isProbability);
            if (blanks.isRegular()
                    && (blanks.named()
                            || blanks.hasColumnOfNumbers()
                            || best.header().cells().equals(BADLY_QUOTED))
                    && HeaderGuess.BY_FIT.compare(blanks, best) > 0) {
                best = blanks;
            } else if (blanks.isRegular() && blanks.rows().size() > 1) {
                notes.add("read as one column; if spaces separate its cells, give --separator space");
            }
        }
        if (guesses.size() > 1 && best.header().width() > 1 && HeaderGuess.BY_FIT.compare(best, guesses.get(1)) == 0) {
            throw twoSeparators(file, best.separator(), guesses.get(1).separator());
        } else if (search && !best.named() && best.looksLikeData()) {
            throw new BadFileException(
                    file.name(),
                    best.header().line(),
                    "expected the names of the columns, but found numbers; name them, as in --columns "
                            + exampleNames(best.header().width())
                            + ", or give the number of lines above the header with --skip");
        }
        if (search
                && best.header().width() == 1
                && best.header().cell(0).matches("%[% ].*")
                && best.rows().stream().anyMatch(row -> row.cell(0).matches("\\d+\\s+\\d.*"))) {
            throw new BadFileException(
                    file.name(), "this edge list has comments and no header; name its columns, as in --columns a,b");
        } else if (best.titled()) {
            notes.add(
                    "the header is on line " + best.header().line() + ", and what is above it is skipped (see --skip)");
        } else if (search && !best.named() && best.mayBeData()) {
            notes.add("line " + best.header().line()
                    + " is read as the header; if it is data, name the columns, as in --columns "
                    + exampleNames(best.header().width()));
        }
        return new CsvLayout(best.separator(), best.header(), true, notes);
    }

    private static String exampleNames(int count) {
        return IntStream.range(0, Math.min(count, 26))
                .mapToObj(i -> Character.toString('a' + i))
                .collect(Collectors.joining(","));
    }

    static BadFileException twoSeparators(TextFile file, char one, char other) {
        return new BadFileException(
                file.name(), "the separator could be '" + one + "' or '" + other + "'; say which with --separator");
    }

    /**
     * Returns the first records after some lines, of which there is at least one. A line with bad quoting counts as one
     * cell, since it may be a title, or the separator may be wrong.
     */
    static List<Row> sample(TextFile file, char separator, int skip) throws IOException {
        List<Row> sample = new ArrayList<>();
        for (int above = skip; above >= 0 && sample.size() < SAMPLE; ) {
            try (Records records = new Records(file, separator, above)) {
                try {
                    for (Row row = records.next(); row != null && sample.size() < SAMPLE; row = records.next()) {
                        sample.add(row);
                    }
                    above = -1;
                } catch (BadFileException badQuoting) {
                    above = records.line();
                    sample.add(new Row(above, BADLY_QUOTED));
                }
            }
        }
        if (sample.isEmpty()) {
            throw new BadFileException(file.name(), "the file has no header and no rows");
        }
        return sample;
    }

    /** Returns whether the row is a comment, or the fence of a table that was copied from Markdown. */
    static boolean isRemark(Row row) {
        return row.cell(0).startsWith("# ")
                || row.cell(0).startsWith("##")
                || row.cell(0).startsWith("```");
    }
}
