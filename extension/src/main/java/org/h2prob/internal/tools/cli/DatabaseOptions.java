package org.h2prob.internal.tools.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.h2.api.ErrorCode;
import org.h2prob.H2Prob;
import org.h2prob.internal.tools.output.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that choose a database. With none, it is a new one in memory. */
@SuppressWarnings("NullAway.Init")
final class DatabaseOptions {
    private static final String SUFFIX = ".mv.db";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--db", paramLabel = "PATH", description = "A database on disk, in the file PATH.mv.db.")
    private @Nullable Path path;

    @Option(names = "--url", paramLabel = "URL", description = "A database by its JDBC URL, jdbc:h2:...")
    private @Nullable String url;

    @Option(names = "--user", paramLabel = "NAME", description = "The database user.")
    private @Nullable String user;

    @Option(
            names = "--password",
            paramLabel = "TEXT",
            defaultValue = "${env:H2PROB_PASSWORD}",
            description = "The user's password. Default: the variable H2PROB_PASSWORD.")
    private @Nullable String password;

    private String howToLogIn = "with --user and --password";

    /** For picocli, which fills in the options. */
    DatabaseOptions() {}

    /** For a command whose own {@code --user} and {@code --password} mean something else. */
    DatabaseOptions(CommandSpec command, @Nullable Path path, @Nullable String url) {
        this.command = command;
        this.path = path;
        this.url = url;
        this.howToLogIn = "as in --url 'jdbc:h2:./PATH;USER=sa;PASSWORD=secret'";
    }

    boolean isGiven() {
        return path != null || url != null;
    }

    /** As {@link #connect}, for a command that only reads, and to which a missing file is a mistake. */
    Connection connectToExisting() throws SQLException {
        checkExists();
        return connect();
    }

    /** Opens a database that exists, and neither installs anything in it nor writes to its file. */
    Connection connectToRead() throws SQLException {
        checkExists();
        Properties settings = new Properties();
        if (path != null) {
            settings.setProperty("ACCESS_MODE_DATA", "r");
        }
        return logIn(settings);
    }

    private void checkExists() {
        if (path != null && !Files.exists(Path.of(baseName(path) + SUFFIX))) {
            throw new Failure(path + ": no such database; 'h2prob import' and 'h2prob run' create one");
        }
    }

    /** Opens or creates the database, with the extension installed. */
    Connection connect() throws SQLException {
        return connect(new Properties());
    }

    /** As {@link #connect}, but H2 does not close a {@code --db} under the caller when the process is told to exit. */
    Connection connectPastExit() throws SQLException {
        Properties settings = new Properties();
        if (path != null) {
            settings.setProperty("DB_CLOSE_ON_EXIT", "FALSE");
        }
        return connect(settings);
    }

    /** Opens or creates the database, and installs nothing. */
    Connection connectAsItIs() throws SQLException {
        return logIn(new Properties());
    }

    private Connection connect(Properties settings) throws SQLException {
        Connection connection = logIn(settings);
        try {
            install(connection);
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
        return connection;
    }

    /** Those who may not install can still use what an administrator has installed. */
    static void install(Connection connection) throws SQLException {
        try {
            H2Prob.install(connection);
        } catch (SQLException e) {
            if (e.getErrorCode() != ErrorCode.ADMIN_RIGHTS_REQUIRED
                    && e.getErrorCode() != ErrorCode.DATABASE_IS_READ_ONLY) {
                throw e;
            }
        }
    }

    private Connection logIn(Properties login) throws SQLException {
        if (user != null) {
            login.setProperty("user", user);
        }
        if (password != null) {
            login.setProperty("password", password);
        }
        try {
            return DriverManager.getConnection(jdbcUrl(), login);
        } catch (SQLException e) {
            if (e.getErrorCode() == ErrorCode.WRONG_USER_OR_PASSWORD) {
                throw new Failure(Failure.describe(e) + "; give them " + howToLogIn);
            }
            throw e;
        }
    }

    private String jdbcUrl() {
        if (url != null && path != null) {
            throw new ParameterException(command.commandLine(), "Give --db or --url, not both");
        } else if (url != null && !url.startsWith("jdbc:h2:")) {
            throw new ParameterException(command.commandLine(), "--url must start with jdbc:h2:");
        } else if (url != null) {
            return url;
        } else if (path == null) {
            return "jdbc:h2:mem:";
        } else if (baseName(path).contains(";")) {
            throw new ParameterException(command.commandLine(), "H2 cannot open a path that has a semicolon");
        }
        // Errors are shown, so H2 need not also leave a file of them beside the database.
        return "jdbc:h2:file:" + baseName(path) + ";TRACE_LEVEL_FILE=0";
    }

    private static String baseName(Path path) {
        String name = path.toAbsolutePath().normalize().toString();
        return name.endsWith(SUFFIX) ? name.substring(0, name.length() - SUFFIX.length()) : name;
    }
}
