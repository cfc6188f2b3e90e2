package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryCommandTest {
    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("t.csv"), text);
    }

    private static String csv(Object... args) {
        Outcome outcome = Outcome.of(Stream.concat(Stream.of("query", "--format=csv"), Stream.of(args))
                .toArray());
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome.out();
    }

    @Test
    void ranksByProbabilityThenByValue() throws IOException {
        Path file = file("x,prob\nc,0.5\nb,0.5\nd,0.5\nd,0.5");
        assertThat(csv("SELECT x FROM t; -- all", file)).isEqualTo("X,PROB\nd,0.75\nb,0.5\nc,0.5\n");
        assertThat(csv("SELECT * FROM t", file, "--limit=1")).isEqualTo("X,PROB_1,PROB\nd,0.5,0.75\n");
    }

    @Test
    void commonHeadingsNeedNoQuotes() throws IOException {
        assertThat(csv(
                        "SELECT user, key, 'user' AS s FROM t WHERE year > value",
                        file("User,Year,Key,Value,p\nann,2024,k,1,0.5")))
                .isEqualTo("USER,KEY,S,PROB\nann,k,user,0.5\n");
    }

    @Test
    void alternativesAddUp() throws IOException {
        assertThat(csv("SELECT id FROM t", file("id,town,p\n1,a,0.5\n1,b,0.25"), "--exclusive=id"))
                .isEqualTo("ID,PROB\n1,0.75\n");
    }

    @Test
    void filesAreNotStoredInTheDatabase() throws IOException {
        Path database = folder.resolve("db");
        assertThat(Outcome.of("query", "--db", database, "SELECT 1").err()).contains("no such database");
        Outcome.of("run", "--db", database, "-c", "CREATE TABLE u(x INT, p PROBABILITY) AS SELECT 1, 0.5");
        Path file = file("x,p\n1,0.5");
        for (int call = 0; call < 2; call++) {
            assertThat(csv("--db", database, "SELECT t.x FROM t JOIN u ON t.x = u.x", file, "--exclusive=x"))
                    .isEqualTo("X,PROB\n1,0.25\n");
        }
    }

    @Test
    void refusesWhatIsNotOneQuery() throws IOException {
        Path file = file("x,p\n1,0.5");
        assertThat(Outcome.of("query", file, "SELECT x FROM t").status()).isEqualTo(2);
        assertThat(Outcome.of("query", "SELECT 1; SELECT 2", file).status()).isEqualTo(2);

        assertThat(Outcome.of("query", "DELETE FROM t", file).err()).contains("22023");
        assertThat(Outcome.of("query", "SELECT MEDIAN(x) FROM t", file).err()).contains("0A000");
    }
}
