package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.h2prob.internal.tools.output.Cells;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
    private static final String AWKWARD =
            "SELECT '=1+1' AS \"=a\", '</script>\"\\' AS b, -2 AS c, '-3' AS d, NULL AS e, 0.1e0::DOUBLE AS b";

    @TempDir
    Path folder;

    @Test
    void alignsWideLettersAndDecimalPoints() {
        assertThat(Outcome.of(
                        "run", "-c", "SELECT * FROM (VALUES ('東京', 1 / 3e0::DOUBLE), ('a', 12.5::DOUBLE)) t(x, y)"))
                .isEqualTo(new Outcome(0, """
                        X    |             Y
                        -----+--------------
                        東京 |  0.3333333333
                        a    | 12.5
                        """, ""));
    }

    @Test
    void neverRoundsToCertainty() {
        assertThat(Cells.rounded(1 - 1e-12)).isEqualTo("0.999999999999");
        assertThat(Cells.rounded(0.1 + 0.2)).isEqualTo("0.3");
        assertThat(Cells.rounded(Math.nextDown(0.45005983775))).isEqualTo("0.4500598378");
        assertThat(Cells.rounded(1e-300)).isEqualTo("1E-300");
    }

    @Test
    void textStaysText() {
        assertThat(Outcome.of("run", "--format", "csv", "-c", AWKWARD).out())
                .isEqualTo("'=a,B,C,D,E,B\n'=1+1,\"</script>\"\"\\\",-2,-3,,0.1\n");
        assertThat(Outcome.of("run", "--format", "csv", "--raw", "-c", AWKWARD).out())
                .startsWith("=a,B,C,D,E,B\n=1+1,");
        assertThat(Outcome.of("run", "--format", "json", "-c", AWKWARD).out()).isEqualTo("""
                [
                  {"=a": "=1+1", "B": "\\u003c/script>\\"\\\\", "C": -2, "D": "-3", "E": null, "B_1": 0.1}
                ]
                """);
        assertThat(Outcome.of("run", "-c", "SELECT CHAR(27) || '[2J' AS x").out())
                .endsWith("\\x1b[2J\n");
    }

    @Test
    void stopsAtTheFirstErrorAndNamesItsLine() throws IOException {
        Path script = folder.resolve("a.sql");
        Files.writeString(
                script, "SELECT 'é' AS a;\r\n-- why\r\nSELECT * FROM nope; SELECT 2", StandardCharsets.UTF_16);
        Outcome outcome = Outcome.of("run", script);
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).isEqualTo("A\n-\né\n");
        assertThat(outcome.err())
                .startsWith("h2prob: " + script + ", line 3: Table \"NOPE\" not found")
                .hasLineCount(1);
    }

    @Test
    void keepsADatabaseOnDisk() {
        Outcome.withInput("CREATE TABLE t(p PROBABILITY) AS SELECT 0.5", "run", "--db", folder.resolve("d"));
        assertThat(Outcome.of("run", "--db", folder.resolve("d.mv.db"), "-c", "TABLE t"))
                .isEqualTo(new Outcome(0, "  P\n---\n0.5\n", ""));
    }

    @Test
    void tellsWrongCallsFromFailures() {
        assertThat(Outcome.of().status()).isEqualTo(2);
        assertThat(Outcome.of("run", "--format", "xml").status()).isEqualTo(2);
        assertThat(Outcome.of("run", "--db", "a", "--url", "jdbc:h2:mem:").status())
                .isEqualTo(2);
        assertThat(Outcome.of("run", "-c", "SELECT '\uFFFD'").err()).contains("locale");
        assertThat(Outcome.of("run", "missing.sql"))
                .isEqualTo(new Outcome(1, "", "h2prob: missing.sql: no such file or folder\n"));
    }
}
