package org.h2prob.internal.h2.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2.tools.Server;
import org.h2prob.H2Prob;
import org.junit.jupiter.api.Test;

/** {@code PROB()} gives each group what {@code PROB_ANSWERS} gives its key, however H2 plans the statement. */
class GroupedSelectTest {
    private static final List<String> INDEXES = List.of("r(a)", "r(a DESC, b)", "r(b, a)", "s(b)", "s(c, b)");
    private static final List<String> KEYS = List.of("a", "a, r.b", "r.b, a", "a + r.b", "r.b");
    private static final List<String> SOURCES = List.of(
            "r WHERE r.b <> ?1",
            "r WHERE a IN (3, ?1, 0)",
            "r JOIN s ON r.b = s.b WHERE c >= ?1",
            "r WHERE EXISTS (SELECT 1 FROM s WHERE s.b = r.b AND c < ?1)",
            "(SELECT a, b FROM r UNION SELECT c, b FROM s WHERE c > ?1) r");

    private static <T> T any(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Connection database(Random random) throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
        H2Prob.install(connection);
        Statement statement = connection.createStatement();
        statement.execute("CREATE TABLE r(a INT, b INT, p PROBABILITY); CREATE TABLE s(b INT, c INT, p PROBABILITY)");
        for (int row = 0; row < 20; row++) {
            statement.execute("INSERT INTO %s VALUES (NULLIF(%d, 4), NULLIF(%d, 4), 0.%d)"
                    .formatted(row % 2 == 0 ? "r" : "s", random.nextInt(5), random.nextInt(5), 1 + random.nextInt(9)));
        }
        for (int index = random.nextInt(4); index > 0; index--) {
            statement.execute("CREATE INDEX ON " + any(INDEXES, random));
        }
        return connection;
    }

    private static List<String> rows(PreparedStatement query, Number parameter) throws SQLException {
        query.setObject(1, parameter);
        List<String> rows = new ArrayList<>();
        ResultSet result = query.executeQuery();
        int columns = result.getMetaData().getColumnCount();
        while (result.next()) {
            StringBuilder row = new StringBuilder();
            for (int column = 1; column < columns; column++) {
                row.append(result.getString(column)).append(' ');
            }
            rows.add(row.append(Math.round(1e9 * result.getDouble(columns))).toString());
        }
        return rows;
    }

    @Test
    void worksOverAServerAndAmongOtherStatements() throws SQLException {
        Server server = Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
        try (Connection connection =
                DriverManager.getConnection("jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/mem:groups")) {
            H2Prob.install(connection);
            connection.createStatement().execute("""
                    CREATE TABLE r(a INT, p PROBABILITY) AS VALUES (1, 0.5), (1, 0.5), (2, 0.25);
                    CREATE TABLE stored(a INT, q DOUBLE PRECISION)""");
            connection.createStatement().execute("""
                    INSERT INTO stored SELECT 0, PROB() FROM r GROUP BY ();
                    INSERT INTO stored SELECT a, PROB() FROM r WHERE a = 2 GROUP BY a""");
            PreparedStatement query =
                    connection.prepareStatement("TABLE stored UNION SELECT a, PROB() FROM r WHERE a = ? GROUP BY a");
            assertThat(rows(query, 1)).containsExactlyInAnyOrder("0 812500000", "1 750000000", "2 250000000");
        } finally {
            server.stop();
        }
    }

    /** After DDL, H2 prepares a statement again with its values in sight, and types {@code a * ?} by the value. */
    @Test
    void followsTheTypesThatH2GivesToParameters() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
            H2Prob.install(connection);
            Statement statement = connection.createStatement();
            statement.execute("CREATE TABLE r(a INT, p PROBABILITY) AS VALUES (1, 0.5), (3, 0.25)");
            PreparedStatement key = connection.prepareStatement("SELECT a * ? AS k, PROB() FROM r GROUP BY k");
            PreparedStatement filter =
                    connection.prepareStatement("SELECT a, PROB() FROM r WHERE a * ? < 2 GROUP BY a");
            assertThat(rows(key, 0.5)).containsExactly("1 500000000", "3 250000000");
            assertThat(rows(filter, 0.5)).containsExactly("1 500000000");
            statement.execute("CREATE TABLE other(x INT)");
            assertThat(rows(key, 0.5)).containsExactly("0.5 500000000", "1.5 250000000");
            assertThat(rows(filter, 0.5)).containsExactly("1 500000000", "3 250000000");
            assertThatThrownBy(() -> rows(key, 1)).hasMessageContaining("without a CAST");
        }
    }

    @Property(seed = "1", tries = 50)
    void agreesWithTheQuotedQuery(@ForAll long seed) throws SQLException {
        Random random = new Random(seed);
        try (Connection connection = database(random)) {
            for (int query = 0; query < 4; query++) {
                String key = any(KEYS, random);
                String from = " FROM " + any(SOURCES, random);
                String names = key.contains(",") ? "t(k, l, q)" : "t(k, q)";
                String around = any(
                        List.of(
                                "SELECT * FROM (%s) " + names,
                                "SELECT * FROM (%s) " + names + " WHERE k > 0 AND q > 0.3",
                                "SELECT x, t.* FROM SYSTEM_RANGE(0, 3) LEFT JOIN (%s) " + names + " ON k = x",
                                "SELECT x, t.* FROM SYSTEM_RANGE(0, 1) LEFT JOIN (%s) " + names + " ON k >= x"),
                        random);
                String bare = around.formatted("SELECT " + key + ", PROB()" + from + " GROUP BY " + key);
                PreparedStatement grouped = connection.prepareStatement(bare);
                PreparedStatement quoted = connection.prepareStatement(
                        around.formatted("SELECT * FROM PROB_ANSWERS('SELECT " + key + from + "', ?1)"));
                for (int parameter = 1; parameter < 3; parameter++) {
                    assertThat(rows(grouped, parameter))
                            .as(bare)
                            .containsExactlyInAnyOrderElementsOf(rows(quoted, parameter));
                }
            }
        }
    }
}
