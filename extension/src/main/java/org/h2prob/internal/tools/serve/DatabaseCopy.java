package org.h2prob.internal.tools.serve;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.h2prob.compiler.internal.base.Progress;
import org.h2prob.internal.tools.sql.Catalog;
import org.h2prob.internal.tools.sql.Script;

/**
 * Copies the data of a database into one whose names are in lower case, as PostgreSQL's clients expect.
 *
 * <p>Only tables, views and what they need are taken. Users stay behind, since a database that {@code import} has made has
 * an administrator with no password. So does whatever runs code or reaches outside: triggers, linked tables, and functions
 * other than ours.
 */
public final class DatabaseCopy {
    private static final int ROWS_PER_COMMIT = 10_000;

    private static final Pattern TAKEN = Pattern.compile("(?s)SET COLLATION "
            + "|CREATE (SCHEMA|DOMAIN|CONSTANT|SEQUENCE|(CACHED|MEMORY) TABLE|(FORCE )?VIEW|SYNONYM) "
            + "|CREATE (UNIQUE |NULLS |NOT |ALL |DISTINCT |HASH |SPATIAL )*INDEX "
            + "|ALTER DOMAIN |COMMENT ON (TABLE|COLUMN) "
            + "|ALTER TABLE .* ADD CONSTRAINT (?!.*FOREIGN KEY)"
            + "|CREATE FORCE ALIAS \\S+ FOR 'org\\.h2prob\\.SqlFunctions\\.");

    private static final Pattern LEFT_OUT =
            Pattern.compile("CREATE (?:FORCE )?(ALIAS|AGGREGATE|LINKED TABLE|MATERIALIZED VIEW) (\\S+?)[ (]");

    private DatabaseCopy() {}

    /** Copies one committed state, and returns a note on each object that a client may miss. */
    public static List<String> copy(Connection source, Connection target) throws SQLException {
        List<String> notes = new ArrayList<>();
        List<String> indexes = new ArrayList<>();
        try (Statement reader = source.createStatement();
                Statement writer = target.createStatement()) {
            reader.execute("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL SNAPSHOT");
            source.setAutoCommit(false);
            for (String sql : Catalog.strings(source, "SCRIPT NODATA NOPASSWORDS")) {
                Matcher leftOut = LEFT_OUT.matcher(sql);
                if (!TAKEN.matcher(sql).lookingAt()) {
                    if (leftOut.lookingAt()) {
                        notes.add("The " + leftOut.group(1).toLowerCase(Locale.ROOT) + " " + leftOut.group(2)
                                + " is not served.");
                    }
                } else if (sql.matches("(?s)CREATE [A-Z ]*INDEX .*")) {
                    indexes.add(inLowerCase(sql));
                } else {
                    writer.execute(inLowerCase(
                            sql.startsWith("CREATE SCHEMA") ? sql.replaceFirst(" AUTHORIZATION .*", "") : sql));
                }
            }
            copyTables(reader, target);
            for (String index : indexes) {
                writer.execute(index);
            }
        }
        return notes;
    }

    private static String inLowerCase(String sql) {
        return Script.tokens(sql).stream()
                .map(token -> token.startsWith("\"") ? token.toLowerCase(Locale.ROOT) : token)
                .collect(Collectors.joining());
    }

    private static void copyTables(Statement reader, Connection target) throws SQLException {
        String tables = """
                SELECT QUOTE_IDENT(TABLE_SCHEMA) || '.' || QUOTE_IDENT(TABLE_NAME),
                    LISTAGG(QUOTE_IDENT(COLUMN_NAME), ', ') WITHIN GROUP (ORDER BY ORDINAL_POSITION), COUNT(*)
                FROM INFORMATION_SCHEMA.COLUMNS
                WHERE IS_GENERATED = 'NEVER' AND (TABLE_SCHEMA, TABLE_NAME) IN (
                    SELECT TABLE_SCHEMA, TABLE_NAME FROM INFORMATION_SCHEMA.TABLES
                    WHERE TABLE_TYPE = 'BASE TABLE' AND TABLE_CLASS LIKE '%.MVTable')
                GROUP BY TABLE_SCHEMA, TABLE_NAME""";
        try (Statement catalog = reader.getConnection().createStatement();
                ResultSet table = catalog.executeQuery(tables)) {
            while (table.next()) {
                Progress.current().stage("copying " + table.getString(1));
                String insert = "INSERT INTO " + table.getString(1) + "(" + table.getString(2)
                        + ") OVERRIDING SYSTEM VALUE VALUES ("
                        + String.join(", ", Collections.nCopies(table.getInt(3), "?")) + ")";
                try (ResultSet rows =
                                reader.executeQuery("SELECT " + table.getString(2) + " FROM " + table.getString(1));
                        PreparedStatement writer = target.prepareStatement(inLowerCase(insert))) {
                    copyRows(rows, writer);
                }
            }
        }
    }

    private static void copyRows(ResultSet rows, PreparedStatement insert) throws SQLException {
        Connection target = insert.getConnection();
        int columns = rows.getMetaData().getColumnCount();
        target.setAutoCommit(false);
        for (long count = 1; rows.next(); count++) {
            for (int column = 1; column <= columns; column++) {
                insert.setObject(column, rows.getObject(column));
            }
            insert.executeUpdate();
            if (count % ROWS_PER_COMMIT == 0) {
                target.commit();
            }
        }
        target.setAutoCommit(true);
    }
}
