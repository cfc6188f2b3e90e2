package org.h2prob.internal.tools.csv;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.h2prob.internal.tools.csv.Records.Row;
import org.h2prob.internal.tools.table.CellColumn;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.table.RowSource;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** A text file whose separator and header have been found. */
public final class CsvFile implements RowSource {
    private final CsvBody body;
    private final List<String> names;
    private final Hints hints;

    /** Reads the first records of the file that makes this table. */
    public CsvFile(TextFile file, String table, Hints hints) throws IOException {
        List<String> headings = hints.headings(table);
        CsvLayout layout = headings.isEmpty()
                ? CsvLayout.detect(
                        file,
                        hints,
                        heading -> Names.isUsualForProbability(Names.of(heading))
                                || hints.namesProbability(table, Names.of(heading)))
                : NoHeader.layout(file, table, headings, hints);
        this.body = new CsvBody(file, layout);
        this.names = body.names();
        this.hints = hints;
    }

    @Override
    public String file() {
        return body.file().name();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Contents survey(@Nullable String probability, List<String> text, Consumer<String> notes) throws IOException {
        Survey survey = new Survey(body, hints, probability, text, notes);
        List<CellColumn> columns = survey.columns();
        return new Contents(CellColumn.headings(columns), survey.size(), sink -> read(columns, sink));
    }

    private void read(List<CellColumn> columns, RowSink sink) throws IOException, SQLException {
        try (Records records = body.open()) {
            for (Row row = body.next(records); row != null; row = body.next(records)) {
                sink.accept(row.line(), CellColumn.values(columns, row.cells()));
            }
        }
    }
}
