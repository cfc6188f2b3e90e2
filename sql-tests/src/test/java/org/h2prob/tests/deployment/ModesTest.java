package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Session;
import org.h2prob.tests.cases.CaseFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "MODE=PostgreSQL",
                "MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH",
                "MODE=MySQL",
                "MODE=MySQL;DATABASE_TO_LOWER=TRUE;CASE_INSENSITIVE_IDENTIFIERS=TRUE",
                "MODE=Oracle",
                "MODE=MSSQLServer;DATABASE_TO_UPPER=FALSE;CASE_INSENSITIVE_IDENTIFIERS=TRUE",
                "DATABASE_TO_LOWER=TRUE",
                "DATABASE_TO_UPPER=FALSE",
                "NON_KEYWORDS=VALUE,KEY",
                "LAZY_QUERY_EXECUTION=TRUE",
                "IGNORECASE=TRUE"
            })
    void everyFunctionWorks(String settings) throws SQLException {
        try (Session session = open(settings)) {
            EveryFunction.check(session.execute(EveryFunction.SCHEMA));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE", "MODE=MySQL;DATABASE_TO_LOWER=TRUE"})
    void theCaseFilesPass(String settings) throws Exception {
        for (String name : List.of("ucq", "shrunk")) {
            CaseFile.named(name).run(() -> open(settings));
        }
    }

    @Test
    void resultColumnsFollowTheDatabasesCase() throws SQLException {
        try (Session session = open("DATABASE_TO_LOWER=TRUE").execute(EveryFunction.SCHEMA)) {
            assertThat(session.number("SELECT SUM(\"prob\") FROM prob_answers('SELECT city FROM place')"))
                    .isEqualTo(0.75);
        }
    }

    private static Session open(String settings) throws SQLException {
        return Session.open("jdbc:h2:mem:;" + settings).execute(Session.INSTALL);
    }
}
