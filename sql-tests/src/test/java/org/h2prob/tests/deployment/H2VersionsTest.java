package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import java.util.logging.LogManager;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.h2prob.tests.cases.CaseFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class H2VersionsTest {
    @ParameterizedTest
    @ValueSource(strings = {"2.3.232", "2.4.240"})
    void theOlderSupportedReleasesPassTheCaseFiles(String version) throws Exception {
        assertThat(runOn(version)).isEqualToIgnoringNewLines(version + " passed");
    }

    @Test
    void anUnsupportedReleaseIsRefusedByName() throws Exception {
        assertThat(runOn("2.1.214")).contains("h2prob does not work with H2 2.1.214", "2.3.232");
    }

    private static String runOn(String version) throws Exception {
        return ChildJvm.likeThisOne()
                .with(Folders.OTHER_JARS.resolve("h2-" + version + ".jar"))
                .output(H2VersionsTest.class.getName());
    }

    public static void main(String[] args) throws Exception {
        // A case reads a table that has lost its domain, which is warned of.
        LogManager.getLogManager().reset();
        try (Session session = Session.inMemory()) {
            EveryFunction.check(session.execute(EveryFunction.SCHEMA));
            for (String name : List.of(
                    "sql", "ucq", "negation", "blocks", "recursion", "shrunk", "reported", "sequences", "unquoted")) {
                CaseFile.named(name).run(Session::inMemory);
            }
            System.out.println(session.text("SELECT H2VERSION()") + " passed");
        } catch (SQLException e) {
            System.out.println(Session.message(e));
        }
    }
}
