package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.output.ResultPrinter;
import org.h2prob.internal.tools.sql.Advice;
import org.h2prob.internal.tools.sql.Script;
import org.h2prob.internal.tools.text.StoredBytes;
import org.h2prob.internal.tools.text.TextFile;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code h2prob run}. */
@Command(name = "run", description = "Runs SQL with the extension installed, and stops at the first error.")
@SuppressWarnings("NullAway.Init")
final class RunCommand implements Callable<Integer> {

    /** A backup by SCRIPT creates the domain itself, so the extension is installed only after it. */
    private static final Pattern BACKUP = Pattern.compile("(?im)^CREATE DOMAIN (\"PUBLIC\"\\.)?\"PROBABILITY\" ");

    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "SCRIPT", description = "Files of SQL. With - or with nothing to run, standard input.")
    private List<Path> scripts = new ArrayList<>();

    @Option(
            names = {"-c", "--command"},
            paramLabel = "SQL",
            description = "SQL to run after the scripts. May be repeated.")
    private List<String> commands = new ArrayList<>();

    @Option(names = "--encoding", paramLabel = "NAME", description = "The scripts' encoding. Default: detected.")
    private @Nullable Charset encoding;

    @Mixin
    private DatabaseOptions database;

    @Mixin
    private ResultPrinter printer;

    /** SQL, and what to call it in a message. */
    private record Source(String name, String text) {}

    @Override
    public Integer call() throws IOException, SQLException {
        Console console = main.console();
        List<Source> sources = read(console);
        boolean restores = BACKUP.matcher(sources.get(0).text()).find();
        try (Connection connection = restores ? database.connectAsItIs() : database.connect();
                Statement statement = connection.createStatement()) {
            for (int i = 0; i < sources.size(); i++) {
                run(sources.get(i), statement, console);
                if (restores && i == 0) {
                    DatabaseOptions.install(connection);
                }
            }
        }
        return 0;
    }

    private void run(Source source, Statement statement, Console console) throws IOException, SQLException {
        for (Script.Entry entry : Script.parse(source.text()).statements()) {
            Advice.before(entry.sql()).ifPresent(console::note);
            try {
                if (console.watch(() -> statement.execute(entry.sql()))) {
                    long rows = printer.print(statement.getResultSet(), console.out());
                    Advice.onResult(entry.sql(), rows).ifPresent(console::note);
                }
            } catch (SQLException e) {
                throw new Failure(
                        source.name() + ", line " + entry.line(),
                        new Failure(e, Advice.on(e, entry.sql(), statement.getConnection())));
            }
        }
    }

    /** Reads every script before any runs, so that a mistyped name changes nothing. */
    private List<Source> read(Console console) throws IOException {
        boolean nothingGiven = scripts.isEmpty() && commands.isEmpty();
        if (nothingGiven && console.isTerminal(SystemStream.Input)) {
            throw new ParameterException(command.commandLine(), "Give a script or -c SQL, or use 'h2prob shell'");
        }
        List<Source> sources = new ArrayList<>();
        for (Path path : nothingGiven ? List.of(FileOptions.STANDARD_INPUT) : scripts) {
            TextFile file = new TextFile(
                    path.equals(FileOptions.STANDARD_INPUT) ? console.readInput() : StoredBytes.of(path), encoding);
            sources.add(new Source(file.name(), file.read()));
        }
        commands.forEach(sql -> sources.add(new Source("-c", sql)));
        return sources;
    }
}
