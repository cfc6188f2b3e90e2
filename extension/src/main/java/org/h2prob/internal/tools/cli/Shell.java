package org.h2prob.internal.tools.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.h2prob.internal.tools.output.Cells;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.output.ResultPrinter;
import org.h2prob.internal.tools.sql.Advice;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.sql.Script;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.TableLoader;
import org.h2prob.internal.tools.text.TextFile;
import org.jspecify.annotations.Nullable;

/** Runs what is typed at the shell: SQL, and a few commands that start with a backslash. An error ends nothing. */
final class Shell {
    static final List<String> COMMANDS = List.of("\\tables", "\\columns", "\\load", "\\run", "\\help", "\\quit");

    private static final Pattern COMMAND = Pattern.compile("(?is)\\\\.*|(help|quit|exit)\\s*;?");
    private static final String HELP = """
            SELECT a, PROB() FROM t GROUP BY a;          the probability that each group has a row
            SELECT PROB($$SELECT ...$$);                 the probability that a query returns a row
            SELECT * FROM PROB_ANSWERS($$SELECT ...$$);  each answer with its probability

            \\tables          lists the tables, and which are uncertain
            \\columns TABLE   lists a table's columns
            \\load FILE       loads a file of data as a table, for this session
            \\run FILE.sql    runs a script
            \\quit            leaves, as does Ctrl-D

            Tab completes, Up and Ctrl-R recall, and Ctrl-C cancels the running query.
            """;
    private static final String TABLES = """
            SELECT TABLE_NAME AS "NAME", CASE
                WHEN TABLE_TYPE = 'VIEW' THEN 'view'
                WHEN (TABLE_SCHEMA, TABLE_NAME) IN (
                    WITH RECURSIVE D(N) AS (
                        SELECT DOMAIN_NAME FROM INFORMATION_SCHEMA.DOMAINS WHERE UPPER(DOMAIN_NAME) = 'PROBABILITY'
                        UNION ALL SELECT DOMAIN_NAME FROM INFORMATION_SCHEMA.DOMAINS, D
                        WHERE PARENT_DOMAIN_NAME = N AND DOMAIN_NAME <> N)
                    SELECT TABLE_SCHEMA, TABLE_NAME FROM INFORMATION_SCHEMA.COLUMNS, D WHERE DOMAIN_NAME = N)
                THEN 'uncertain' ELSE 'certain' END AS KIND
            FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = CURRENT_SCHEMA ORDER BY 1""";
    private static final String COLUMNS = """
            SELECT COLUMN_NAME AS "NAME", COALESCE(DOMAIN_NAME, DATA_TYPE) AS "TYPE" FROM INFORMATION_SCHEMA.COLUMNS
            WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND UPPER(TABLE_NAME) = UPPER(?) ORDER BY ORDINAL_POSITION""";

    private final Connection connection;
    private final Console console;
    private final ResultPrinter printer;
    private volatile @Nullable Statement running;
    private volatile boolean cancelled;
    private boolean open = true;

    Shell(Connection connection, Console console, ResultPrinter printer) {
        this.connection = connection;
        this.console = console;
        this.printer = printer;
    }

    /** Returns whether the text can be run as it is, or needs more lines. */
    static boolean isComplete(String text) {
        return COMMAND.matcher(text.strip()).matches() || Script.parse(text).complete();
    }

    boolean isOpen() {
        return open;
    }

    /** Runs standard input to its end, and returns whether all went well. */
    boolean readPipe() throws IOException {
        boolean clean = true;
        StringBuilder pending = new StringBuilder();
        String text = new TextFile(console.readInput(), null).read();
        for (Iterator<String> lines = text.lines().iterator(); open && lines.hasNext(); ) {
            String line = lines.next();
            boolean mayEnd = pending.isEmpty() || line.contains(";");
            pending.append(line).append('\n');
            if (!lines.hasNext() || (mayEnd && isComplete(pending.toString()))) {
                clean &= accept(pending.toString(), false);
                pending.setLength(0);
            }
        }
        return clean;
    }

