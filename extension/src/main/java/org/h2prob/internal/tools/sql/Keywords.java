package org.h2prob.internal.tools.sql;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.internal.h2.bulk.RowFunction;

/** Lets a query name columns such as {@code year} and {@code user}: common headings that are keywords of H2. */
public final class Keywords {
    private static final String COLUMNS = " FROM INFORMATION_SCHEMA.COLUMNS"
            + " WHERE UPPER(TABLE_SCHEMA) NOT IN ('INFORMATION_SCHEMA', 'PG_CATALOG') AND UPPER(COLUMN_NAME) IN ";

    private Keywords() {}

    /** Returns the keywords that name a column and that H2 can do without. */
    public static List<String> inUse(Connection connection) throws SQLException {
        return Catalog.strings(
                connection,
                "SELECT DISTINCT UPPER(COLUMN_NAME)" + COLUMNS + "('"
                        + String.join("', '", RowFunction.DISPENSABLE_KEYWORDS) + "')");
    }

    /** Makes ordinary names of those keywords, in this session. */
    public static void free(Connection connection) throws SQLException {
        List<String> keywords = new ArrayList<>(inUse(connection));
        keywords.addAll(Catalog.strings(
                connection,
                "SELECT SETTING_VALUE FROM INFORMATION_SCHEMA.SETTINGS WHERE SETTING_NAME = 'NON_KEYWORDS'"));
        if (!keywords.isEmpty()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("SET NON_KEYWORDS " + String.join(", ", keywords));
            }
        }
    }

    /** Quotes {@code user} if it names a column. Whatever {@code NON_KEYWORDS} says, H2 reads it as a function. */
    public static String quoteUser(String query, Connection connection) throws SQLException {
        List<String> names = Catalog.strings(connection, "SELECT COLUMN_NAME" + COLUMNS + "('USER')");
        return names.isEmpty() ? query : Script.replaceWord(query, "USER", '"' + names.get(0) + '"');
    }
}
