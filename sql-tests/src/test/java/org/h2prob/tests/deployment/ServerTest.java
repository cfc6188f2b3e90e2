package org.h2prob.tests.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.h2.Driver;
import org.h2.tools.Server;
import org.h2.tools.Shell;
import org.h2prob.CompiledQuery;
import org.h2prob.H2Prob;
import org.h2prob.tests.ChildJvm;
import org.h2prob.tests.EveryFunction;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Through H2's TCP server, which takes local connections only, on a port that the system picks. */
class ServerTest {
    private Session owner;
    private Server server;
    private String embeddedUrl;
    private String remoteUrl;

    @BeforeEach
    void start() throws SQLException {
        embeddedUrl = Session.sharedUrl();
        owner = Session.open(embeddedUrl).execute(Session.INSTALL).execute(EveryFunction.SCHEMA);
        server = Server.createTcpServer("-tcpPort", "0").start();
        remoteUrl = embeddedUrl.replace("jdbc:h2:", "jdbc:h2:tcp://127.0.0.1:" + server.getPort() + "/");
    }

    @AfterEach
    void stop() throws SQLException {
        server.stop();
        owner.close();
    }

    @Test
    void everyFunctionWorks() throws SQLException {
        try (Session remote = Session.open(remoteUrl)) {
            H2Prob.install(remote.connection());
            EveryFunction.check(remote);
            assertThat(remote.rows("SELECT * FROM PROB_ANSWERS(?, ?)", "SELECT dst FROM link WHERE src = ?", 1))
                    .containsExactly(List.of(2, 0.5));
        }
    }

    @Test
    void errorsKeepTheirState() throws SQLException {
        try (Session remote = Session.open(remoteUrl)) {
            assertThatThrownBy(() -> remote.prob("DELETE FROM link")).hasFieldOrPropertyWithValue("SQLState", "22023");
            assertThatThrownBy(() -> H2Prob.compile(remote.connection(), "SELECT 1 FROM link"))
                    .hasFieldOrPropertyWithValue("SQLState", "0A000");
        }
    }

    @Test
    void theShellNeedsOnlyH2() throws Exception {
        String output = ChildJvm.likeThisOne()
                .keeping(ChildJvm.origin(Driver.class)::equals)
                .output(
                        Shell.class.getName(),
                        "-url",
                        remoteUrl,
                        "-user",
                        "SA",
                        "-password",
                        "",
                        "-sql",
                        "SELECT PROB($$SELECT 1\nFROM link$$) AS p; SELECT * FROM PROB_ANSWERS('SELECT city FROM place')");
        assertThat(output).contains("0.625").containsPattern("Riga +\\| 0.25");
    }

    @Test
    void aPoolWorksEmbeddedAndRemote() throws SQLException {
        for (String url : List.of(embeddedUrl, remoteUrl)) {
            HikariConfig config = new HikariConfig();
            config.setJdbcUrl(url);
            config.setUsername("SA");
            config.setPassword("");
            config.setMaximumPoolSize(2);
            config.setReadOnly(true);
            try (HikariDataSource pool = new HikariDataSource(config)) {
                for (int loan = 0; loan < 3; loan++) {
                    try (Session pooled = new Session(pool.getConnection())) {
                        EveryFunction.check(pooled);
                    }
                }
                if (url.equals(embeddedUrl)) {
                    CompiledQuery query;
                    try (Connection pooled = pool.getConnection()) {
                        query = H2Prob.compile(pooled, "SELECT 1 FROM link");
                    }
                    assertThat(query.probability()).isCloseTo(0.625, within(1e-12));
                }
            }
        }
    }
}
