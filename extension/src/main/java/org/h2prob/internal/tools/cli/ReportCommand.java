package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.report.Report;
import org.h2prob.internal.tools.report.Selection;
import org.h2prob.internal.tools.sql.Advice;
import org.h2prob.internal.tools.sql.AnswerOrder;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.sql.Script;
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

/** {@code h2prob report}. */
@Command(name = "report", description = "Writes a query's answers, and the reasons for them, as one HTML page.")
@SuppressWarnings("NullAway.Init")
final class ReportCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(index = "0", paramLabel = "SQL", description = "A SELECT.")
    private String sql;

    @Parameters(index = "1..*", paramLabel = "FILE", description = FileOptions.FILES)
    private List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output, or report.html if that is a terminal.")
    private @Nullable Path output;

    @Option(
            names = "--explain",
            paramLabel = "WHICH",
            description = "Which answers to explain one by one: the N likeliest, least or least:N"
                    + " for the least likely, or those with a VALUE or COLUMN=VALUE. May be repeated. Default: five.")
    private List<String> explained = new ArrayList<>();

    @Option(names = "--given", paramLabel = "SQL", description = "Evidence: a query that is known to return a row.")
    private @Nullable String evidence;

    @Mixin
    private Workspace workspace;

    @Override
    public Integer call() throws IOException, SQLException {
        String query = Script.onlyQuery(sql, command.commandLine());
        if (explained.stream().anyMatch(which -> which.matches("-\\d+"))) {
            throw new ParameterException(
                    command.commandLine(), "--explain takes no negative count; for a value, write COLUMN=VALUE");
        } else if (Script.callsExtension(query)) {
            throw new ParameterException(
                    command.commandLine(), "Give the query itself, with no PROB function around it");
        }
        Console console = main.console();
        Path target = output == null && console.isTerminal(SystemStream.Output) ? Path.of("report.html") : output;
        if (target != null) {
            checkTarget(target);
        }
        String page;
        try (Connection connection = workspace.open(files, false, console)) {
            // The page has all answers in both orders. So of an ORDER BY that names prob, only its direction is used.
            AnswerOrder order = AnswerOrder.of(query, "PROB");
            boolean leastFirst = explained.isEmpty()
                    && order != null
                    && order.keys().get(0).strip().matches("(?i)PROB(\\s+ASC)?");
            Report.Request request = new Report.Request(
                    Keywords.quoteUser(order == null ? query : order.query(), connection),
                    evidence == null
                            ? null
                            : Keywords.quoteUser(
                                    Script.onlyQuery(Script.evidence(evidence), command.commandLine()), connection),
                    Selection.of(leastFirst ? List.of("least") : explained));
            try {
                page = console.watch(() -> Report.of(connection, request));
            } catch (SQLException e) {
                throw new Failure(e, Advice.on(e, query + " " + Objects.toString(evidence, ""), connection));
            }
        }
        if (target == null) {
            console.out().print(page);
        } else {
            Files.write(target, page.getBytes(StandardCharsets.UTF_8));
            console.note("Wrote " + target);
        }
        return 0;
    }

    /** Fails before the work, and guards against an {@code -o} whose own argument was forgotten. */
    private void checkTarget(Path target) throws NoSuchFileException {
        Path folder = target.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            throw new NoSuchFileException(folder.toString());
        } else if (target.toString().matches("(?i).*\\.(csv|tsv|txt|gz|db|jsonl?|parquet)")) {
            throw new ParameterException(
                    command.commandLine(), "-o names the page to write, and " + target + " looks like data");
        }
    }
}
