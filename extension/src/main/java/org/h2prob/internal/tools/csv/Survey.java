package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.internal.tools.csv.ColumnProfile.Cell;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.text.BadFileException;
import org.jspecify.annotations.Nullable;

/** The first pass over a file: it checks the probabilities, and settles the type of every other column. */
final class Survey {
    private final CsvBody body;
    private final String table;
    private final Hints hints;
    private final List<String> names;
    private final List<ColumnProfile> profiles = new ArrayList<>();
    private final List<Column> columns = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> blockKey;

    /** The place of the probability column, or -1. */
    private final int probability;

    /** The decimal marks that the file is seen to use. */
    private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);

    private long size;

    Survey(CsvBody body, String table, Hints hints) throws IOException {
        this.body = body;
        this.table = table;
        this.hints = hints;
        this.names = body.names();
        this.probability = findProbability();
        this.blockKey = probability < 0 ? List.of() : named(hints.exclusive());
        noteLayout();
        names.forEach(name -> profiles.add(new ColumnProfile(profiles.size(), name)));
        Row last = scan();
        profiles.forEach(profile -> profile.provenMark().ifPresent(marks::add));
        for (int index = 0; index < names.size(); index++) {
            if (!heading(index).isEmpty() || !profiles.get(index).isEmpty()) {
                columns.add(column(index));
            }
        }
        if (last != null) {
            body.refuseTotal(last, columns);
        }
    }

    List<Column> columns() {
        return columns;
    }

    List<String> blockKey() {
        return blockKey;
    }

    List<String> notes() {
        return notes;
    }

    long size() {
        return size;
    }

    private int findProbability() throws BadFileException {
        if (hints.certain().stream().map(Names::of).anyMatch(table::equals)) {
            return -1;
        }
        List<String> found = named(hints.probability());
        if (found.isEmpty()) {
            found = names.stream().filter(Names::isUsualForProbability).toList();
        }
        if (found.size() > 1) {
            throw body.error(
                    body.layout().header(),
                    "the probability could be in " + String.join(" or ", found) + "; say which with --probability "
                            + table + "." + found.get(0));
        } else if (found.isEmpty()) {
            note("no column is named p, prob, probability or confidence, so its rows are certain (see --probability)");
            return -1;
        }
        return names.indexOf(found.get(0));
    }

    private void noteLayout() {
        if (body.file().charset().name().equals("windows-1252")) {
            note("read as Windows-1252 (see --encoding)");
        }
        if (body.layout().titled()) {
            note("the header is on line " + body.layout().header().line()
                    + ", and what is above it is skipped (see --skip)");
        }
    }

    /** Reads every row, and returns the last. */
    private @Nullable Row scan() throws IOException {
        boolean percent = probability >= 0 && Names.isPercent(heading(probability));
        int[] key = blockKey.stream().mapToInt(names::indexOf).toArray();
        Row first = null;
        Row last = null;
        try (Records records = body.open()) {
            for (Row row = body.next(records); row != null; row = body.next(records)) {
                for (int index = 0; index < names.size(); index++) {
                    if (index == probability) {
                        checkProbability(row, percent);
                    } else {
                        profiles.get(index).add(row);
                    }
                }
                for (int index : key) {
                    if (row.cell(index).isEmpty()) {
                        throw body.error(cell(row, index), "cannot say which rows are alternatives (--exclusive)");
                    }
                }
                first = first == null ? row : first;
                last = row;
                size++;
            }
        }
        if (first != null && isUnits(first)) {
            throw body.error(first, "this looks like a row of units or a second header; delete it, or give --text");
        }
        return last;
    }

    private boolean isUnits(Row row) {
        return names.size() > 1
                && !row.hasNumber()
                && IntStream.range(0, row.width())
                        .allMatch(index -> row.cell(index).isEmpty()
                                || (profiles.get(index).isUnit(row.cell(index))
                                        && !Names.refer(hints.text(), table, names.get(index))));
    }

    private void checkProbability(Row row, boolean percent) throws BadFileException {
        String text = row.cell(probability);
        try {
            Probabilities.parse(text, percent);
        } catch (IllegalArgumentException e) {
            throw body.error(cell(row, probability), e.getMessage() + body.guessAt(row, size == 0));
        }
        if (text.contains(".") || text.contains(",")) {
            marks.add(text.contains(".") ? DecimalMark.POINT : DecimalMark.COMMA);
        }
    }

    private Column column(int index) throws BadFileException {
        String name = names.get(index);
        ColumnProfile profile = profiles.get(index);
        if (index == probability) {
            boolean percent = Names.isPercent(heading(index));
            return new Column(index, name, Column.PROBABILITY, cell -> Probabilities.parse(cell, percent));
        } else if (Names.refer(hints.text(), table, name)) {
            return Column.text(index, name);
        }
        Optional<Cell> date = profile.ambiguousDate();
        if (date.isPresent() && hints.dates() == null) {
            throw body.error(
                    date.get(),
                    "could have the day or the month first; give --dates dmy, --dates mdy or --text " + name);
        }
        return profile.column(
                markOf(profile, name),
                hints.dates(),
                note -> notes.add(body.file().name() + ", " + note));
    }

    /** A column's own values decide its decimal mark, and failing that the rest of the file does. */
    private DecimalMark markOf(ColumnProfile profile, String name) throws BadFileException {
        char separator = body.layout().separator();
        if (hints.decimal() != null) {
            return hints.decimal();
        } else if (marks.size() == 1) {
            return marks.iterator().next();
        } else if (profile.provenMark().isPresent()) {
            // Where commas separate and points mark fractions, "1,2" is a list.
            return separator == ',' ? DecimalMark.POINT : profile.provenMark().get();
        }
        Cell number = profile.ambiguousNumber().orElse(null);
        if (number != null && (separator == ';' || !marks.isEmpty() || DecimalMark.COMMA.isIn(number.text()))) {
            throw body.error(
                    number,
                    "could be a fraction or have a thousands separator; give --decimal point, --decimal comma or --text "
                            + name);
        }
        return DecimalMark.POINT;
    }

    private List<String> named(List<String> references) {
        return names.stream()
                .filter(name -> Names.refer(references, table, name))
                .toList();
    }

    private String heading(int index) {
        return body.layout().header().cell(index);
    }

    private Cell cell(Row row, int index) {
        return new Cell(row.line(), names.get(index), row.cell(index));
    }

    private void note(String note) {
        notes.add(body.file().name() + ": " + note);
    }
}
