package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.output.ResultPrinter;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code h2prob shell}. */
@Command(name = "shell", description = "Opens an interactive SQL shell.")
@SuppressWarnings("NullAway.Init")
final class ShellCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Parameters(paramLabel = "FILE", description = "CSV, JSON lines or Parquet, to load for this session.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--history", paramLabel = "FILE", description = "Default: .h2prob_history in your home folder.")
    private Path history = Path.of(
            Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")), ".h2prob_history");

    @Mixin
    private ResultPrinter printer;

    @Mixin
    private Workspace workspace;

    @Override
    public Integer call() throws IOException, SQLException {
        Console console = main.console();
        if (files.contains(FileOptions.STANDARD_INPUT)) {
            throw new Failure("the shell reads its statements from standard input, so that cannot be a table too");
        }
        try (Connection connection = workspace.open(files, true, console)) {
            Shell shell = new Shell(connection, console, printer);
            if (!console.isTerminal(SystemStream.Input)) {
                return shell.readPipe() ? 0 : 1;
            }
            try (Terminal terminal = TerminalBuilder.builder()
                    .system(true)
                    .provider("jni")
                    .dumb(true)
                    .build()) {
                new Prompt(terminal, history, connection).serve(shell);
            }
        }
        return 0;
    }
}
