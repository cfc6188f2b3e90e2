package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code h2prob query}. */
@Command(name = "query", description = "Prints a query's answers on CSV files, most probable first.")
@SuppressWarnings("NullAway.Init")
final class QueryCommand implements Callable<Integer> {
    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(
            index = "0",
            paramLabel = "SQL",
            description = "A SELECT. One that calls the PROB functions itself is run as it is.")
    private String sql;

    @Parameters(index = "1..*", paramLabel = "FILE", description = FileOptions.FILES)
    private List<Path> files = new ArrayList<>();

    @Option(names = "--given", paramLabel = "SQL", description = "Evidence: a query that is known to return a row.")
    private @Nullable String evidence;

    @Option(names = "--limit", paramLabel = "N", description = "Print only the first N answers.")
    private @Nullable Integer limit;

    @Mixin
    private ResultPrinter printer;

    @Mixin
    private Workspace workspace;

    @Override
    public Integer call() throws IOException, SQLException {
        String query = Script.onlyQuery(sql, command.commandLine());
        boolean direct = Script.callsExtension(query);
        if (limit != null && limit < 1) {
            throw new ParameterException(command.commandLine(), "--limit must be at least 1");
        } else if (direct && evidence != null) {
            throw new ParameterException(command.commandLine(), "--given needs a query that calls no PROB function");
        }
        Console console = main.console();
        try (Connection connection = workspace.open(files, false, console);
                Statement statement = connection.createStatement()) {
            statement.setMaxRows(Objects.requireNonNullElse(limit, 0));
            var answers = console.watch(() ->
                    statement.executeQuery(direct ? Keywords.quoteUser(query, connection) : ranked(query, connection)));
            if (printer.print(answers, console.out()) == 0 && !direct) {
                console.note("The query has no possible answer.");
            }
        } catch (SQLException e) {
            if (!direct && Failure.describe(e).startsWith("LIMIT ")) {
                throw new Failure(
                        "LIMIT is not supported over uncertain rows; for the likeliest answers, give --limit N (SQLState "
                                + e.getSQLState() + ")");
            }
            throw e;
        }
        return 0;
    }

    /** Returns the SQL for the answers, with ties in the order of their values so that the output is repeatable. */
    private String ranked(String query, Connection connection) throws SQLException {
        String answers = evidence == null
                ? "SELECT * FROM PROB_ANSWERS(" + literal(query, connection) + ")"
                : "SELECT * FROM PROB_ANSWERS_GIVEN(" + literal(query, connection) + ", "
                        + literal(evidence, connection) + ")";
        try (PreparedStatement shape = connection.prepareStatement(answers)) {
            int probability = shape.getMetaData().getColumnCount();
            return answers + " ORDER BY " + probability + " DESC"
                    + IntStream.range(1, probability).mapToObj(i -> ", " + i).collect(Collectors.joining());
        }
    }

    private static String literal(String query, Connection connection) throws SQLException {
        return "'" + Keywords.quoteUser(query, connection).replace("'", "''") + "'";
    }
}
