package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** A CSV file whose layout and types are known, and whose every value has been checked. */
public final class CsvTable {
    private final TextFile file;
    private final String name;
    private final CsvBody body;
    private final Survey survey;

    /** Takes one row's values, in the order of the columns. */
    public interface RowSink {
        void accept(List<@Nullable Object> values) throws SQLException;
    }

    /**
     * Reads the file through.
     *
     * @throws BadFileException for a bad value, or for a file that has more than one reading
     */
    public CsvTable(TextFile file, Hints hints) throws IOException {
        Progress.current().stage("checking " + file.name());
        String table = Names.ofFile(String.valueOf(Path.of(file.name()).getFileName()));
        CsvLayout layout = CsvLayout.detect(
                file,
                hints,
                heading -> Names.isUsualForProbability(Names.of(heading))
                        || Names.refer(hints.probability(), table, Names.of(heading)));
        this.file = file;
        this.name = table;
        this.body = new CsvBody(file, layout);
        this.survey = new Survey(body, table, hints);
    }

    /** Returns the file's name, for messages. */
    public String file() {
        return file.name();
    }

    /** Returns the table's name: the file's, in capitals and without its extension. */
    public String name() {
        return name;
    }

    /** Returns the columns, in the file's order. */
    public List<Column> columns() {
        return survey.columns();
    }

    /** Returns the columns whose equal values make rows alternatives, or none if the rows are independent. */
    public List<String> blockKey() {
        return survey.blockKey();
    }

    /** Returns the number of rows. */
    public long size() {
        return survey.size();
    }

    /** Returns what was decided about the file that its owner might not expect. */
    public List<String> notes() {
        return survey.notes();
    }

    /** Reads the rows again. */
    public void forEach(RowSink sink) throws IOException, SQLException {
        Progress progress = Progress.current();
        progress.stage("loading " + file.name());
        long done = 0;
        try (Records records = body.open()) {
            for (Row row = body.next(records); row != null; row = body.next(records)) {
                List<@Nullable Object> values = new ArrayList<>(columns().size());
                for (Column column : columns()) {
                    values.add(column.value(row));
                }
                sink.accept(values);
                progress.advance(++done, size());
            }
        }
        if (done != size()) {
            throw new BadFileException(file.name(), "the file changed while it was being read");
        }
    }

    boolean has(String reference) {
        return columns().stream().anyMatch(column -> Names.refer(List.of(reference), name, column.name()));
    }
}
