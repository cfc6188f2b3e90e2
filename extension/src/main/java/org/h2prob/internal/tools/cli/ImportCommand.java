package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import org.h2prob.internal.tools.output.Cells;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.TableLoader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code h2prob import}. */
@Command(name = "import", description = "Stores files as tables named after them: all of them, or none.")
@SuppressWarnings("NullAway.Init")
final class ImportCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = FileOptions.FILES)
    private List<Path> files;

    @Option(names = "--replace", description = "Overwrite tables of the same names.")
    private boolean replace;

    @Mixin
    private DatabaseOptions database;

    @Mixin
    private FileOptions options;

    @Override
    public Integer call() throws IOException, SQLException {
        if (!database.isGiven()) {
            throw new ParameterException(command.commandLine(), "Say where to store the tables, with --db or --url");
        }
        Console console = main.console();
        List<FileTable> tables = options.read(files, console);
        try (ExitGuard guard = new ExitGuard();
                Connection connection = database.connectPastExit()) {
            TableLoader.Mode mode = replace ? TableLoader.Mode.REPLACE : TableLoader.Mode.CREATE;
            FileLoading.load(tables, connection, mode, console, guard::isExiting)
                    .forEach(line -> console.out().print(Cells.visible(line) + "\n"));
        }
        return 0;
    }
}
