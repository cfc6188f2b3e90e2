package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call has the rights and the rows of its caller at that moment, whatever an earlier call has left in a cache. */
class RightsTest {
    private static final String NO_RIGHT = "90096";
    private static final String LINKS = "SELECT 1 FROM link";

    private Session admin;
    private Session ann;
    private Session bob;

    @BeforeEach
    void connect() throws SQLException {
        String url = Session.sharedUrl();
        admin = Session.open(url).execute(Session.INSTALL).execute(EveryFunction.SCHEMA);
        admin.execute(
                "CREATE USER ann PASSWORD ''",
                "CREATE USER bob PASSWORD ''",
                "GRANT SELECT ON link, hop, place TO ann");
        ann = Session.open(url, "ann");
        bob = Session.open(url, "bob");
    }

    @AfterEach
    void close() throws SQLException {
        ann.close();
        bob.close();
        admin.close();
    }

    @Test
    void selectIsTheOnlyRightNeeded() throws SQLException {
        EveryFunction.check(ann);
    }

    @Test
    void oneUsersCallsOpenNothingToAnother() throws SQLException {
        EveryFunction.check(ann);
        assertEveryCallIsDenied(bob);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "GRANT SELECT ON link, hop, place TO bob; REVOKE SELECT ON link, place FROM bob",
                "GRANT SELECT ON SCHEMA PUBLIC TO bob; REVOKE SELECT ON SCHEMA PUBLIC FROM bob",
                "GRANT reader TO bob; REVOKE reader FROM bob",
                "GRANT reader TO bob; REVOKE SELECT ON link, place FROM reader",
                "GRANT reader TO bob; DROP ROLE reader",
                "ALTER USER bob ADMIN TRUE; ALTER USER bob ADMIN FALSE"
            })
    void noCallOutlivesItsRight(String grant, String revoke) throws SQLException {
        admin.execute("CREATE ROLE reader", "GRANT SELECT ON link, hop, place TO reader", grant);
        EveryFunction.check(bob);
        try (PreparedStatement kept = bob.prepare("SELECT * FROM PROB_ANSWERS('SELECT src FROM link')")) {
            assertThat(Session.read(kept.executeQuery())).hasSize(2);
            admin.execute(revoke);
            assertThatThrownBy(kept::executeQuery).hasFieldOrPropertyWithValue("SQLState", NO_RIGHT);
        }
        assertEveryCallIsDenied(bob);
    }

    @Test
    void aViewAloneDoesNotExposeTheRowsUnderIt() throws SQLException {
        admin.execute("GRANT SELECT ON hop TO bob");
        assertThat(bob.rows("SELECT * FROM hop")).hasSize(2);
        assertEveryCallIsDenied(bob);
    }

    @Test
    void declaringBlocksNeedsTheRightToAlter() throws SQLException {
        for (String call : List.of("CALL PROB_EXCLUSIVE('link', 'src')", "CALL PROB_INDEPENDENT('place')")) {
            assertThatThrownBy(() -> ann.execute(call)).hasFieldOrPropertyWithValue("SQLState", NO_RIGHT);
        }
        EveryFunction.check(ann);
    }

    @Test
    void theOwnerOfASchemaCanDeclareBlocks() throws SQLException {
        admin.execute("CREATE SCHEMA mine AUTHORIZATION bob");
        bob.execute(
                "CREATE TABLE mine.t(k INT, p PUBLIC.PROBABILITY)",
                "INSERT INTO mine.t VALUES (1, 0.5), (1, 0.25)",
                "CALL PROB_EXCLUSIVE('mine.t', 'k')");
        assertThat(bob.prob("SELECT 1 FROM mine.t")).isEqualTo(0.75);
    }

    @Test
    void uncommittedRowsAreTheirWritersAlone() throws SQLException {
        assertThat(ann.prob(LINKS)).isEqualTo(0.625);
        admin.execute("SET AUTOCOMMIT FALSE", "DELETE FROM link WHERE src = 1");
        assertThat(admin.prob(LINKS)).isEqualTo(0.25);
        assertThat(ann.prob(LINKS)).isEqualTo(0.625);
        admin.execute("COMMIT");
        assertThat(ann.prob(LINKS)).isEqualTo(0.25);
    }

    @ParameterizedTest
    @ValueSource(strings = {"REPEATABLE READ", "SNAPSHOT", "SERIALIZABLE"})
    void aTransactionKeepsItsSnapshot(String level) throws SQLException {
        ann.execute("SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL " + level, "SET AUTOCOMMIT FALSE");
        assertThat(ann.prob(LINKS)).isEqualTo(0.625);
        admin.execute("DELETE FROM link WHERE src = 1");
        assertThat(admin.prob(LINKS)).isEqualTo(0.25);
        assertThat(ann.prob(LINKS)).isEqualTo(0.625);
        assertThat(ann.rows(LINKS)).hasSize(2);
        ann.execute("COMMIT");
        assertThat(ann.prob(LINKS)).isEqualTo(0.25);
    }

    @Test
    void oneTextMeansWhatItDoesInEachSession() throws SQLException {
        admin.execute(
                "GRANT ALTER ANY SCHEMA TO ann",
                "CREATE TABLE note(owner VARCHAR, p PROBABILITY) AS VALUES ('SA', 0.5), ('ANN', 0.25)",
                "CREATE VIEW own AS SELECT owner FROM note WHERE owner = CURRENT_USER",
                "CREATE LOCAL TEMPORARY TABLE draft(p PROBABILITY) AS VALUES 0.5",
                "SET @who = 'SA'");
        ann.execute("CREATE LOCAL TEMPORARY TABLE draft(p PROBABILITY) AS VALUES 0.25", "SET @who = 'ANN'");
        for (String query :
                List.of("SELECT 1 FROM own", "SELECT 1 FROM draft", "SELECT 1 FROM note WHERE owner = @who")) {
            for (int round = 0; round < 2; round++) {
                assertThat(admin.prob(query)).as(query).isEqualTo(0.5);
                assertThat(ann.prob(query)).as(query).isEqualTo(0.25);
            }
        }
    }

    @Test
    void aPlanDoesNotOutliveTheDefinitionsThatItRead() throws SQLException {
        assertThat(ann.prob("SELECT 1 FROM hop")).isEqualTo(0.625);
        admin.execute("CREATE OR REPLACE VIEW hop AS SELECT src, dst FROM link WHERE src = 2");
        assertThat(ann.prob("SELECT 1 FROM hop")).isEqualTo(0.25);
        assertThat(ann.prob("SELECT 1 FROM place")).isEqualTo(0.75);
        admin.execute("CALL PROB_INDEPENDENT('place')");
        assertThat(ann.prob("SELECT 1 FROM place")).isEqualTo(0.625);
        for (double probability : new double[] {0.5, 0.25}) {
            admin.execute(
                    "DROP TABLE IF EXISTS draft",
                    "CREATE LOCAL TEMPORARY TABLE draft(p PROBABILITY) AS VALUES " + probability);
            assertThat(admin.prob("SELECT 1 FROM draft")).isEqualTo(probability);
        }
    }

    @Test
    void aTableFunctionIsComputedAgainForEachStatement() throws SQLException {
        String join =
                "SELECT SUM(PROB) FROM SYSTEM_RANGE(1, 2) LEFT JOIN PROB_ANSWERS('SELECT src FROM link') ON src = x";
        admin.execute("SET AUTOCOMMIT FALSE");
        try (PreparedStatement kept = admin.prepare(join)) {
            for (double sum : new double[] {0.75, 0.375, 0.1875}) {
                assertThat(((Number) Session.read(kept.executeQuery()).get(0).get(0)).doubleValue())
                        .isEqualTo(sum);
                admin.execute("UPDATE link SET p = p / 2");
            }
        }
    }

    private static void assertEveryCallIsDenied(Session session) {
        for (String call : EveryFunction.CALLS.keySet()) {
            assertThatThrownBy(() -> session.rows(call), call).hasFieldOrPropertyWithValue("SQLState", NO_RIGHT);
        }
    }
}
