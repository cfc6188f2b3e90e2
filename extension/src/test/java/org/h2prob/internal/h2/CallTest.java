package org.h2prob.internal.h2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;
import org.h2prob.H2Prob;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Checks how much a call reads, and what it leaves behind in its session. */
public class CallTest {
    private static final AtomicInteger ROWS_SEEN = new AtomicInteger();

    private Connection connection;
    private Statement statement;

    /** The SQL function SEEN, which counts its calls. */
    public static boolean seen(int value) {
        return ROWS_SEEN.incrementAndGet() > 0;
    }

    @BeforeEach
    void open() throws SQLException {
        connection = DriverManager.getConnection("jdbc:h2:mem:");
        H2Prob.install(connection);
        statement = connection.createStatement();
        statement.execute("""
                CREATE ALIAS seen FOR 'org.h2prob.internal.h2.CallTest.seen';
                CREATE TABLE r(x INT, p PROBABILITY) AS VALUES (1, 0.5), (2, 0.5), (NULL, 0.5)""");
        ROWS_SEEN.set(0);
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    private double number(String sql) throws SQLException {
        try (ResultSet result = statement.executeQuery(sql)) {
            result.next();
            return result.getDouble(1);
        }
    }

    @Test
    void aTableFunctionInsideAJoinIsComputedOnceInEachStatement() throws SQLException {
        String sql = "SELECT SUM(prob) FROM SYSTEM_RANGE(1, 50) g"
                + " LEFT JOIN PROB_ANSWERS('SELECT x FROM r WHERE x IS NOT NULL AND seen(x)') a ON a.x = g.x";
        assertThat(number(sql)).isEqualTo(1);
        assertThat(ROWS_SEEN).hasValue(2);
        statement.execute("UPDATE r SET p = 0.25");
        assertThat(number(sql)).isEqualTo(0.5);
    }

    @Test
    void aSelfJoinReadsItsTableOnce() throws SQLException {
        assertThat(number("SELECT PROB('SELECT 1 FROM r a, r b WHERE seen(a.p) AND seen(b.p) AND a.x < b.x')"))
                .isEqualTo(0.25);
        assertThat(ROWS_SEEN).hasValue(3);
    }

    @Test
    void aLargeTableIsReadThroughItsIndexWithNullsToo() throws SQLException {
        statement.execute("""
                CREATE TABLE big(x BIGINT, y INT, p PROBABILITY) AS SELECT NULLIF(x, 9), x, 0.5 FROM SYSTEM_RANGE(2, 9000);
                CREATE INDEX ON big(x)""");
        assertThat(number("SELECT PROB('SELECT 1 FROM r JOIN big ON r.x IS NOT DISTINCT FROM big.x WHERE seen(y)')"))
                .isEqualTo(1 - 0.75 * 0.75);
        assertThat(ROWS_SEEN.get()).isLessThan(10);
    }

    @Test
    void theSessionsOwnRecursiveViewsAreLeftAsTheyWere() throws SQLException {
        statement.execute("""
                CREATE TABLE last(i INT) AS VALUES 3;
                CREATE VIEW n AS WITH RECURSIVE k(i) AS (SELECT 1 UNION ALL SELECT k.i + 1 FROM k, last WHERE k.i < last.i)
                  SELECT i FROM k""");
        assertThat(number("SELECT COUNT(*) FROM PROB_ANSWERS('SELECT i FROM n, r')"))
                .isEqualTo(3);
        statement.execute("UPDATE last SET i = 5");
        assertThat(number("SELECT COUNT(*) FROM n")).isEqualTo(5);
        assertThat(number("SELECT COUNT(*) FROM PROB_ANSWERS('SELECT i FROM n, r')"))
                .isEqualTo(5);
    }

    @Test
    void anInterruptCancelsTheJavaApi() throws SQLException {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> H2Prob.compile(connection, "SELECT 1 FROM r"))
                    .isInstanceOfSatisfying(
                            SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("57014"));
        } finally {
            Thread.interrupted();
        }
        assertThat(number("SELECT PROB('SELECT 1 FROM r')")).isEqualTo(0.875);
    }

    @Test
    void aBanOnLiteralsHoldsForTheQueryAndNotForOurOwnSql() throws SQLException {
        statement.execute("SET ALLOW_LITERALS NONE");
        assertThat(H2Prob.compile(connection, "SELECT x FROM r WHERE x = ?", 1).probability())
                .isEqualTo(0.5);
        assertThatThrownBy(() -> H2Prob.compile(connection, "SELECT x FROM r WHERE x = 1"))
                .hasMessageContaining("Literals");
    }
}