    /** Runs a command or some statements, with a line about each if a person is watching. Returns its success. */
    boolean accept(String text, boolean summaries) {
        cancelled = false;
        try {
            if (COMMAND.matcher(text.strip()).matches()) {
                command(text.strip().replaceFirst(";$", "").split("\\s+", 2));
            } else {
                for (Script.Entry entry : Script.parse(text).statements()) {
                    execute(entry.sql(), summaries);
                }
            }
            return true;
        } catch (IOException | SQLException | RuntimeException e) {
            console.note("Error: " + Failure.describe(e));
            return false;
        } finally {
            printer.restart();
            console.out().flush();
        }
    }

    /** Stops the running statement or command, if there is one. Called from another thread. */
    void cancel() {
        cancelled = true;
        Statement statement = running;
        try {
            if (statement != null) {
                statement.cancel();
            }
        } catch (SQLException endedMeanwhile) {
            running = null;
        }
    }

    private void command(String[] words) throws IOException, SQLException {
        String argument = words.length > 1 ? words[1].strip().replaceFirst("^(['\"])(.*)\\1$", "$2") : "";
        switch (words[0].toLowerCase(Locale.ROOT)) {
            case "\\quit", "\\q", "quit", "exit" -> open = false;
            case "\\help", "\\h", "\\?", "help" -> console.out().print(HELP);
            case "\\tables", "\\dt" -> execute(TABLES, false);
            case "\\columns", "\\d" -> columns(argument);
            case "\\load" -> load(file(argument));
            case "\\run", "\\i" -> run(file(argument));
            default -> throw new Failure("there is no command " + words[0] + "; \\help lists them");
        }
    }

    private static Path file(String argument) {
        if (argument.isEmpty() || argument.equals("-")) {
            throw new Failure("give the name of a file");
        }
        return Path.of(argument.startsWith("~/") ? System.getProperty("user.home") + argument.substring(1) : argument);
    }

    private void columns(String table) throws IOException, SQLException {
        if (table.isEmpty()) {
            execute(TABLES, false);
            return;
        }
        try (PreparedStatement query = connection.prepareStatement(COLUMNS)) {
            query.setString(1, table);
            var columns = query.executeQuery();
            if (!columns.isBeforeFirst()) {
                throw new Failure("there is no table " + table + "; \\tables lists them");
            }
            printer.print(columns, console.out());
        }
    }

    private void load(Path file) throws IOException, SQLException {
        List<FileTable> tables = new FileOptions().read(List.of(file), console);
        FileLoading.load(tables, connection, TableLoader.Mode.TEMPORARY, console, () -> cancelled)
                .forEach(console::note);
        Keywords.free(connection);
    }

    private void run(Path script) throws IOException {
        for (Script.Entry entry : Script.parse(TextFile.of(script, null).read()).statements()) {
            try {
                execute(entry.sql(), false);
            } catch (Failure e) {
                throw new Failure(script + ", line " + entry.line(), e);
            }
        }
    }

    private void execute(String sql, boolean summary) throws IOException {
        if (cancelled) {
            throw new Failure("cancelled");
        }
        Advice.before(sql).ifPresent(console::note);
        long start = System.nanoTime();
        try (Statement statement = connection.createStatement()) {
            running = statement;
            boolean query = console.watch(() -> statement.execute(sql));
            double seconds = (System.nanoTime() - start) / 1e9;
            long rows = query ? printer.print(statement.getResultSet(), console.out()) : statement.getUpdateCount();
            if (query) {
                Advice.onResult(sql, rows)
                        .or(() -> Advice.onPlainQuery(sql, connection))
                        .ifPresent(console::note);
            }
            if (summary) {
                String outcome = rows < 0 || (rows == 0 && !query) ? "done" : Cells.count(rows, "row");
                console.note(String.format(Locale.ROOT, "(%s, %.2f s)", outcome, seconds));
            }
        } catch (SQLException e) {
            throw new Failure(e, Advice.on(e, sql, connection));
        } finally {
            running = null;
        }
    }
}
