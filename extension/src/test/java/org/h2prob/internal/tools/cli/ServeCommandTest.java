package org.h2prob.internal.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One server on loopback, for a database and a file, visited with PostgreSQL's own driver. */
class ServeCommandTest {
    @TempDir
    static Path folder;

    private static final ByteArrayOutputStream NOTES = new ByteArrayOutputStream();
    /** The driver warns of H2's old version number at each login. */
    private static final Logger DRIVER_LOG = Logger.getLogger("org.postgresql");

    private static Thread server;
    private static URI address;
    private static byte[] stored;

    @BeforeAll
    static void serve() throws IOException {
        DRIVER_LOG.setLevel(Level.SEVERE);
        Path database = folder.resolve("db");
        Path birds = Files.writeString(
                folder.resolve("sighting.csv"),
                "Bird,Site,Seen,p\nwren,1,2024-03-15,0.5\nwren,2,,0.25\nZoë's owl,1,,0.25");
        Outcome.of("import", "--db", database, birds, "--exclusive=bird");
        Outcome made = Outcome.of("run", "--db", database, "-c", """
                CREATE SCHEMA other;
                CREATE TABLE other.note(id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body CLOB, kind ENUM('a', 'b'), twice INT AS (2 * id));
                INSERT INTO other.note(body, kind) VALUES ('Text', 'b');
                CREATE INDEX ON sighting(site);
                CREATE VIEW first_site AS SELECT bird FROM sighting WHERE site = 1;
                CREATE VIEW chances AS SELECT * FROM PROB_ANSWERS('SELECT "BIRD" FROM sighting');
                CREATE ALIAS setting FOR 'java.lang.System.getProperty(java.lang.String)'""");
        assertThat(made.err()).isEmpty();
        stored = Files.readAllBytes(folder.resolve("db.mv.db"));
        Path sites = Files.writeString(folder.resolve("site.csv"), "id,value\n1,Alder Carr\n2,Mill Pond");
        PipedInputStream printed = new PipedInputStream();
        PipedOutputStream out = new PipedOutputStream(printed);
        PrintStream stream = new PrintStream(out, true, UTF_8);
        server = new Thread(() -> {
            try (stream) {
                Main.execute(
                        InputStream.nullInputStream(),
                        stream,
                        NOTES,
                        "serve",
                        "--port=0",
                        "--db",
                        database.toString(),
                        sites.toString());
            }
        });
        server.start();
        String line = new BufferedReader(new InputStreamReader(printed, UTF_8)).readLine();
        assertThat(line).as(NOTES.toString(UTF_8)).isNotNull();
        address = URI.create(line);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        server.interrupt();
        server.join();
    }

