package org.h2prob.internal.h2.bulk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import org.h2.tools.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BulkInsertTest {
    private static final int ROWS = 25_000;

    @TempDir
    Path folder;

    private static void fill(Connection connection) throws SQLException {
        connection.createStatement().execute("CREATE TABLE t(n BIGINT, s VARCHAR, d TIMESTAMP)");
        assertThat(summary(connection)).isEqualTo("0 0 0 0");
        try (BulkInsert insert = BulkInsert.into(connection, "T", 3)) {
            for (long n = 0; n < ROWS; n++) {
                insert.add(new Object[] {n, n % 2 == 0 ? null : "s" + n % 10, LocalDate.ofEpochDay(n % 7)});
            }
            insert.finish();
        }
        assertThat(summary(connection)).isEqualTo("25000 25000 5 7");
    }

    private static String summary(Connection connection) throws SQLException {
        ResultSet result = connection
                .createStatement()
                .executeQuery(
                        "SELECT CONCAT_WS(' ', (SELECT COUNT(*) FROM t), COUNT(DISTINCT n), COUNT(DISTINCT s), COUNT(DISTINCT d)) FROM t");
        result.next();
        return result.getString(1);
    }

    @Test
    void theTableIsAnOrdinaryOneAfterwards() throws SQLException {
        String url = "jdbc:h2:" + folder.resolve("db");
        try (Connection connection = DriverManager.getConnection(url)) {
            fill(connection);
            connection
                    .createStatement()
                    .execute("INSERT INTO t(n) VALUES -1, -2; DELETE FROM t WHERE n = 5; CREATE INDEX ON t(s)");
        }
        try (Connection connection = DriverManager.getConnection(url)) {
            assertThat(summary(connection)).isEqualTo("25001 25001 5 7");
        }
    }

    @Test
    void aServerGetsTheSameRows() throws SQLException {
        Server server = Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
        try (Connection connection =
                DriverManager.getConnection("jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/mem:bulk")) {
            fill(connection);
            assertThat(connection.getAutoCommit()).isTrue();
        } finally {
            server.stop();
        }
    }
}
