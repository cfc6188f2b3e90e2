package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ORDER BY prob                                 | c b d a
            order by PROB desc, t.x DESC limit 3          | a d b
            ORDER BY prob /* least */ LIMIT 1 OFFSET 1    | b
            ORDER BY prob FETCH FIRST 2 ROWS WITH TIES    | c b d
            ORDER BY ABS(prob - 0.5), x DESC LIMIT 2      | d b
            WHERE x <> 'ORDER BY prob' ORDER BY x DESC    | a b d c
            """)
    void anOrderThatNamesProbSortsTheAnswers(String ending, String expected) throws IOException {
        String printed = csv("SELECT t.x FROM t " + ending, file("x,prob\na,0.9\nb,0.5\nc,0.2\nd,0.5"));
        assertThat(printed.lines().skip(1).map(line -> line.split(",")[0])).containsExactly(expected.split(" "));
    }

    @Test
    void choosesTheFunctionAndTheAnswers() throws IOException {
        Path file = file("x,p\na,0.7\nb,0.1\nb,0.1\nc,0.125");
        assertThat(csv("SELECT x FROM t", file, "--min=0.19")).hasLineCount(3);
        assertThat(csv("SELECT x FROM t", file, "--approx=0.1", "--limit=1")).isEqualTo("X,PROB,EXACT\na,0.7,true\n");
        assertThat(csv("SELECT x FROM t ORDER BY prob LIMIT 1", file, "--bounds=0.01"))
                .matches("X,LOW,HIGH\nc,0\\.12\\d+,0\\.125\\d*\n");
        assertThat(csv("SELECT x FROM t", file, "--bounds=0.01", "--min=0.5")).hasLineCount(2);
        for (String wrong : List.of("--min=85", "--approx=0", "--bounds=-1", "--seconds=5")) {
            assertThat(Outcome.of("query", "SELECT x FROM t", file, wrong).status())
                    .isEqualTo(2);
        }
    }

    @Test
    void aDistributionIsAHistogram() throws IOException {
        Path file = file("x,p\na,0.5\na,0.5\nb,0.25");
        assertThat(Outcome.of("query", "SELECT COUNT(*) AS n, x FROM t GROUP BY x", file)
                        .out())
                .isEqualTo("""
                N | X | PROB |
                --+---+------+-----------------------------------------
                1 | a | 0.5  | ########################################
                2 | a | 0.25 | ####################
                1 | b | 0.25 | ####################
                """);
        // With the key left out, two counts can be answers at once.
        assertThat(Outcome.of("query", "SELECT COUNT(*) FROM t GROUP BY x", file)
                        .out())
                .doesNotContain("#");
        assertThat(csv("SELECT COUNT(*) AS n FROM t WHERE x = 'a'", file)).isEqualTo("N,PROB\n0,0.25\n1,0.5\n2,0.25\n");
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

    @Test
    void saysWhatItsOwnOrderAndLimitDo() throws IOException {
        Path file = file("x,p\na,0.25\nb,0.5");
        assertThat(Outcome.of("query", "SELECT x FROM t ORDER BY x", file).err())
                .contains("sorted by probability");
        assertThat(Outcome.of("query", "SELECT x FROM t ORDER BY x LIMIT 1", file)
                        .err())
                .contains("give --limit N");
        Outcome sorted = Outcome.of("query", "SELECT x FROM t ORDER BY x, prob", file);
        assertThat(sorted.out()).containsSubsequence("a ", "b ");
        assertThat(sorted.err()).hasLineCount(1);
    }

    @Test
    void evidenceMayBeACondition() throws IOException {
        assertThat(csv(
                        "SELECT x FROM t",
                        file("x,p\na,0.25\nb,0.5"),
                        "--given=NOT EXISTS (SELECT 1 FROM t WHERE x = 'b')"))
                .isEqualTo("X,PROB\na,0.25\n");
    }

    @Test
    void aTableDropsTheNoiseOfAMeanAndNoOtherDigit() {
        String sql =
                "SELECT CAST(x AS DOUBLE) x FROM (VALUES '84.25999999999999', '3318.218890410959', '1000000000000001') t(x)";
        assertThat(Outcome.of("run", "-c", sql).out()).contains(" 84.26\n", "3318.218890410959", "1000000000000001");
    }
}
