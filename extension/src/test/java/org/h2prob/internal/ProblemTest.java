package org.h2prob.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import org.h2prob.H2Prob;
import org.junit.jupiter.api.Test;

/** Holds the catalogue of errors in the manual to the code. */
class ProblemTest {
    private static List<String[]> catalogue() throws IOException {
        return Files.readAllLines(Path.of("..", "docs", "sql.md")).stream()
                .filter(line -> line.matches("\\| \\w{5} \\| 70\\d{3} \\|.*"))
                .map(line -> line.substring(2, line.length() - 1).split(" \\| ?", -1))
                .toList();
    }

    @Test
    void theManualListsEveryProblem() throws IOException {
        assertThat(catalogue().stream().map(row -> row[0] + row[1]))
                .doesNotHaveDuplicates()
                .containsExactlyElementsOf(Arrays.stream(Problem.values())
                        .map(problem -> problem.toSql(null, null))
                        .map(error -> error.getSQLState() + error.getErrorCode())
                        .toList());
    }

    @Test
    void eachExampleRaisesItsError() throws IOException, SQLException {
        for (String[] row : catalogue()) {
            String example = row[3].replace("`", "").replace("\\|", "|");
            if (example.isBlank()) {
                continue;
            }
            try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
                    Statement statement = connection.createStatement()) {
                H2Prob.install(connection);
                statement.execute("""
                        CREATE TABLE sighting(bird VARCHAR, site INT, p PROBABILITY);
                        CREATE TABLE site(id INT, name VARCHAR);
                        CREATE TABLE nest(bird VARCHAR, site INT, p PROBABILITY)
                          AS VALUES ('wren', 1, 0.7), ('wren', 2, 0.3);
                        CALL PROB_EXCLUSIVE('nest', 'bird')""");
                assertThatThrownBy(() -> statement.execute(example))
                        .as(example)
                        .isInstanceOfSatisfying(
                                SQLException.class,
                                error -> assertThat(error.getSQLState() + error.getErrorCode())
                                        .as(example)
                                        .isEqualTo(row[0] + row[1]));
            }
        }
    }
}
