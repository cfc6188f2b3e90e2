package org.h2prob.internal.h2;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.h2.api.ErrorCode;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.message.DbException;
import org.h2.value.Value;
import org.h2.value.ValueCollectionBase;
import org.h2.value.ValueToObjectConverter;
import org.h2prob.internal.Problem;
import org.h2prob.internal.h2.tree.Fields;
import org.jspecify.annotations.Nullable;

/** A connection to a database in this process, and the conversions between its values and Java's objects. */
public final class EmbeddedConnection {
    private final JdbcConnection connection;

    private EmbeddedConnection(JdbcConnection connection) {
        this.connection = connection;
    }

    /** Looks through a pool's wrapper. Fails on a closed or remote connection, and on an unsupported release of H2. */
    static EmbeddedConnection of(Connection connection) throws SQLException {
        H2Version.check();
        JdbcConnection own = connection instanceof JdbcConnection direct
                ? direct
                : connection.isWrapperFor(JdbcConnection.class) ? connection.unwrap(JdbcConnection.class) : null;
        if (connection.isClosed()) {
            throw DbException.getJdbcSQLException(ErrorCode.OBJECT_CLOSED);
        }
        if (own == null || !(own.getSession() instanceof SessionLocal)) {
            throw Problem.REMOTE_CONNECTION.toSql(
                    "This needs an embedded H2 connection. Over a remote one, call the SQL functions", null);
        }
        return new EmbeddedConnection(own);
    }

    SessionLocal session() {
        return (SessionLocal) connection.getSession();
    }

    /** Returns whether this is the connection that H2 gives a table function when it wants only its columns. */
    boolean isColumnList() {
        return Constants.CONN_URL_COLUMNLIST.equals(Fields.find(connection, "url"));
    }

    /** Converts the arguments of the Java API as JDBC's {@code setObject} does. */
    public Value[] toValues(@Nullable Object[] objects) {
        return Arrays.stream(objects)
                .map(object -> ValueToObjectConverter.objectToValue(session(), object, Value.UNKNOWN))
                .toArray(Value[]::new);
    }

    /** Converts a row for the Java API. Arrays become lists and large objects are read, to outlive the connection. */
    public List<@Nullable Object> toObjects(Value[] row) {
        return Arrays.stream(row).<@Nullable Object>map(this::toObject).toList();
    }

    private @Nullable Object toObject(Value value) {
        return switch (value.getValueType()) {
            case Value.CLOB -> value.getString();
            case Value.BLOB -> value.getBytes();
            case Value.ARRAY, Value.ROW -> toObjects(((ValueCollectionBase) value).getList());
            default -> ValueToObjectConverter.valueToDefaultObject(value, connection, true);
        };
    }
}
