package org.h2prob.internal.tools.table;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.h2.bulk.RowFunction;
import org.h2prob.internal.tools.table.Hints.Setting;
import org.h2prob.internal.tools.table.RowSource.RowSink;
import org.h2prob.internal.tools.text.BadFileException;
import org.jspecify.annotations.Nullable;

/** A file whose columns and their types are known, and whose rows get their probabilities as they are read. */
public final class FileTable {
    /** The column that an expression adds. */
    private static final String COMPUTED = "P";

    private final RowSource source;
    private final String name;
    private final List<String> notes = new ArrayList<>();
    private final ProbabilityChoice choice;
    private final RowSource.Contents contents;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> blockKey;

    /**
     * Surveys the file.
     *
     * @throws BadFileException for a bad value, or for a file that has more than one reading
     */
    public FileTable(RowSource source, String name, Hints hints) throws IOException {
        this.source = source;
        this.name = name;
        this.choice = ProbabilityChoice.of(source, name, hints, notes::add);
        this.contents = source.survey(choice.column(), named(hints.text()), notes::add);
        for (Column column : contents.columns()) {
            if (column.name().equals(choice.column())) {
                columns.add(new Column(column.name(), Column.PROBABILITY));
            } else {
                columns.add(choice.expression() != null && column.name().equals(COMPUTED) ? makeWay(column) : column);
            }
        }
        if (choice.expression() != null) {
            columns.add(new Column(COMPUTED, Column.PROBABILITY));
        }
        this.blockKey = choice.column() == null && choice.expression() == null ? List.of() : named(hints.exclusive());
    }

    private List<String> named(List<String> references) {
        return source.names().stream()
                .filter(column -> Names.refer(references, name, column))
                .toList();
    }

    private Column makeWay(Column column) {
        int suffix = 1;
        while (source.names().contains(COMPUTED + "_" + suffix)) {
            suffix++;
        }
        notes.add(file() + ": its own column P is named P_" + suffix + ", since --probability adds one");
        return new Column(COMPUTED + "_" + suffix, column.type());
    }

    /** Returns the file's name, for messages. */
    public String file() {
        return source.file();
    }

    /** Returns the table's name. */
    public String name() {
        return name;
    }

    /** Returns the columns, in the file's order. */
    public List<Column> columns() {
        return columns;
    }

    /** Returns the columns whose equal values make rows alternatives, or none if the rows are independent. */
    public List<String> blockKey() {
        return blockKey;
    }

    /** Returns the number of rows. */
    public long size() {
        return contents.size();
    }

    /** Returns what was decided about the file that its owner might not expect. */
    public List<String> notes() {
        return notes;
    }

    /**
     * Reads the rows.
     *
     * @throws BadFileException for a row with no valid probability, or with a gap in the key of its block
     */
    public void forEach(RowSink sink) throws IOException, SQLException {
        Progress progress = Progress.current();
        progress.stage("loading " + file());
        List<String> names = contents.columns().stream().map(Column::name).toList();
        int[] key = blockKey.stream()
                .mapToInt(names::indexOf)
                .filter(index -> index >= 0)
                .toArray();
        int stored = choice.column() == null ? -1 : names.indexOf(choice.column());
        long[] done = {0};
        try (RowFunction computed = compile()) {
            ReadAhead.forEach(contents.pass(), (position, values) -> {
                for (int index : key) {
                    if (values[index] == null) {
                        throw error(
                                position,
                                names.get(index),
                                null,
                                "cannot say which rows are alternatives (--exclusive)");
                    }
                }
                if (stored >= 0) {
                    values[stored] = probability(position, names.get(stored), values[stored]);
                }
                sink.accept(position, computed == null ? values : withComputed(position, values, computed));
                progress.advance(++done[0], size());
            });
        }
        if (done[0] != size()) {
            throw new BadFileException(file(), "the file changed while it was being read");
        }
    }

    private Double probability(long position, String column, @Nullable Object value) throws BadFileException {
        try {
            return value instanceof Number number
                    ? Probabilities.check(number.doubleValue())
                    : Probabilities.parse(Objects.toString(value, ""), false);
        } catch (IllegalArgumentException e) {
            throw error(
                    position,
                    column,
                    value,
                    e.getMessage() + Probabilities.remedy(Objects.toString(value, ""), column));
        }
    }

    private @Nullable RowFunction compile() throws BadFileException {
        try {
            return choice.expression() == null
                    ? null
                    : new ProbabilityExpression(choice.expression().value()).compile(name, contents.columns());
        } catch (SQLException e) {
            throw new BadFileException(file(), option() + " fails: " + RowFunction.cause(e));
        }
    }

    private @Nullable Object[] withComputed(long position, @Nullable Object[] values, RowFunction computed)
            throws BadFileException {
        String fault;
        try {
            Double value = computed.apply(values);
            if (value != null && Probabilities.isNearlyValid(value)) {
                @Nullable Object[] extended = Arrays.copyOf(values, values.length + 1);
                extended[values.length] = Probabilities.check(value);
                return extended;
            }
            fault = value == null
                    ? " is NULL; give such rows a probability with COALESCE"
                    : " is " + value + ", which is not between 0 and 1";
        } catch (SQLException e) {
            fault = " fails: " + RowFunction.cause(e);
        }
        throw new BadFileException(file() + ", " + source.place(position) + ": " + option() + fault);
    }

    private String option() {
        return "--probability '" + Objects.requireNonNull(choice.expression()).value() + "'";
    }

    private BadFileException error(long position, String column, @Nullable Object value, String cause) {
        return new BadFileException(
                file() + ", " + new Cell(source.place(position), column, Objects.toString(value, "")) + " " + cause);
    }

    List<String> namesInFile() {
        return source.names();
    }

    boolean has(String reference) {
        return !named(List.of(reference)).isEmpty();
    }

    boolean takesProbabilityFrom(Setting setting) {
        return setting.equals(choice.expression()) || (name.equals(setting.table()) && has(setting.value()));
    }
}
