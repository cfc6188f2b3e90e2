package org.h2prob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Aggregates through the Java API. */
class AggregateApiTest {
    private Connection connection;

    @BeforeEach
    void open() throws SQLException {
        connection = DriverManager.getConnection("jdbc:h2:mem:");
        H2Prob.install(connection);
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE e(a CHAR, b CHAR, p PROBABILITY) AS VALUES ('c', 'd', 0.25)");
        }
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void givesMeansAndSpreads() throws SQLException {
        String query = "SELECT a, ? * COUNT(*), MAX(p) FILTER (WHERE b = 'x') FROM e GROUP BY a";
        assertThat(H2Prob.expected(connection, query, 4)).containsExactly(Arrays.asList("c", 1.0, null));
        assertThat((Double)
                        H2Prob.standardDeviations(connection, query, 4).get(0).get(1))
                .isCloseTo(Math.sqrt(3), within(1e-12));
    }

    @Test
    void givesBounds() throws SQLException {
        assertThat(H2Prob.bounds(connection, "SELECT ARRAY[a], COUNT(*) FROM e WHERE b = ? GROUP BY a", 0, 60, "d"))
                .singleElement()
                .satisfies(answer -> {
                    assertThat(answer.values()).containsExactly(List.of("c"), 1L);
                    assertThat(answer.low()).isBetween(0.25 - 1e-12, 0.25);
                    assertThat(answer.high()).isBetween(0.25, 0.25 + 1e-12);
                });
        assertThatThrownBy(() -> H2Prob.bounds(connection, "TABLE e", 2, 60)).hasMessageContaining("gap is 2.0");
    }

    /** The answer NULL is ruled out only when the recursion is resolved. */
    @Test
    void keepsTheAnswersThatComeAfterAnImpossibleOne() throws SQLException {
        List<Answer> answers = H2Prob.answers(connection, """
                WITH RECURSIVE reach(a) AS (SELECT CAST('c' AS CHAR) UNION SELECT b FROM reach JOIN e ON e.a = reach.a)
                SELECT MAX(a) FROM reach ORDER BY 1 FETCH FIRST 3 ROWS WITH TIES""");
        assertThat(answers.stream()
                        .collect(Collectors.toMap(
                                answer -> answer.values().get(0),
                                answer -> answer.query().probability())))
                .isEqualTo(Map.of("c", 0.75, "d", 0.25));
    }
}
