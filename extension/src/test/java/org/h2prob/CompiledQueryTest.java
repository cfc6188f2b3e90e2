package org.h2prob;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CompiledQueryTest {
    private static final String STRUCK = "SELECT 1 FROM place JOIN strike USING (city)";

    private Connection connection;

    @BeforeEach
    void createParcels() throws SQLException {
        connection = DriverManager.getConnection("jdbc:h2:mem:");
        H2Prob.install(connection);
        execute("""
                CREATE TABLE place(parcel INT, city VARCHAR_IGNORECASE, p PROBABILITY);
                CALL PROB_EXCLUSIVE('place', 'parcel');
                INSERT INTO place VALUES (1, 'Oslo', 0.5), (1, 'Riga', 0.3), (2, 'Oslo', 0.15), (2, 'Riga', 0.25),
                    (2, 'Bern', 0.6);
                CREATE TABLE strike(city VARCHAR_IGNORECASE, p PROBABILITY);
                INSERT INTO strike VALUES ('Oslo', 0.3), ('Riga', 0.6)
                """);
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void answersEverythingAfterItsConnectionHasClosed() throws SQLException {
        CompiledQuery query = H2Prob.compile(connection, "SELECT 1 FROM strike WHERE p > ?", 0.1);
        connection.close();
        Fact oslo = new Fact("PUBLIC", "STRIKE", 1, "STRIKE('Oslo')");
        Fact riga = new Fact("PUBLIC", "STRIKE", 2, "STRIKE('Riga')");
        assertThat(query.facts()).containsExactly(oslo, riga);
        assertThat(query.probability()).isCloseTo(0.72, within(1e-15));
        assertThat(query.logProbability()).isCloseTo(Math.log(0.72), within(1e-15));
        assertThat(query.count()).isEqualTo(3);
        assertThat(query.topWorlds().map(World::facts))
                .containsExactly(List.of(riga), List.of(oslo, riga), List.of(oslo));
        assertThat(query.worlds().mapToDouble(World::probability).sum()).isCloseTo(0.72, within(1e-15));
        assertThat(query.samples(3).limit(50))
                .isEqualTo(query.samples(3).limit(50).toList());
        assertThat(query.witnesses().map(Witness::facts)).containsExactly(List.of(riga), List.of(oslo));
        Impact impact = query.impacts().get(0);
        assertThat(new double[] {impact.prior(), impact.posterior().orElseThrow(), impact.influence()})
                .containsExactly(new double[] {0.3, 0.3 / 0.72, 0.4}, within(1e-15));
        assertThat(query.shapleyValues().get(oslo)).isCloseTo(0.3 * (0.4 + 0.6 / 2), within(1e-15));
    }

    @Test
    void aWhatIfEqualsAnUpdateAndLeavesTheOriginal() throws SQLException {
        CompiledQuery query = H2Prob.compile(connection, STRUCK);
        double before = query.probability();
        Fact oslo = new Fact("PUBLIC", "PLACE", 1, "PLACE(1, 'Oslo')");
        execute("UPDATE place SET p = 0.7 WHERE _ROWID_ = 1");
        assertThat(query.withProbability(oslo, 0.7).probability())
                .isCloseTo(number("PROB($$" + STRUCK + "$$)"), within(1e-15));
        assertThat(query.probability()).isEqualTo(before);
        assertThatThrownBy(() -> query.withProbability(oslo, 0.8)).hasMessageContaining("sum to 1.1");
        assertThatThrownBy(() -> query.withProbability(oslo, Double.NaN)).hasMessageContaining("from 0 to 1");
        assertThatThrownBy(() -> query.withProbability(new Fact("PUBLIC", "PLACE", 5, "PLACE(2, 'Bern')"), 0.1))
                .hasMessageContaining("not a fact");
    }

    @Test
    void evidenceCompiledApartAgreesWithSql() throws SQLException {
        List<String> queries = List.of(
                STRUCK,
                "SELECT 1",
                "SELECT 1 FROM place WHERE city = 'Bern'",
                "SELECT 1 FROM place WHERE city = 'Riga'",
                "SELECT 1 FROM place WHERE parcel = 2 AND city <> 'Bern'",
                "SELECT 1 FROM strike WHERE city NOT IN (SELECT city FROM place)",
                "SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM place WHERE city = 'Bern')");
        for (String query : queries) {
            for (String evidence : queries) {
                double expected = number("PROB_GIVEN($$" + query + "$$, $$" + evidence + "$$)");
                assertThat(H2Prob.compile(connection, query).probabilityGiven(H2Prob.compile(connection, evidence)))
                        .isCloseTo(expected, within(1e-14 * expected));
            }
        }
        CompiledQuery never = H2Prob.compile(connection, "SELECT 1 FROM strike WHERE city = 'Rome'");
        assertThatThrownBy(() -> never.probabilityGiven(never)).hasMessageContaining("evidence has probability 0");
    }

    @Test
    void eachAnswerHasItsOwnQueryForAnyThread() throws SQLException {
        List<Answer> answers = H2Prob.answers(connection, "SELECT parcel, NULL FROM place JOIN strike USING (city)");
        connection.close();
        assertThat(answers).extracting(Answer::values).containsOnly(Arrays.asList(1, null), Arrays.asList(2, null));
        assertThat(IntStream.range(0, 200).parallel()).allSatisfy(i -> {
            Answer answer = answers.get(i % 2);
            double expected = answer.values().get(0).equals(1) ? 0.33 : 0.195;
            assertThat(answer.query().probability()).isCloseTo(expected, within(1e-15));
            assertThat(answer.query().worlds().mapToDouble(World::probability).sum())
                    .isCloseTo(expected, within(1e-15));
        });
    }

    @Test
    void streamsAreLazyAndStopWhenInterrupted() throws SQLException {
        execute("CREATE TABLE coin(x INT, p PROBABILITY) AS SELECT x, 0.5 FROM SYSTEM_RANGE(1, 2000)");
        CompiledQuery query = H2Prob.compile(connection, "SELECT 1 FROM coin");
        for (Stream<World> worlds : List.of(query.worlds(), query.topWorlds().parallel(), query.samples(1))) {
            assertThat(worlds.limit(5))
                    .hasSize(5)
                    .allSatisfy(
                            world -> assertThat(world.logProbability()).isCloseTo(-2000 * Math.log(2), within(1e-9)));
        }
        Iterator<World> worlds = query.worlds().iterator();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(worlds::next).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void refusesQuestionsWithoutMeaning() throws SQLException, IOException {
        CompiledQuery query = H2Prob.compile(connection, "SELECT city FROM strike EXCEPT SELECT city FROM place");
        assertThatThrownBy(query::witnesses).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(query::shapleyValues).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> query.export("png", new StringBuilder())).hasMessageContaining("lineage-dot, cnf");
        StringBuilder cnf = new StringBuilder();
        query.export("CNF", cnf);
        assertThat(cnf).contains("0.3 0.7 STRIKE('Oslo')");
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private double number(String expression) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT " + expression)) {
            result.next();
            return result.getDouble(1);
        }
    }
}
