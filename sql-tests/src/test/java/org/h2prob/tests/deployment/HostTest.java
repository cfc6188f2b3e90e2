package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.h2.tools.Server;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the application around us must not notice. */
public class HostTest {
    private static final String REFUSED = "SELECT RAND() FROM link";

    @Test
    void aRefusalKeepsAPooledConnectionWithItsTransaction() throws SQLException {
        try (HikariDataSource pool = new HikariDataSource(pool(Session.sharedUrl()))) {
            try (Session session = new Session(pool.getConnection())) {
                session.execute(Session.INSTALL).execute(EveryFunction.SCHEMA);
            }
            refuseWithinATransaction(pool);
        }
    }

    @Test
    void theOverrideDoesSoForARemoteConnection() throws SQLException {
        String url = Session.sharedUrl();
        Server server = Server.createTcpServer("-tcpPort", "0").start();
        try (Session owner = Session.open(url)) {
            owner.execute(Session.INSTALL).execute(EveryFunction.SCHEMA);
            HikariConfig config = pool(url.replace("jdbc:h2:", "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/"));
            config.setExceptionOverrideClassName("org.h2prob.HikariOverride");
            try (HikariDataSource pool = new HikariDataSource(config)) {
                refuseWithinATransaction(pool);
            }
        } finally {
            server.stop();
        }
    }

    private static HikariConfig pool(String url) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url);
        config.setUsername("SA");
        config.setPassword("");
        config.setMaximumPoolSize(1);
        return config;
    }

    private static void refuseWithinATransaction(HikariDataSource pool) throws SQLException {
        try (Session session = new Session(pool.getConnection())) {
            session.connection().setAutoCommit(false);
            session.execute("INSERT INTO link VALUES (7, 8, 0.125)");
            assertThatThrownBy(() -> session.prob(REFUSED)).hasFieldOrPropertyWithValue("SQLState", "0A000");
            assertThatThrownBy(() -> session.execute("SELECT * FROM PROB_ANSWERS('" + REFUSED + "')"))
                    .hasFieldOrPropertyWithValue("SQLState", "0A000")
                    .hasMessageContaining("SQL statement");
            session.connection().commit();
        }
        try (Session session = new Session(pool.getConnection())) {
            assertThat(session.prob("SELECT 1 FROM link WHERE src = 7")).isEqualTo(0.125);
        }
    }

    @Test
    void theStatementAroundACallKeepsItsSnapshot() throws SQLException {
        String url = Session.sharedUrl();
        try (Session session = Session.open(url).execute(Session.INSTALL).execute(EveryFunction.SCHEMA)) {
            session.execute(
                    "CREATE TABLE a(v INT) AS VALUES 1",
                    "CREATE TABLE b(v INT) AS VALUES 1",
                    "CREATE ALIAS COMMIT_ELSEWHERE FOR '" + Writer.class.getName() + ".commit'");
            List<Object> row = session.rows(
                            "SELECT (SELECT v FROM a), COMMIT_ELSEWHERE(?), PROB('SELECT 1 FROM link, b WHERE v = src'),"
                                    + " (SELECT v FROM b), PROB('SELECT 1 FROM link WHERE src = 1'), (SELECT COUNT(*) FROM b)",
                            url)
                    .get(0);
            assertThat(row).containsExactly(1, 0, 0.25, 1, 0.5, 1L);
        }
    }

    /** For H2 to call. */
    public static final class Writer {
        public static int commit(String url) throws SQLException {
            try (Session other = Session.open(url)) {
                other.execute("UPDATE a SET v = 2", "UPDATE b SET v = 2", "INSERT INTO b VALUES 9");
            }
            return 0;
        }
    }

    @Test
    void aViewInAnotherSchemaIsValidAfterARestart(@TempDir Path folder) throws SQLException {
        String url = "jdbc:h2:" + folder.resolve("schemas");
        try (Session session = Session.open(url).execute(Session.INSTALL)) {
            for (String schema : List.of("north", "south")) {
                session.execute(
                        "CREATE SCHEMA " + schema,
                        "SET SCHEMA " + schema,
                        "CREATE TABLE place(city VARCHAR, p PUBLIC.PROBABILITY) AS VALUES ('" + schema + "', 0.5)",
                        "CREATE VIEW likely AS SELECT * FROM PUBLIC.PROB_ANSWERS('SELECT city FROM place')");
            }
        }
        try (Session session = Session.open(url)) {
            assertThat(session.rows("TABLE north.likely")).containsExactly(List.of("north", 0.5));
            assertThat(session.rows("TABLE south.likely")).containsExactly(List.of("south", 0.5));
            assertThatThrownBy(() -> session.rows("SELECT * FROM PROB_ANSWERS('SELECT city FROM place')"))
                    .hasMessageContaining("not found");
            assertThat(session.execute("SET SCHEMA south").rows("TABLE likely")).containsExactly(List.of("south", 0.5));
        }
    }

    @Test
    void aTableThatHasLostItsDomainIsWarnedOfOnce() throws SQLException {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger("org.h2prob");
        log.setFilter(entry -> !warnings.add(entry.getMessage()));
        try (Session session = Session.inMemory().execute(EveryFunction.SCHEMA)) {
            session.execute("CREATE TABLE lost AS TABLE link", "CREATE TABLE plain AS SELECT src FROM link");
            for (String table : List.of("lost", "lost", "plain", "lost, link")) {
                session.prob("SELECT 'warned once' FROM " + table);
            }
            assertThat(warnings).singleElement().asString().contains("ALTER TABLE PUBLIC.LOST ALTER COLUMN P");
        } finally {
            log.setFilter(null);
        }
    }

    @Test
    void cachedPlansOfManySessionsFitASmallHeap() throws Exception {
        String output = ChildJvm.likeThisOne()
                .withOptions("-Xmx128m", "-XX:+ExitOnOutOfMemoryError")
                .output(HostTest.class.getName(), "plans");
        assertThat(output).isEqualToIgnoringNewLines("200 answers");
    }

    @Test
    void anOldGuavaIsNamedAsTheCause() throws Exception {
        String output = ChildJvm.likeThisOne()
                .with(Folders.OTHER_JARS.resolve("guava-18.0.jar"))
                .output(HostTest.class.getName(), "guava");
        assertThat(output).contains("0A000", "Guava").doesNotContain("H2 2");
    }

    public static void main(String[] args) throws SQLException {
        String url = Session.sharedUrl();
        List<Session> sessions = new ArrayList<>(
                List.of(Session.open(url).execute(Session.INSTALL).execute(EveryFunction.SCHEMA)));
        int answers = 0;
        try {
            for (; answers < (args[0].equals("plans") ? 200 : 1); answers++) {
                if (answers % 20 == 19) {
                    sessions.add(Session.open(url));
                }
                String ids = IntStream.range(answers, answers + 3200)
                        .mapToObj(String::valueOf)
                        .collect(Collectors.joining(","));
                sessions.get(sessions.size() - 1).prob("SELECT 1 FROM link, hop WHERE link.src IN (" + ids + ")");
            }
            System.out.println(answers + " answers");
        } catch (SQLException e) {
            System.out.println(e.getSQLState() + " " + Session.message(e));
        }
    }
}
