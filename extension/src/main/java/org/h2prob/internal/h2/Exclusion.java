package org.h2prob.internal.h2;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import org.h2.engine.SessionLocal;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.BlockDeclaration;
import org.jspecify.annotations.Nullable;

/** The two calls that are DDL: they declare that rows of a table exclude each other, and take that back. */
public final class Exclusion {
    private Exclusion() {}

    public static void declare(Connection connection, @Nullable String table, @Nullable String[] columns)
            throws SQLException {
        try {
            declaration(connection, table)
                    .declare(
                            connection,
                            Arrays.stream(columns).map(Exclusion::name).toList());
        } catch (RuntimeException | StackOverflowError e) {
            throw Failures.translate(e);
        }
    }

    public static void retract(Connection connection, @Nullable String table) throws SQLException {
        try {
            declaration(connection, table).retract(connection);
        } catch (RuntimeException | StackOverflowError e) {
            throw Failures.translate(e);
        }
    }

    private static BlockDeclaration declaration(Connection connection, @Nullable String table) throws SQLException {
        SessionLocal session = EmbeddedConnection.of(connection).session();
        if (SessionState.of(session).depth() > 0) {
            throw Problem.NOT_READ_ONLY.error(
                    "PROB_EXCLUSIVE and PROB_INDEPENDENT change a table, and the query may only read. Call them in a statement of their own");
        }
        return new BlockDeclaration(session, name(table));
    }

    private static String name(@Nullable String argument) {
        if (argument == null) {
            throw Problem.BAD_ARGUMENT.error("The name of a table or column is NULL. Give it as a string");
        }
        return argument;
    }
}
