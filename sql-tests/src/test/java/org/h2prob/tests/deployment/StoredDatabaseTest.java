package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.h2.Driver;
import org.h2.tools.Restore;
import org.h2.tools.Shell;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredDatabaseTest {
    private static final String UNINSTALL = "RUNSCRIPT FROM 'classpath:org/h2prob/uninstall.sql'";

    @TempDir
    Path folder;

    private String url;

    @BeforeEach
    void create() throws SQLException {
        url = "jdbc:h2:" + folder.resolve("stored");
        try (Session session = Session.open(url)) {
            session.execute(Session.INSTALL).execute(EveryFunction.SCHEMA);
            session.execute("CREATE VIEW likely AS SELECT * FROM PROB_ANSWERS('SELECT city FROM place')");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ";ACCESS_MODE_DATA=r"})
    void survivesARestart(String settings) throws SQLException {
        try (Session session = Session.open(url + settings)) {
            EveryFunction.check(session);
            assertThat(session.number("SELECT SUM(PROB) FROM likely")).isEqualTo(0.75);
        }
    }

    @Test
    void opensAndIsBackedUpWithoutOurJar() throws Exception {
        Path script = folder.resolve("backup.sql");
        String output = ChildJvm.likeThisOne()
                .keeping(ChildJvm.origin(Driver.class)::equals)
                .output(Shell.class.getName(), "-url", url, "-user", "SA", "-password", "", "-sql", """
                        INSERT INTO place VALUES (2, 'Bern', 0.5);
                        SELECT LISTAGG(city) FROM place;
                        DELETE FROM place WHERE parcel = 2;
                        INSERT INTO link VALUES (3, 4, 1.5);
                        SELECT PROB('SELECT 1');
                        SCRIPT TO '%s'""".formatted(
                                script));
        assertThat(output).contains("Oslo,Riga,Bern", "[23513-", "[90086-");
        try (Session reopened = Session.open(url);
                Session restored = Session.open("jdbc:h2:mem:")) {
            EveryFunction.check(reopened);
            EveryFunction.check(restored.execute("RUNSCRIPT FROM '" + script + "'"));
        }
    }

    @Test
    void uninstallingLeavesTheRowsAndNothingOfOurs() throws SQLException {
        try (Session session = Session.open(url)) {
            session.execute("DROP VIEW likely", UNINSTALL, UNINSTALL);
            assertThat(session.rows("SELECT * FROM link")).containsExactly(List.of(1, 2, 0.5), List.of(2, 1, 0.25));
            assertThat(session.rows("SCRIPT NODATA").toString()).doesNotContain("org.h2prob", "CREATE DOMAIN");
            session.execute(Session.INSTALL, "DROP VIEW hop", "DROP TABLE link, place")
                    .execute(EveryFunction.SCHEMA);
            EveryFunction.check(session);
        }
    }

    /** The first release wrote this file from {@link EveryFunction#SCHEMA}. */
    @Test
    void aDatabaseOfTheFirstReleaseOpens() throws SQLException {
        try (Session session = openStored("format-1")) {
            // The functions that came later need the installation to be run again, but for PROB() with no argument.
            EveryFunction.check(session, call -> !call.matches("(?s).*PROB_(BOUNDS|SIMULATE|EXPECTED|STDDEV).*"));
            EveryFunction.check(session.execute(Session.INSTALL));
        }
    }

    /** The second release also stored a view for each of the calls, and their results in the table STORED_CALL. */
    @Test
    void aDatabaseOfTheSecondReleaseOpensWithAllItsViews() throws SQLException {
        try (Session session = openStored("format-1-views")) {
            List<List<Object>> calls = session.rows("SELECT view_name, result FROM stored_call");
            assertThat(calls).hasSize(25);
            for (List<Object> call : calls) {
                assertThat(session.number("TABLE " + call.get(0)))
                        .as("%s", call.get(0))
                        .isCloseTo((Double) call.get(1), within(1e-12));
            }
        }
    }

    /** Opens a copy of a file that stands for users' databases. Such a file is never written again. */
    private Session openStored(String name) throws SQLException {
        Restore.execute(Folders.MODULE.resolve("stored/" + name + ".zip").toString(), folder.toString(), null);
        return Session.open("jdbc:h2:" + folder.resolve(name) + ";IFEXISTS=TRUE");
    }
}
