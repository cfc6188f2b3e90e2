package org.h2prob.tests;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** A JDBC connection without the ceremony. It needs nothing but H2 on the class path. */
public record Session(Connection connection) implements AutoCloseable {
    public static final String INSTALL = "RUNSCRIPT FROM 'classpath:org/h2prob/install.sql'";

    /** Opens a new private database with the extension installed. */
    public static Session inMemory() throws SQLException {
        return open("jdbc:h2:mem:").execute(INSTALL);
    }

    /** Returns the URL of a new in-memory database that several connections can share. */
    public static String sharedUrl() {
        return "jdbc:h2:mem:" + UUID.randomUUID();
    }

    /** Connects as the administrator. */
    public static Session open(String url) throws SQLException {
        return open(url, "SA");
    }

    /** Connects as a user whose password is empty. */
    public static Session open(String url, String user) throws SQLException {
        return new Session(DriverManager.getConnection(url, user, ""));
    }

    /** Returns an error's message without the statement that H2 appends to it. */
    public static String message(SQLException error) {
        return error.getMessage().split("; SQL statement:")[0];
    }

    /** Returns the remaining rows of a result. Numbers stay numbers, and all other values become text. */
    public static List<List<Object>> read(ResultSet result) throws SQLException {
        int columns = result.getMetaData().getColumnCount();
        List<List<Object>> rows = new ArrayList<>();
        while (result.next()) {
            Object[] row = new Object[columns];
            for (int i = 0; i < columns; i++) {
                row[i] = result.getObject(i + 1) instanceof Number number ? number : result.getString(i + 1);
            }
            rows.add(Arrays.asList(row));
        }
        return rows;
    }

    public Session execute(String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
        return this;
    }

    public PreparedStatement prepare(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }

    /** Runs a statement, and returns its rows if it has any. */
    public List<List<Object>> rows(String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = prepare(sql, values)) {
            return statement.execute() ? read(statement.getResultSet()) : List.of();
        }
    }

    /** Returns the first cell of a query's result. */
    public double number(String sql, Object... values) throws SQLException {
        return ((Number) rows(sql, values).get(0).get(0)).doubleValue();
    }

    /** Returns the first cell of a query's result. */
    public String text(String sql, Object... values) throws SQLException {
        return (String) rows(sql, values).get(0).get(0);
    }

    /** Returns the probability that a query holds. */
    public double prob(String query) throws SQLException {
        return number("SELECT PROB(?)", query);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
