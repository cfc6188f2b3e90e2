package org.h2prob.internal.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import org.h2prob.H2Prob;
import org.h2prob.internal.h2.server.PostgresServer;
import org.h2prob.internal.tools.output.Console;
import org.h2prob.internal.tools.output.Failure;
import org.h2prob.internal.tools.serve.DatabaseCopy;
import org.h2prob.internal.tools.serve.ServedUser;
import org.h2prob.internal.tools.sql.Catalog;
import org.h2prob.internal.tools.sql.Keywords;
import org.h2prob.internal.tools.table.FileTable;
import org.h2prob.internal.tools.table.TableLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/**
 * {@code h2prob serve}.
 *
 * <p>H2 speaks PostgreSQL's protocol only for a database that was created in PostgreSQL's mode. So what is served is a new
 * one in memory, with copies of the tables. That also leaves the user's own database as it was, and free for other commands.
 */
@Command(name = "serve", description = "Lets PostgreSQL clients, such as psql, Python and R, read a database or files.")
@SuppressWarnings("NullAway.Init")
final class ServeCommand implements Callable<Integer> {
    private static final String SETTINGS =
            ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;CASE_INSENSITIVE_IDENTIFIERS=TRUE;DEFAULT_NULL_ORDERING=HIGH;DB_CLOSE_ON_EXIT=FALSE";
    private static final int SECRET_BYTES = 12;
    private static final int WATCH_MILLIS = 500;

    @ParentCommand
    private Main main;

    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = FileOptions.FILES)
    private List<Path> files = new ArrayList<>();

    @Option(names = "--db", paramLabel = "PATH", description = "A database on disk, in the file PATH.mv.db.")
    private @Nullable Path path;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "A database by its JDBC URL, with any USER and PASSWORD in it.")
    private @Nullable String url;

    @Option(names = "--port", paramLabel = "N", description = "Default: 5435. With 0, any free one.")
    private int port = 5435;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address to listen on. Default: 127.0.0.1, for this machine only.")
    private String host = "127.0.0.1";

    @Option(names = "--user", paramLabel = "NAME", description = "The name with which clients log in. Default: reader.")
    private String user = "reader";

    @Option(
            names = "--password",
            paramLabel = "TEXT",
            defaultValue = "${env:H2PROB_PASSWORD}",
            description = "Their password. Default: the variable H2PROB_PASSWORD, or else a new one, which is printed.")
    private @Nullable String password;

    @Mixin
    private FileOptions options;

    @Override
    public Integer call() throws IOException, SQLException {
        DatabaseOptions source = new DatabaseOptions(command, path, url);
        check(source);
        Console console = main.console();
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) {
            throw new ParameterException(command.commandLine(), "--host " + host + " is no address");
        }
        List<FileTable> tables = options.read(files, console);
        String database = "mem:" + secret() + "/h2prob";
        try (Connection served =
                DriverManager.getConnection("jdbc:h2:" + database + SETTINGS, "owner" + secret(), secret())) {
            if (source.isGiven()) {
                try (Connection original = source.connectToRead()) {
                    console.watch(() -> DatabaseCopy.copy(original, served)).forEach(console::note);
                }
            }
            H2Prob.install(served);
            FileLoading.load(tables, served, TableLoader.Mode.CREATE, console, () -> false)
                    .forEach(console::note);
            String login = password == null ? secret() : password;
            ServedUser reader = new ServedUser(served, user, login);
            List<String> keywords = Keywords.inUse(served);
            String session = keywords.isEmpty() ? "" : ";NON_KEYWORDS=" + String.join(",", keywords);
            try (PostgresServer server = new PostgresServer(address, database + session, reader)) {
                announce(address.getAddress(), server.port(), login, served, console);
                awaitEnd(served, console);
            } catch (BindException e) {
                throw new Failure("cannot listen on " + host + ", port " + port + " (" + e.getMessage()
                        + "); give another --port or --host");
            }
        }
        return 0;
    }

    private void check(DatabaseOptions source) {
        String fault = null;
        if (files.isEmpty() && !source.isGiven()) {
            fault = "Give files to serve, or a database with --db";
        } else if (port < 0 || port > 0xFFFF) {
            fault = "--port must be from 0 to 65535";
        } else if (!user.matches("[A-Za-z_][A-Za-z0-9_]*") || user.equalsIgnoreCase("public")) {
            fault = "--user takes a name of letters, digits and _, other than public";
        } else if (password != null && password.isEmpty()) {
            fault = "The password cannot be empty; leave it out to get a new one";
        }
        if (fault != null) {
            throw new ParameterException(command.commandLine(), fault);
        }
    }

    private static String secret() {
        byte[] bytes = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    private void announce(InetAddress address, int chosenPort, String login, Connection served, Console console)
            throws SQLException {
        if (!address.isLoopbackAddress()) {
            console.note(
                    "warning: other machines can connect, and neither the password nor the data is encrypted on the way");
        }
        console.note("Serving " + String.join(", ", Catalog.tables(served))
                + " as they are now, to read only. Ctrl-C stops.");
        // A password that the user has chosen is not shown.
        console.out()
                .print("postgresql://" + user + (password == null ? ":" + login : "") + "@"
                        + (host.contains(":") ? "[" + host + "]" : host) + ":" + chosenPort + "/h2prob\n");
        console.out().flush();
    }

    /** Returns when the thread is interrupted. H2 closes a database in which a query has run out of memory. */
    private static void awaitEnd(Connection served, Console console) throws SQLException {
        if (console.system()) {
            // H2 prints a stack trace there for each wrong password. Our own notes have a stream of their own.
            System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
        }
        try {
            while (served.isValid(0)) {
                Thread.sleep(WATCH_MILLIS);
            }
        } catch (InterruptedException e) {
            return;
        }
        throw new Failure(
                "the database has closed, as it does when a query runs out of memory; give Java more, as with JAVA_OPTS=-Xmx8g");
    }
}
