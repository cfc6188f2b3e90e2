package org.h2prob.internal.tools.table;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The reader of one file in one format. */
public interface RowSource {
    /** Returns the file's name, for messages. */
    String file();

    /** Returns the names of the columns, as {@link Names#of} makes them. */
    List<String> names();

    /** Returns what to call the place of a row in a message. */
    default String place(long position) {
        return "line " + position;
    }

    /**
     * Settles the types of the columns, reading as much of the file as that takes.
     *
     * @param probability the column of probabilities, if there is one. Its values may come as numbers or as text
     * @param text the columns to keep as text
     * @param notes takes what was decided about the file that its owner might not expect
     * @throws BadFileException for a bad value, or for a file that has more than one reading
     */
    Contents survey(@Nullable String probability, List<String> text, Consumer<String> notes) throws IOException;

    /** A file's columns, its number of rows, and the way to read them. */
    record Contents(List<Column> columns, long size, Pass pass) {}

    /** Reads all rows, from the start at each call. */
    interface Pass {
        void forEach(RowSink sink) throws IOException, SQLException;
    }

    /** Takes a row's place in the file and its values for JDBC, in a new array. */
    interface RowSink {
        void accept(long position, @Nullable Object[] values) throws IOException, SQLException;
    }
}
