package org.h2prob.internal.h2.server;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.server.pg.PgServer;
import org.h2prob.internal.h2.tree.Fields;

/**
 * Lets PostgreSQL's clients into one open database.
 *
 * <p>Left to itself, H2 listens on every address, and takes the client's name for the database as a URL, with any path and
 * settings in it. Here that name means nothing.
 */
public final class PostgresServer implements AutoCloseable {
    private final PgServer server;
    private final ServerSocket listener;

    /** The owner of the database, whom the threads of all clients call. */
    public interface Host {
        /** Is called before H2 checks a password. */
        void prepareLogin() throws IOException;

        /** Returns what H2 is to run for a client's text. Each character stands for one byte, in both. */
        String translate(String sql);

        /** Returns what to tell the client before its statement runs. */
        Optional<String> warn(String sql);

        /** Returns a line of advice on the error that a client's statement has raised. */
        Optional<String> advise(SQLException error, String sql);
    }

    /**
     * Starts to listen.
     *
     * @param database its JDBC URL after {@code jdbc:h2:}, with the settings for each session
     */
    public PostgresServer(InetSocketAddress address, String database, Host host) throws IOException {
        server = new PgServer() {
            @Override
            public String checkKeyAndGetDatabaseName(String asked) {
                return database;
            }
        };
        listener = new ServerSocket(address.getPort(), 0, address.getAddress()) {
            @Override
            public Socket accept() throws IOException {
                Socket client = new ClientSocket(new Conversation(host));
                implAccept(client);
                client.setTcpNoDelay(true);
                return client;
            }
        };
        // The address decides who can connect.
        server.init("-ifExists", "-pgDaemon", "-pgAllowOthers");
        Fields.set(server, "serverSocket", listener);
        Thread thread = new Thread(server::listen, "h2prob server");
        thread.setDaemon(true);
        thread.start();
    }

    /** Returns the port, which the system has chosen if 0 was asked for. */
    public int port() {
        return listener.getLocalPort();
    }

    /** Makes an embedded database refuse all changes from now on, as if its file could not be written. */
    public static void freeze(Connection connection) throws SQLException {
        ((SessionLocal) connection.unwrap(JdbcConnection.class).getSession())
                .getDatabase()
                .setReadOnly(true);
    }

    @Override
    public void close() {
        server.stop();
    }
}
