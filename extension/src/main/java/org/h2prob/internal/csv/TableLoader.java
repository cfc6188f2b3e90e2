package org.h2prob.internal.csv;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.h2prob.internal.text.BadFileException;

/**
 * Stores checked files as tables: all of them, or none.
 *
 * <p>H2 commits at each {@code CREATE TABLE}, so no transaction can do that. The tables are filled under other names,
 * and take their own only when all are full.
 */
public final class TableLoader {
    private static final int ROWS_PER_COMMIT = 10_000;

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
    public void load(List<CsvTable> tables, Mode mode) throws IOException, SQLException {
        List<String> replaced = checkNames(tables, mode);
        List<String> staged = new ArrayList<>();
        try {
            for (CsvTable table : tables) {
                // H2 cannot rename a temporary table, and nobody else could see it half full.
                String stage = quote(mode == Mode.TEMPORARY ? table.name() : "IMPORT_" + UUID.randomUUID());
                String columns = table.columns().stream()
                        .map(column -> quote(column.name()) + " " + column.type())
                        .collect(Collectors.joining(", ", "(", ")"));
                execute((mode == Mode.TEMPORARY ? "CREATE LOCAL TEMPORARY TABLE " : "CREATE TABLE ") + stage + columns);
                staged.add(stage);
                fill(stage, table);
                declareBlocks(stage, table.blockKey());
            }
            if (!replaced.isEmpty()) {
                execute("DROP TABLE " + String.join(", ", replaced) + " RESTRICT");
            }
            for (CsvTable table : tables) {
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

    /** Returns the tables to drop. */
    private List<String> checkNames(List<CsvTable> tables, Mode mode) throws IOException, SQLException {
        Map<String, CsvTable> byName = new HashMap<>();
        List<String> replaced = new ArrayList<>();
        for (CsvTable table : tables) {
            CsvTable twin = byName.put(table.name(), table);
            if (twin != null) {
                throw new BadFileException(
                        table.file(), twin.file() + " also makes the table " + table.name() + "; rename one");
            } else if (exists(table.name())) {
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

    private boolean exists(String table) throws SQLException {
        try (PreparedStatement query = connection.prepareStatement(
                "SELECT 1 FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = CURRENT_SCHEMA AND TABLE_NAME = ?")) {
            query.setString(1, stored(table));
            try (ResultSet found = query.executeQuery()) {
                return found.next();
            }
        }
    }

    private void fill(String stage, CsvTable table) throws IOException, SQLException {
        String marks = String.join(", ", Collections.nCopies(table.columns().size(), "?"));
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO " + stage + " VALUES (" + marks + ")")) {
            AtomicLong rows = new AtomicLong();
            table.forEach(values -> {
                if (stopped.getAsBoolean()) {
                    throw new CancellationException("stopped; nothing was loaded");
                }
                for (int i = 0; i < values.size(); i++) {
                    insert.setObject(i + 1, values.get(i));
                }
                insert.executeUpdate();
                if (rows.incrementAndGet() % ROWS_PER_COMMIT == 0) {
                    connection.commit();
                }
            });
            connection.commit();
        } finally {
            connection.setAutoCommit(autoCommit);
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
