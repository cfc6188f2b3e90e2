package org.h2prob.internal.tools.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Questions to H2's information schema. */
public final class Catalog {
    private Catalog() {}

    /** Returns the first column of a query's result. */
    public static List<String> strings(Connection connection, String sql, String... parameters) throws SQLException {
        List<String> strings = new ArrayList<>();
        try (PreparedStatement query = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                query.setString(i + 1, parameters[i]);
            }
            try (ResultSet rows = query.executeQuery()) {
                while (rows.next()) {
                    strings.add(rows.getString(1));
                }
            }
        }
        return strings;
    }

    /** Returns the tables and views of the current schema. */
    public static List<String> tables(Connection connection) throws SQLException {
        return strings(
                connection,
                "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = CURRENT_SCHEMA ORDER BY 1");
    }

    public static List<String> columns(Connection connection, String table) throws SQLException {
        return strings(
                connection,
                "SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ? ORDER BY ORDINAL_POSITION",
                table);
    }

    /** Returns a stored name as it must be typed. */
    public static String asTyped(Connection connection, String name) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.isSimpleIdentifier(name) ? name : '"' + name.replace("\"", "\"\"") + '"';
        }
    }
}
