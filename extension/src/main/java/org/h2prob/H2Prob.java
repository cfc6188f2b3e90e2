package org.h2prob;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.h2prob.internal.h2.H2Version;

/** Installs h2prob in a database, and compiles queries for use from Java. */
public final class H2Prob {
    private H2Prob() {}

    /**
     * Adds the {@code PROBABILITY} domain and the SQL functions to the connection's current schema. It commits, needs
     * an administrator, and is safe to repeat.
     */
    public static void install(Connection connection) throws SQLException {
        H2Version.check();
        try (Statement statement = connection.createStatement()) {
            statement.execute("RUNSCRIPT FROM 'classpath:org/h2prob/install.sql'");
        }
    }
}
