package org.h2prob.internal.tools.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.h2prob.internal.logging.QuietLogging;
import org.h2prob.internal.tools.table.Column;
import org.h2prob.internal.tools.table.Names;
import org.h2prob.internal.tools.table.RowSource;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.StoredBytes;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, whose footer gives the columns, their types and the number of rows.
 *
 * <p>The fields of a struct are columns too. Lists and maps are left out, with a note.
 */
final class ParquetFile implements RowSource {
    private static final byte[] MAGIC = {'P', 'A', 'R', '1'};

    private final StoredBytes bytes;
    private final List<ParquetColumn> columns = new ArrayList<>();
    private final Set<String> leftOut = new LinkedHashSet<>();
    private final List<String> names;
    private final long size;

    /** Some rows, stored column by column. */
    private record RowGroup(long size, List<ColumnReader> readers) {}

    /** Returns whether the file starts as Parquet does: with its name, and then with a byte that is not text. */
    static boolean isParquet(StoredBytes bytes) throws IOException {
        try (InputStream in = bytes.open()) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC) && in.read() < ' ';
        }
    }

    ParquetFile(StoredBytes bytes) throws IOException {
        this.bytes = bytes;
        QuietLogging.start();
        try (ParquetFileReader reader = open()) {
            for (var descriptor : reader.getFileMetaData().getSchema().getColumns()) {
                ParquetColumn column = ParquetColumn.of(descriptor);
                if (column == null) {
                    leftOut.add(Names.of(descriptor.getPath()[0]));
                } else {
                    columns.add(column);
                }
            }
            this.size = reader.getRecordCount();
        }
        try {
            this.names = Names.ofAll(columns.stream()
                    .map(column -> String.join("_", column.descriptor().getPath()))
                    .toList());
        } catch (IllegalArgumentException e) {
            throw new BadFileException(file(), String.valueOf(e.getMessage()));
        }
        if (names.isEmpty()) {
            throw new BadFileException(file(), "the file has no column of single values");
        }
    }

    @Override
    public String file() {
        return bytes.name();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public String place(long position) {
        return "row " + position;
    }

    @Override
    public Contents survey(@Nullable String probability, List<String> text, Consumer<String> notes) {
        leftOut.forEach(name -> notes.accept(file() + ", column " + name + ": lists, maps and intervals are left out"));
        List<ParquetColumn> chosen = new ArrayList<>();
        List<Column> typed = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            ParquetColumn column = columns.get(i);
            // As text, a probability in single precision is the 0.9 that was meant, and not 0.899999976.
            boolean single = names.get(i).equals(probability) && column.type().equals("REAL");
            chosen.add(single || text.contains(names.get(i)) ? column.asText() : column);
            typed.add(new Column(names.get(i), chosen.get(i).type()));
        }
        return new Contents(typed, size, sink -> read(chosen, sink));
    }

    private void read(List<ParquetColumn> chosen, RowSink sink) throws IOException, SQLException {
        try (ParquetFileReader reader = open()) {
            long position = 0;
            while (position < size) {
                RowGroup group = nextGroup(reader, chosen);
                for (long row = 0; row < group.size(); row++) {
                    sink.accept(++position, nextRow(group.readers(), chosen));
                }
            }
        }
    }

    private RowGroup nextGroup(ParquetFileReader reader, List<ParquetColumn> chosen) throws BadFileException {
        try {
            MessageType schema = reader.getFileMetaData().getSchema();
            PageReadStore pages = Objects.requireNonNull(reader.readNextRowGroup(), "rows are missing");
            var store = new ColumnReadStoreImpl(
                    pages,
                    new DummyRecordConverter(schema).getRootConverter(),
                    schema,
                    reader.getFileMetaData().getCreatedBy());
            return new RowGroup(
                    pages.getRowCount(),
                    chosen.stream()
                            .map(column -> store.getColumnReader(column.descriptor()))
                            .toList());
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    private @Nullable Object[] nextRow(List<ColumnReader> group, List<ParquetColumn> chosen) throws BadFileException {
        @Nullable Object[] values = new Object[chosen.size()];
        try {
            for (int i = 0; i < values.length; i++) {
                values[i] = chosen.get(i).next(group.get(i));
            }
        } catch (RuntimeException e) {
            throw unreadable(e);
        }
        return values;
    }

    private ParquetFileReader open() throws BadFileException {
        InputFile input = bytes instanceof StoredBytes.OnDisk disk
                ? new LocalInputFile(disk.path())
                : new Piped(((StoredBytes.InMemory) bytes).content());
        try {
            return ParquetFileReader.open(
                    input,
                    ParquetReadOptions.builder(new PlainParquetConfiguration())
                            .withCodecFactory(new ParquetCodecs())
                            .usePageChecksumVerification()
                            .build());
        } catch (IOException | RuntimeException e) {
            throw unreadable(e);
        }
    }

    private BadFileException unreadable(Exception cause) {
        BadFileException failure = new BadFileException(
                file(),
                cause instanceof UnsupportedOperationException
                        ? String.valueOf(cause.getMessage())
                        : "this Parquet file is damaged or cut short");
        failure.initCause(cause);
        return failure;
    }

    /** A file that came through a pipe. */
    private record Piped(byte[] content) implements InputFile {
        @Override
        public long getLength() {
            return content.length;
        }

        @Override
        public SeekableInputStream newStream() {
            ByteArrayInputStream in = new ByteArrayInputStream(content);
            return new DelegatingSeekableInputStream(in) {
                @Override
                public long getPos() {
                    return (long) content.length - in.available();
                }

                @Override
                public void seek(long position) throws IOException {
                    in.reset();
                    in.skipNBytes(position);
                }
            };
        }
    }
}
