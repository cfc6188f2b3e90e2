package org.h2prob.internal.tools.cli;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.internal.h2.bulk.RowFunction;

/** Lets a query name columns such as {@code year} and {@code user}: common headings that are keywords of H2. */
final class Keywords {
    private static final String COLUMNS = " FROM INFORMATION_SCHEMA.COLUMNS"
            + " WHERE UPPER(TABLE_SCHEMA) <> 'INFORMATION_SCHEMA' AND UPPER(COLUMN_NAME) IN ";

    private Keywords() {}

    /** Makes ordinary names, in this session, of the keywords that name a column and that H2 can do without. */
    static void free(Connection connection) throws SQLException {
        List<String> keywords = strings(
                connection,
                "SELECT UPPER(COLUMN_NAME)" + COLUMNS
                        + "('" + String.join("', '", RowFunction.DISPENSABLE_KEYWORDS) + "')"
                        + " UNION SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'NON_KEYWORDS'");
        if (!keywords.isEmpty()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("SET NON_KEYWORDS " + String.join(", ", keywords));
            }
        }
    }

    /** Quotes {@code user} if it names a column. Whatever {@code NON_KEYWORDS} says, H2 reads it as a function. */
    static String quoteUser(String query, Connection connection) throws SQLException {
        List<String> names = strings(connection, "SELECT COLUMN_NAME" + COLUMNS + "('USER')");
        return names.isEmpty() ? query : Script.replaceWord(query, "USER", '"' + names.get(0) + '"');
    }

    private static List<String> strings(Connection connection, String sql) throws SQLException {
        List<String> strings = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                strings.add(rows.getString(1));
            }
        }
        return strings;
    }
}