    private static Connection connect(String database, String user, String password) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://" + address.getHost() + ":" + address.getPort() + "/" + database, user, password);
    }

    private static Connection connect() throws SQLException {
        return connect("h2prob", "reader", address.getUserInfo().split(":")[1]);
    }

    private static String rows(ResultSet result) throws SQLException {
        StringJoiner cells = new StringJoiner(" ");
        while (result.next()) {
            for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                cells.add(String.valueOf(result.getObject(column)));
            }
        }
        return cells.toString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT bird, PROB() FROM sighting GROUP BY bird ORDER BY 2                            | Zoë's owl 0.25 wren 0.75
            SELECT * FROM prob_answers($$SELECT value FROM site JOIN sighting ON id = site$$) ORDER BY 1 | Alder Carr 0.625 Mill Pond 0.25
            SELECT prob('SELECT 1 FROM first_site')                                               | 0.625
            SELECT prob FROM chances WHERE bird = 'wren'                                          | 0.75
            SELECT "seen" FROM "public"."sighting" WHERE seen IS NOT NULL                         | 2024-03-15
            SELECT id, body, CAST(kind AS VARCHAR), twice FROM other.note                         | 1 Text b 2
            """)
    void answers(String sql, String expected) throws SQLException {
        try (Connection connection = connect()) {
            assertThat(rows(connection.createStatement().executeQuery(sql))).isEqualTo(expected);
        }
    }

    @Test
    void anErrorHasAdviceAndLeavesTheSessionUsable() throws SQLException {
        try (Connection connection = connect()) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            Statement statement = connection.createStatement();
            assertThat(rows(statement.executeQuery("SELECT 'a\\b'"))).isEqualTo("a\\b");
            assertThatThrownBy(() -> statement.executeQuery("SELECT brid FROM sighting"))
                    .hasMessage("ERROR: Column \"brid\" not found\n  Hint: Did you mean bird?");
            assertThatThrownBy(() -> statement.executeQuery("SELECT COUNT(*), PROB() FROM sighting"))
                    .isInstanceOfSatisfying(
                            SQLException.class,
                            error -> assertThat(error.getSQLState()).isEqualTo("0A000"));
            assertThat(rows(statement.executeQuery("SELECT 1"))).isEqualTo("1");
            connection.commit();
        }
    }

    @Test
    void takesParametersAndListsTables() throws SQLException {
        try (Connection connection = connect()) {
            PreparedStatement call =
                    connection.prepareStatement("SELECT prob($$SELECT 1 FROM sighting WHERE site = ?$$, ?)");
            // After five runs the driver prepares the statement on the server, and takes results in binary.
            for (int run = 0; run < 8; run++) {
                call.setInt(1, 1 + run % 2);
                assertThat(rows(call.executeQuery())).isEqualTo(run % 2 == 0 ? "0.625" : "0.25");
            }
            assertThat(rows(connection.getMetaData().getTables(null, "public", "%", new String[] {"TABLE"})))
                    .contains("sighting", "site");
            assertThat(rows(connection.getMetaData().getColumns(null, "public", "sighting", "%")))
                    .contains("seen 91 date", "p 8 float8");
            assertThat(rows(connection.getMetaData().getSchemas())).contains("other", "public");
            assertThat(connection
                            .createStatement()
                            .executeQuery("TABLE site;\n")
                            .getMetaData()
                            .getTableName(1))
                    .isEqualTo("site");
        }
    }

    @Test
    void warnsOfARecursionThatH2RunsAndSaysThatThereIsNoCopy() throws SQLException {
        try (Connection connection = connect()) {
            Statement statement = connection.createStatement();
            ResultSet result = statement.executeQuery(
                    "WITH RECURSIVE b(x) AS (SELECT id FROM site UNION ALL SELECT x FROM b WHERE FALSE) SELECT PROB() FROM b GROUP BY ()");
            assertThat(rows(result)).isEqualTo("1.0");
            assertThat(statement.getWarnings().getMessage()).contains("never ends");
            assertThatThrownBy(() -> statement.execute("COPY site TO STDOUT")).hasMessageContaining("has no COPY");
        }
    }

    @Test
    void listsTypesAndNoKeys() throws SQLException {
        try (Connection connection = connect()) {
            var catalog = connection.getMetaData();
            assertThat(rows(catalog.getTypeInfo())).contains("float8", "varchar");
            assertThat(rows(catalog.getImportedKeys(null, "other", "note"))).isEmpty();
            assertThat(rows(catalog.getIndexInfo(null, "public", "sighting", false, true)))
                    .isEmpty();
            ResultSet keys = catalog.getPrimaryKeys(null, "other", "note");
            assertThat(keys.findColumn("COLUMN_NAME")).isEqualTo(4);
            assertThat(rows(keys)).isEmpty();
            assertThat(catalog.getMaxColumnNameLength()).isEqualTo(63);
        }
    }

    /** The forms in which psql, SQLAlchemy and R's driver ask, and a text that only looks like one of them. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT tablename FROM pg_tables WHERE schemaname <> 'public'                                         | note
            SELECT c.relname FROM pg_catalog.pg_class c WHERE pg_catalog.pg_table_is_visible(c.oid) AND relkind = 'r' ORDER BY 1 | sighting site
            SELECT c.relhastriggers, c.reloftype::pg_catalog.regtype FROM pg_catalog.pg_class c WHERE c.relname OPERATOR(pg_catalog.~) '^(site)$' | false 0
            SELECT format_type(atttypid, atttypmod) AS DEFAULT FROM pg_attribute, pg_class c WHERE attrelid = c.oid AND attname = 'seen' | date
            SELECT relname, pg_get_constraintdef(k.oid, true) FROM pg_class c LEFT JOIN pg_constraint k ON conrelid = c.oid WHERE relname = 'note' | note null
            SELECT t.oid FROM pg_type t WHERE t.oid = 'date'::regtype                                             | 1082
            SELECT attname FROM pg_attribute WHERE attrelid IN ('site'::regclass, 'other.note'::regclass) AND attnum = 2 ORDER BY 1 | body value
            SELECT 'it''s FROM pg_catalog.pg_index', E'x' FROM pg_class WHERE relname = 'site'                    | it's FROM pg_catalog.pg_index x
            SELECT * FROM (SELECT bird, PROB() AS seen FROM sighting GROUP BY bird) wrapped ORDER BY 2 LIMIT 1   | Zoë's owl 0.25
            """)
    void answersWhatToolsAsk(String sql, String expected) throws SQLException {
        answers(sql, expected);
    }

    /** The ODBC driver opens with several statements in one message, which JDBC's would send one by one. */
    @Test
    void translatesEachStatementOfAMessage() throws SQLException {
        try (Connection connection = connect(
                "h2prob?preferQueryMode=simple", "reader", address.getUserInfo().split(":")[1])) {
            Statement statement = connection.createStatement();
            statement.execute("SET extra_float_digits = 2 -- digits\n;SHOW transaction_isolation; ");
            assertThat(statement.getMoreResults()).isTrue();
            assertThat(rows(statement.getResultSet())).isEqualTo("read committed");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM sighting",
                "UPDATE site SET id = 3",
                "SELECT * FROM OLD TABLE (DELETE FROM site)",
                "DROP TABLE site",
                "CREATE TABLE t(x INT)",
                "CALL PROB_INDEPENDENT('sighting')",
                "CREATE ALIAS f FOR 'java.lang.Math.sqrt'",
                "SELECT setting('user.dir')",
                "SELECT FILE_READ('%s/site.csv')",
                "SELECT * FROM CSVREAD('%s/site.csv')",
                "SELECT PROB($$SELECT 1 FROM sighting, CSVREAD('%s/site.csv')$$)",
                "CALL CSVWRITE('%s/out.csv', 'SELECT 1')",
                "RUNSCRIPT FROM '%s/site.csv'",
                "SHUTDOWN"
            })
    void theUserCanOnlyRead(String sql) throws SQLException {
        try (Connection connection = connect()) {
            assertThatThrownBy(() -> connection.createStatement().execute(sql.formatted(folder)))
                    .hasMessageFindingMatch("Admin rights|Not enough rights|read only|\"setting\" not found");
        }
        try (Connection again = connect()) {
            assertThat(rows(again.createStatement()
                            .executeQuery("SELECT SUM(id), PROB('SELECT 1 FROM sighting') FROM site")))
                    .isEqualTo("3 0.8125");
        }
    }

    @Test
    void onlyThePrintedLoginOpensOnlyTheCopy() throws Exception {
        assertThat(address.getHost()).isEqualTo("127.0.0.1");
        assertThatThrownBy(() -> connect("h2prob", "reader", "mistyped"))
                .hasMessageContaining("wrong user name or password");
        try (Connection connection =
                connect("postgres", "reader", address.getUserInfo().split(":")[1])) {
            assertThat(rows(connection.createStatement().executeQuery("SELECT COUNT(*) FROM site")))
                    .isEqualTo("2");
        }
        try (Connection connection = connect()) {
            connection.createStatement().execute("SET PASSWORD 'other'");
        }
        connect().close();
        assertThat(NOTES.toString(UTF_8)).contains("\"SETTING\" is not served");
        assertThat(folder.resolve("db.mv.db")).hasBinaryContent(stored);
    }

    @Test
    void saysWhatIsWrongWithTheCall() {
        assertThat(Outcome.of("serve").status()).isEqualTo(2);
        assertThat(Outcome.of("serve", "--db", folder.resolve("none")).err()).contains("no such database");
        assertThat(Outcome.of("serve", folder.resolve("site.csv"), "--port", address.getPort())
                        .err())
                .contains("give another --port");
    }
}
