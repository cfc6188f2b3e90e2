package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Driver;
import java.sql.SQLException;
import java.util.ServiceLoader;
import org.h2prob.H2Prob;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Folders;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A new JVM with the dependencies that an application inherits, among which there is no logging back end. */
class FirstStartTest {
    @ParameterizedTest
    @ValueSource(strings = {"DriverManager", "DataSource"})
    void printsNothing(String way) throws Exception {
        assertThat(application().output(FirstStartTest.class.getName(), way)).isEmpty();
    }

    /** DriverManager stops at the first driver that it cannot load, and would never reach an application's own. */
    @Test
    void everyDriverOnTheClassPathLoads() {
        assertThat(ServiceLoader.load(Driver.class))
                .hasAtLeastOneElementOfType(org.h2.Driver.class)
                .doesNotContainNull();
    }

    @Test
    void forcesNoLoggingBackEnd() {
        assertThat(ClassLoader.getSystemResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider"))
                .isNull();
    }

    /** At this level Calcite explains its plans, with code that it otherwise never loads. */
    @Test
    void worksWithTheApplicationsBackEndAtItsMostVerbose() throws Exception {
        ChildJvm.Exit exit = application()
                .with(Folders.OTHER_JARS.resolve("slf4j-simple-2.0.17.jar"))
                .withOptions("-Dorg.slf4j.simpleLogger.defaultLogLevel=trace")
                .run(FirstStartTest.class.getName(), "DriverManager");
        assertThat(exit.err()).contains("TRACE org.apache.calcite").doesNotContain("SLF4J(W)");
        assertThat(exit.status()).withFailMessage(exit::err).isZero();
    }

    /** JMH brings a jar to the tests that applications do not get. */
    private static ChildJvm application() {
        return ChildJvm.likeThisOne().keeping(entry -> !entry.toString().contains("commons-math3"));
    }

    public static void main(String[] args) throws SQLException {
        org.h2.jdbcx.JdbcDataSource source = new org.h2.jdbcx.JdbcDataSource();
        source.setURL("jdbc:h2:mem:");
        try (Session session =
                args[0].equals("DataSource") ? new Session(source.getConnection()) : Session.open(source.getURL())) {
            H2Prob.install(session.connection());
            EveryFunction.check(session.execute(EveryFunction.SCHEMA));
        }
    }
}
