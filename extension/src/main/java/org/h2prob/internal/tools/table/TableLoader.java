package org.h2prob.internal.tools.table;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.h2prob.internal.h2.bulk.BulkInsert;
import org.h2prob.internal.tools.sql.Catalog;
import org.h2prob.internal.tools.text.BadFileException;

/**
 * Stores checked files as tables: all of them, or none.
 *
 * <p>H2 commits at each {@code CREATE TABLE}, so no transaction can do that. The tables are filled under other names,
 * and take their own only when all are full.
 */
public final class TableLoader {

    private static final Pattern WORK_TABLE =
            Pattern.compile("(?i)IMPORT_[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}(_[0-9]+_[0-9]+)?");
    private static final String SESSIONS =
            "SELECT '_' || SESSION_ID || '_' || CAST(EXTRACT(EPOCH FROM SESSION_START) * 1000 AS BIGINT) FROM INFORMATION_SCHEMA.SESSIONS";

    private final Connection connection;
    private final BooleanSupplier stopped;
    private final boolean lowerCase;

    /** What becomes of the tables. */
    public enum Mode {
        /** They are stored, and their names must be new. */
        CREATE,
        /** They are stored, in place of any tables of their names. */
        REPLACE,
        /** They last as long as the connection, and their names must be new. */
        TEMPORARY
    }

    /** Creates a loader into the connection's current schema, which gives up and cleans up once told to stop. */
    public TableLoader(Connection connection, BooleanSupplier stopped) throws SQLException {
        this.stopped = stopped;
        this.connection = connection;
        this.lowerCase = connection.getMetaData().storesLowerCaseIdentifiers();
    }

    /** Loads the tables. */
    public void load(List<FileTable> tables, Mode mode) throws IOException, SQLException {
        if (mode != Mode.TEMPORARY) {
            dropAbandonedTables();
        }
        List<String> replaced = checkNames(tables, mode);
        List<String> staged = new ArrayList<>();
        try {
            for (FileTable table : tables) {
                // H2 cannot rename a temporary table, and nobody else could see it half full.
                String name = mode == Mode.TEMPORARY ? table.name() : workTableName();
                String stage = quote(name);
                String columns = table.columns().stream()
                        .map(column -> quote(column.name()) + " " + column.type())
                        .collect(Collectors.joining(", ", "(", ")"));
                execute((mode == Mode.TEMPORARY ? "CREATE LOCAL TEMPORARY TABLE " : "CREATE TABLE ") + stage + columns);
                staged.add(stage);
                fill(stored(name), table);
                declareBlocks(stage, table.blockKey());
            }
            if (!replaced.isEmpty()) {
                execute("DROP TABLE " + String.join(", ", replaced) + " RESTRICT");
            }
            for (FileTable table : tables) {
                if (mode != Mode.TEMPORARY) {
                    execute("ALTER TABLE " + staged.get(0) + " RENAME TO " + quote(table.name()));
                }
                staged.remove(0);
            }
        } finally {
            if (!staged.isEmpty()) {
                execute("DROP TABLE " + String.join(", ", staged));
            }
        }
    }

    /** A work table names the session that fills it, by its number and the time at which it began. */
    private String workTableName() throws SQLException {
        return "IMPORT_" + UUID.randomUUID()
                + Catalog.strings(connection, SESSIONS + " WHERE SESSION_ID = SESSION_ID()")
                        .get(0);
    }

    /** Drops the work tables of imports that were killed. Only an administrator sees whether other sessions live. */
    private void dropAbandonedTables() throws SQLException {
        if (Catalog.strings(
                        connection,
                        "SELECT USER_NAME FROM INFORMATION_SCHEMA.USERS WHERE USER_NAME = CURRENT_USER AND IS_ADMIN")
                .isEmpty()) {
            return;
        }
        List<String> names = Catalog.tables(connection);
        List<String> live = Catalog.strings(connection, SESSIONS);
        for (String name : names) {
            if (WORK_TABLE.matcher(name).matches() && live.stream().noneMatch(name::endsWith)) {
                execute("DROP TABLE IF EXISTS " + quote(name));
            }
        }
    }

    /** Returns the tables to drop. */
    private List<String> checkNames(List<FileTable> tables, Mode mode) throws IOException, SQLException {
        Map<String, FileTable> byName = new HashMap<>();
        List<String> replaced = new ArrayList<>();
        for (FileTable table : tables) {
            FileTable twin = byName.put(table.name(), table);
            if (twin != null) {
                throw new BadFileException(
                        table.file(), twin.file() + " also makes the table " + table.name() + "; rename one");
            } else if (Catalog.tables(connection).contains(stored(table.name()))) {
                if (mode != Mode.REPLACE) {
                    throw new BadFileException(
                            table.file(),
                            "the database already has a table " + table.name()
                                    + (mode == Mode.CREATE ? "; --replace overwrites it" : "; rename the file"));
                }
                replaced.add(quote(table.name()));
            }
        }
        return replaced;
    }

    private void fill(String name, FileTable table) throws IOException, SQLException {
        try (BulkInsert insert =
                BulkInsert.into(connection, name, table.columns().size())) {
            table.forEach((position, values) -> {
                if (stopped.getAsBoolean()) {
                    throw new CancellationException("stopped; nothing was loaded");
                }
                insert.add(values);
            });
            insert.finish();
        }
    }

    private void declareBlocks(String stage, List<String> key) throws SQLException {
        if (key.isEmpty()) {
            return;
        }
        try (PreparedStatement call =
                connection.prepareStatement("CALL PROB_EXCLUSIVE(?" + ", ?".repeat(key.size()) + ")")) {
            call.setString(1, stage);
            for (int i = 0; i < key.size(); i++) {
                call.setString(i + 2, quote(key.get(i)));
            }
            call.execute();
        }
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private String stored(String name) {
        return lowerCase ? name.toLowerCase(Locale.ROOT) : name;
    }

    private String quote(String name) {
        return '"' + stored(name).replace("\"", "\"\"") + '"';
    }
}
