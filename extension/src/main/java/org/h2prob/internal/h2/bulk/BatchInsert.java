package org.h2prob.internal.h2.bulk;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import org.h2.util.StringUtils;
import org.jspecify.annotations.Nullable;

/** Sends rows to a server, many at a time. */
final class BatchInsert implements BulkInsert {
    private static final int ROWS_PER_BATCH = 10_000;

    private final Connection connection;
    private final boolean autoCommit;
    private final PreparedStatement insert;
    private int pending;

    BatchInsert(Connection connection, String table, int columns) throws SQLException {
        this.connection = connection;
        this.autoCommit = connection.getAutoCommit();
        this.insert = connection.prepareStatement("INSERT INTO " + StringUtils.quoteIdentifier(table) + " VALUES ("
                + String.join(", ", Collections.nCopies(columns, "?")) + ")");
        connection.setAutoCommit(false);
    }

    @Override
    public void add(@Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            insert.setObject(i + 1, values[i]);
        }
        insert.addBatch();
        if (++pending == ROWS_PER_BATCH) {
            finish();
        }
    }

    @Override
    public void finish() throws SQLException {
        insert.executeBatch();
        connection.commit();
        pending = 0;
    }

    @Override
    public void close() throws SQLException {
        try (insert) {
            connection.setAutoCommit(autoCommit);
        }
    }
}
