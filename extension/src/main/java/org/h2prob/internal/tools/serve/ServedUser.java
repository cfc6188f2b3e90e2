package org.h2prob.internal.tools.serve;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import java.util.Optional;
import org.h2prob.internal.h2.server.PostgresServer;
import org.h2prob.internal.tools.sql.Advice;
import org.h2prob.internal.tools.sql.Catalog;
import org.h2prob.internal.tools.sql.Script;

/** The one user of a served database, who may read every table. H2 keeps files and functions from all but administrators. */
public final class ServedUser implements PostgresServer.Host {
    private final Connection owner;
    private final String name;
    private final String password;

    /** Creates the user, and makes the database read-only. */
    public ServedUser(Connection owner, String user, String password) throws SQLException {
        this.owner = owner;
        this.name = '"' + user.toUpperCase(Locale.ROOT) + '"';
        this.password = password;
        withPassword("CREATE USER " + name + " PASSWORD ?");
        try (Statement grant = owner.createStatement()) {
            for (String schema :
                    Catalog.strings(owner, "SELECT QUOTE_IDENT(SCHEMA_NAME) FROM INFORMATION_SCHEMA.SCHEMATA")) {
                grant.execute("GRANT SELECT ON SCHEMA " + schema + " TO " + name);
            }
        }
        PostgresServer.freeze(owner);
    }

    /** H2 lets any user change their own password, even here, and one client would so lock out all others. */
    @Override
    public void prepareLogin() throws IOException {
        try {
            withPassword("ALTER USER " + name + " SET PASSWORD ?");
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private void withPassword(String sql) throws SQLException {
        try (PreparedStatement statement = owner.prepareStatement(sql)) {
            statement.setString(1, password);
            statement.execute();
        }
    }

    @Override
    public String translate(String sql) {
        return DriverStatements.forH2(sql);
    }

    @Override
    public Optional<String> warn(String sql) {
        return Advice.before(sql).map(line -> line.replaceFirst("^warning: ", ""));
    }

    @Override
    public Optional<String> advise(SQLException error, String sql) {
        if (Script.skeleton(sql).startsWith("COPY ")) {
            return Optional.of(
                    "This server has no COPY. To export from psql, call it with --csv -o FILE -c 'SELECT ...'.");
        }
        return PostgresCatalog.isReadBy(sql)
                ? Optional.of("This server has only a part of PostgreSQL's catalog. INFORMATION_SCHEMA has the rest.")
                : Advice.on(error, sql, owner);
    }
}
