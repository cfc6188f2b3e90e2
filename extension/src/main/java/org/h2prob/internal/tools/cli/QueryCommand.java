package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.h2prob.internal.h2.QueryOutline;
import org.h2prob.internal.tools.output.Cells;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.output.HistogramSink;
import org.h2prob.internal.tools.output.ResultPrinter;
import org.h2prob.internal.tools.sql.Advice;
import org.h2prob.internal.tools.sql.AnswerOrder;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.sql.Script;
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
@Command(name = "query", description = "Prints a query's answers on files, most probable first.")
@SuppressWarnings("NullAway.Init")
final class QueryCommand implements Callable<Integer> {
    /** A table with more rows pushes a note above it off the screen. */
    private static final int SCREEN_ROWS = 40;

    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(
            index = "0",
            paramLabel = "SQL",
            description =
                    "A SELECT. It may end in ORDER BY prob and a LIMIT. One that calls the PROB functions itself is run as it is.")
    private String sql;

    @Parameters(index = "1..*", paramLabel = "FILE", description = FileOptions.FILES)
    private List<Path> files = new ArrayList<>();

    @Option(names = "--limit", paramLabel = "N", description = "Print only the first N answers.")
    private @Nullable Integer limit;

    @Mixin
    private AnswerOptions options;

    @Mixin
    private ResultPrinter printer;

    @Mixin
    private Workspace workspace;

    @Override
    public Integer call() throws IOException, SQLException {
        String query = Script.onlyQuery(sql, command.commandLine());
        boolean direct = Script.callsExtension(query);
        options.check(direct, command.commandLine());
        if (limit != null && limit < 1) {
            throw new ParameterException(command.commandLine(), "--limit must be at least 1");
        }
        Console console = main.console();
        try (Connection connection = workspace.open(files, false, console);
                Statement statement = connection.createStatement()) {
            statement.setMaxRows(Objects.requireNonNullElse(limit, 0));
            try {
                if (direct) {
                    String own = Keywords.quoteUser(query, connection);
                    Advice.before(query).ifPresent(console::note);
                    long rows = printer.print(console.watch(() -> statement.executeQuery(own)), console.out());
                    Advice.onResult(query, rows).ifPresent(console::note);
                } else {
                    printAnswers(query, statement, console);
                }
            } catch (SQLException e) {
                throw new Failure(e, direct ? Advice.on(e, query, connection) : Advice.onAnswers(e, query, connection));
            }
        }
        return 0;
    }

    private void printAnswers(String text, Statement statement, Console console) throws IOException, SQLException {
        Connection connection = statement.getConnection();
        AnswerOrder order = AnswerOrder.of(text, options.probability());
        String query = order == null ? text : order.query();
        QueryOutline outline = QueryOutline.of(connection, Keywords.quoteUser(query, connection));
        int distribution = order == null && limit == null ? outline.distribution() : QueryOutline.NONE;
        String select = options.select(query, connection);
        Optional<String> meaning = Advice.onOrder(outline, distribution != QueryOutline.NONE);
        meaning.ifPresent(console::note);
        ResultSet answers =
                console.watch(() -> statement.executeQuery(select + orderBy(select, order, distribution, connection)));
        long rows;
        if (distribution != QueryOutline.NONE && options.isPlain() && printer.isTable()) {
            rows = printer.print(answers, console.out(), names -> new HistogramSink(names, distribution, console));
        } else {
            rows = printer.print(
                    answers, console.out(), names -> watchingGaps(printer.sink(names, console.out()), console));
        }
        if (rows == 0) {
            console.note(
                    options.hasMinimum()
                            ? "No answer is as likely as --min asks."
                            : "The query has no possible answer.");
        } else if (rows > SCREEN_ROWS && printer.isTable()) {
            meaning.ifPresent(console::note);
        }
    }

    /** Ties go by the answers' values, so that the output is repeatable. A distribution goes by its values alone. */
    private String orderBy(String select, @Nullable AnswerOrder order, int distribution, Connection connection)
            throws SQLException {
        List<String> keys = new ArrayList<>();
        if (order != null) {
            keys.addAll(order.keys());
        } else if (distribution == QueryOutline.NONE) {
            keys.add(options.probability() + " DESC");
        }
        String cut = order == null ? "" : order.limit();
        if (!Script.skeleton(cut).endsWith("WITH TIES")) {
            try (PreparedStatement shape = connection.prepareStatement(select)) {
                IntStream.range(0, shape.getMetaData().getColumnCount() - options.addedColumns())
                        .boxed()
                        .sorted(Comparator.comparing(column -> column == distribution))
                        .forEach(column -> keys.add(String.valueOf(column + 1)));
            }
        }
        return " ORDER BY " + String.join(", ", keys) + " " + cut;
    }

    /** Returns the same sink, but for a warning at the end if time ran out before some bounds were close enough. */
    private ResultPrinter.Sink watchingGaps(ResultPrinter.Sink sink, Console console) {
        return new ResultPrinter.Sink() {
            private long wide;

            @Override
            public void row(List<@Nullable Object> values) throws IOException {
                wide += options.isTooWide(values) ? 1 : 0;
                sink.row(values);
            }

            @Override
            public void end() {
                sink.end();
                if (wide > 0) {
                    console.note("warning: the bounds of " + Cells.count(wide, "answer")
                            + " are further apart than was asked (see --seconds)");
                }
            }
        };
    }
}
