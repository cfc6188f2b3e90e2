package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbabilityOptionTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static Outcome query(String sql, Object... args) {
        return Outcome.of(Stream.concat(Stream.of("query", "--format=csv", sql), Stream.of(args))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0.25                                         | 0.25
            25%                                          | 0.25
            1 / 4                                        | 0.25
            score / 1000                                 | 0.5
            t.score/1000                                 | 0.5
            t=score / 1000                               | 0.5
            value / 8                                    | 0.125
            COALESCE(gap, 1)                             | 1
            CASE WHEN kind = 'a/b' THEN 0.75 ELSE 0 END  | 0.75
            t=value                                      | 1
            1 + score * 1e-18                            | 1
            """)
    void takesConstantsAndExpressions(String option, String expected) throws IOException {
        Outcome outcome = query(
                "SELECT score / 1000 AS n FROM t",
                file("t.csv", "kind,score,value,gap\na/b,500,1,"),
                "--probability",
                option);
        assertThat(outcome.out()).as(outcome.err()).isEqualTo("N,PROB\n0," + expected + "\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            scor                          | no file has a column 'scor'; T has KIND, SCORE
            scor / 10                     | Column "SCOR" not found; T has KIND, SCORE
            score /                       | not valid SQL
            score / 100                   | line 3: --probability 'score / 100' is 5.0, which is not between 0 and 1
            NULLIF(score, 500) / 1000     | line 3: --probability 'NULLIF(score, 500) / 1000' is NULL
            1 / (500 - score)             | line 3: --probability '1 / (500 - score)' fails: Division by zero
            score / MAX(score) OVER ()    | no aggregate, window or subquery
            u=0.5                         | no file makes a table 'U'
            """)
    void namesTheCause(String option, String message) throws IOException {
        Outcome outcome =
                query("SELECT kind FROM t", file("t.csv", "kind,score\na,50\nb,500"), "--probability", option);
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err()).contains(message);
    }

    @Test
    void aConstantLeavesOtherFilesTheirOwn() throws IOException {
        Path own = file("a.csv", "x,p\n1,0.5");
        Path bare = file("b.csv", "x\n1");
        String join = "SELECT a.x FROM a JOIN b ON a.x = b.x";
        assertThat(query(join, own, bare, "--probability=0.25").out()).endsWith("1,0.125\n");
        assertThat(query(join, own, bare, "--probability=0.25", "--probability=a=0.25")
                        .out())
                .endsWith("1,0.0625\n");
        assertThat(query(join, own, bare, "--probability=0.25", "--certain=b").err())
                .contains("applies to no file");
    }

    @Test
    void theFilesOwnColumnPIsKept() {
        Outcome outcome = Outcome.withInput(
                "s,p,o\nann,knows,bob", "query", "--format=csv", "SELECT p_1 FROM stdin", "-", "--probability=0.5");
        assertThat(outcome.out()).isEqualTo("P_1,PROB\nknows,0.5\n");
    }

    @Test
    void aBadValueOnTheLastLineImportsNothing() throws IOException {
        Path database = folder.resolve("db");
        assertThat(Outcome.of(
                                "import",
                                "--db",
                                database,
                                file("a.csv", "n\n1"),
                                file("b.csv", "n\n1\n20"),
                                "--probability=n/10")
                        .status())
                .isEqualTo(1);
        assertThat(Outcome.of("run", "--db", database, "--format=csv", "-c", "SHOW TABLES")
                        .out())
                .hasLineCount(1);
    }
}
