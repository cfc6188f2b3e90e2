package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.TableLoader;
import picocli.CommandLine.Mixin;

/** The data of a command that asks questions: a database, files, or both. The files are not stored in it. */
@SuppressWarnings("NullAway.Init")
final class Workspace {
    @Mixin
    private DatabaseOptions database;

    @Mixin
    private FileOptions options;

    boolean hasDatabase() {
        return database.isGiven();
    }

    /** Opens the database and loads the files. A database on disk that does not exist is made only on request. */
    Connection open(List<Path> files, boolean create, Console console) throws IOException, SQLException {
        List<FileTable> tables = options.read(files, console);
        Connection connection = create ? database.connect() : database.connectToExisting();
        try {
            TableLoader.Mode mode = hasDatabase() ? TableLoader.Mode.TEMPORARY : TableLoader.Mode.CREATE;
            FileLoading.load(tables, connection, mode, console, () -> false).forEach(console::note);
            Keywords.free(connection);
            return connection;
        } catch (IOException | SQLException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }
}
