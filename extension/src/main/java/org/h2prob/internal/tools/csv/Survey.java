package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.Cell;
import org.h2prob.internal.tools.table.CellColumn;
import org.h2prob.internal.tools.table.Column;
import org.h2prob.internal.tools.table.ColumnProfile;
import org.h2prob.internal.tools.table.DecimalMark;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.table.Probabilities;
import org.h2prob.internal.tools.text.BadFileException;
import org.jspecify.annotations.Nullable;

/** The first pass over a file: it checks the probabilities, and settles the type of every other column. */
final class Survey {
    private static final DecimalMark[] MARKS = DecimalMark.values();

    private final CsvBody body;

    private final Hints hints;
    private final List<String> names;
    private final List<ColumnProfile> profiles = new ArrayList<>();
    private final List<CellColumn> columns = new ArrayList<>();
    private final List<String> text;
    private final Consumer<String> notes;

    /** The place of the probability column, or -1. */
    private final int probability;

    /** The decimal marks that the file is seen to use. */
    private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);

    private long size;

    Survey(CsvBody body, Hints hints, @Nullable String probability, List<String> text, Consumer<String> notes)
            throws IOException {
        this.body = body;
        this.hints = hints;
        this.text = text;
        this.notes = notes;
        this.names = body.names();
        this.probability = probability == null ? -1 : names.indexOf(probability);
        if (body.file().charset().name().equals("windows-1252")) {
            note("read as Windows-1252 (see --encoding)");
        }
        body.layout().notes().forEach(this::note);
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

    List<CellColumn> columns() {
        return columns;
    }

    long size() {
        return size;
    }

    /** Reads every row, and returns the last. */
    private @Nullable Row scan() throws IOException {
        boolean percent = probability >= 0 && Names.isPercent(heading(probability));
        Row first = null;
        Row last = null;
        try (Records records = body.open()) {
            for (Row row = body.next(records); row != null; row = body.next(records)) {
                for (int index = 0; index < names.size(); index++) {
                    if (index == probability) {
                        checkProbability(row, percent);
                    } else {
                        profiles.get(index).add(row.line(), row.cell(index));
                    }
                }
                first = first == null ? row : first;
                last = row;
                size++;
            }
        }
        if (first != null && isUnits(first)) {
            throw body.error(
                    first,
                    body.layout().headed()
                            ? "this looks like a row of units or a second header; delete it, or give --text"
                            : "this looks like a header; leave out --columns, or give --skip " + first.line());
        }
        return last;
    }

    private boolean isUnits(Row row) {
        return names.size() > 1
                && !row.hasNumber()
                && IntStream.range(0, row.width())
                        .allMatch(index -> row.cell(index).isEmpty()
                                || (profiles.get(index).isUnit(row.cell(index)) && !text.contains(names.get(index))));
    }

    private void checkProbability(Row row, boolean percent) throws BadFileException {
        String cell = row.cell(probability);
        try {
            Probabilities.checkSpelling(cell, percent);
        } catch (IllegalArgumentException e) {
            String name = names.get(probability);
            String guess = body.guessAt(
                    row, size == 0 && !(cell.isEmpty() && body.layout().headed()));
            throw body.error(
                    new Cell("line " + row.line(), name, cell),
                    e.getMessage() + (guess.isEmpty() && !percent ? Probabilities.remedy(cell, name) : guess));
        }
        for (DecimalMark mark : MARKS) {
            if (mark.isIn(cell)) {
                marks.add(mark);
            }
        }
    }

    private CellColumn column(int index) throws BadFileException {
        String name = names.get(index);
        ColumnProfile profile = profiles.get(index);
        if (index == probability) {
            boolean percent = Names.isPercent(heading(index));
            return new CellColumn(index, name, Column.PROBABILITY, cell -> Probabilities.parse(cell, percent));
        } else if (text.contains(name)) {
            return CellColumn.text(index, name);
        }
        profile.checkDates(body.file().name(), hints);
        return profile.column(
                markOf(profile, name),
                hints.dates(),
                note -> notes.accept(body.file().name() + ", " + note));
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

    private String heading(int index) {
        return body.layout().header().cell(index);
    }

    private void note(String note) {
        notes.accept(body.file().name() + ": " + note);
    }
}
