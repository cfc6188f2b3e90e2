package org.h2prob.internal.h2.bulk;

import java.sql.Connection;
import java.sql.SQLException;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.jspecify.annotations.Nullable;

/**
 * Fills a new table that nobody else uses yet, and that has no index, constraint or trigger.
 *
 * <p>No row can be taken back. After a failure the caller drops the table.
 */
public sealed interface BulkInsert extends AutoCloseable permits DirectInsert, BatchInsert {
    /** Starts to fill a table of the current schema, which has this very name and so many columns. */
    static BulkInsert into(Connection connection, String table, int columns) throws SQLException {
        return connection instanceof JdbcConnection own && own.getSession() instanceof SessionLocal session
                ? new DirectInsert(session, table)
                : new BatchInsert(connection, table, columns);
    }

    /** Adds a row of JDBC's objects. */
    void add(@Nullable Object[] values) throws SQLException;

    /** Stores and commits the rows that are still held back. */
    void finish() throws SQLException;

    @Override
    void close() throws SQLException;
}
