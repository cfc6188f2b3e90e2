package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountAndCompileTest {
    /** A path of three variables has 5 vertex covers, and two more variables are in no clause. */
    private static final String PATH = "p cnf 5 2\n1 2 0\n2 3 0\n";

    private static final String TRIANGLE = "p cnf 3 3\n1 2 0\n2 3 0\n1 3 0\n";

    @TempDir
    Path folder;

    private static void assertCounts(Outcome outcome, String count) {
        assertThat(outcome.err()).isEmpty();
        assertThat(outcome.out()).isEqualToIgnoringNewLines("c s exact " + count);
        assertThat(outcome.status()).isZero();
    }

    private static void assertFails(Outcome outcome, int status, String cause) {
        assertThat(outcome.err()).contains(cause);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"auto", "beta-acyclic", "disjoint-branches", "ps-width", "top-down", "treewidth", "obdd", "SDD"})
    void everyMethodAndFormatKeepsTheCount(String method) {
        assertCounts(Outcome.withInput(PATH, "count", "--method", method, "-"), "arb int 20");
        for (String format : List.of("c2d", "d4")) {
            Outcome compiled = Outcome.withInput(PATH, "compile", "--method", method, "--format", format, "-");
            assertThat(compiled.err()).contains("d-DNNF of size", "over 5 variables");
            assertCounts(Outcome.withInput(compiled.out(), "count", "--variables", 5, "-"), "arb int 20");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            p cnf 0 0;                                                  arb int 1
            p cnf 1 2|1 0|-1 0;                                         arb int 0
            p cnf 70 0;                                                 arb int 1180591620717411303424
            p cnf 2 1|w 1 0.25|1 2 0;                                   double prec-sci 6.25000000000000e-01
            p cnf 1 2|w 1 0.25|1 0|-1 0;                                double prec-sci 0.00000000000000e+00
            p cnf 2 2|c weights 1e-300 1 1e-300 1|1 0|2 0;              double prec-sci 1.00000000000000e-600
            p cnf 4 2|c p show 1 3 0|1 2 0|-2 3 0;                      arb int 3
            p cnf 3 2|c p show 1 3 0|c weights 2 3 9 9 5 7|1 2 0|-2 3 0; double prec-sci 3.90000000000000e+01
            nnf 3 2 2|L 1|L 2|O 0 2 0 1;                                arb int 3
            nnf 4 4 2|L 1|L 2|O 0 2 0 1|A 2 0 2;                        arb int 2
            """)
    void counts(String text, String count) {
        assertCounts(Outcome.withInput(text.replace('|', '\n'), "count", "-"), count);
    }

    @Test
    void warnsThatAFileOfD4MayHaveMoreVariables() {
        String secondIsTrue = "o 1 0\nt 2 0\n1 2 2 0\n";
        assertThat(Outcome.withInput(secondIsTrue, "count", "-").err()).contains("taking 2", "--variables");
        assertCounts(Outcome.withInput(secondIsTrue, "count", "--variables", 4, "-"), "arb int 8");
    }

    @Test
    void anSddComesBackTheSameFromItsOwnVtree() throws IOException {
        Path sdd = folder.resolve("path.sdd");
        Path vtree = folder.resolve("path.vtree");
        assertThat(Outcome.withInput(PATH, "compile", "-o", sdd, "--write-vtree", vtree, "-")
                        .status())
                .isZero();
        assertCounts(Outcome.of("count", sdd), "arb int 20");
        assertThat(Outcome.of("compile", "--format", "sdd", "--vtree", vtree, sdd)
                        .out())
                .isEqualTo(Files.readString(sdd));
        Outcome dnnf = Outcome.withInput(PATH, "compile", "--method", "cv-width", "--vtree", vtree, "-");
        assertThat(dnnf.err()).startsWith("structured DNNF");
        assertCounts(Outcome.withInput(dnnf.out(), "count", "-"), "arb int 20");
        assertCounts(
                Outcome.withInput(Outcome.of("compile", "--format", "cnf", sdd).out(), "count", "-"), "arb int 20");
    }

    @Test
    void aFormulaOfNoVariablesKeepsItsOneModelAsAnSdd() {
        Path sdd = folder.resolve("true.sdd");
        Path vtree = folder.resolve("true.vtree");
        Outcome.withInput("p cnf 0 0\n", "compile", "-o", sdd, "--write-vtree", vtree, "-");
        assertCounts(Outcome.of("count", "--variables", 1, sdd), "arb int 1");
        assertThat(Outcome.withInput("p cnf 0 0\n", "compile", "--vtree", vtree, "-")
                        .err())
                .contains("past the formula's 0, and each doubles the count");
    }

    @Test
    void compilesAlongADecompositionFromElsewhere() throws IOException {
        String graph = Outcome.withInput(PATH, "compile", "--format", "gr", "-").out();
        Path td = Files.writeString(
                folder.resolve("path.td"),
                Outcome.withInput(graph, "decompose", "-").out());
        assertCounts(Outcome.withInput(PATH, "count", "--td", td, "-"), "arb int 20");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--td", td, "-"), 1, "vertices");
    }

    @Test
    void saysWhyItCannot() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.cnf"), "p cnf 2 1\n1 3 0\n");
        assertFails(Outcome.of("count", bad), 1, bad + ":2: expected a literal from -2 to 2, found '3'");
        assertFails(Outcome.of("count", folder), 1, "is a folder");
        assertFails(Outcome.of("count", folder.resolve("none")), 1, "no such file");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--method", "beta-acyclic", "-"), 1, "nest point");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--variables", 4, "-"), 1, "has 3 variables, not 4");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--timeout", "1e-9", "-"), 1, "gave up");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--method", "cv-width", "-"), 2, "not deterministic");
        assertFails(Outcome.withInput(TRIANGLE, "count", "--method", "magic", "-"), 2, "beta-acyclic");
        assertFails(
                Outcome.withInput(TRIANGLE, "compile", "--method", "top-down", "--format", "sdd", "-"), 1, "no vtree");
    }

    @Test
    void aFailedCompilationLeavesTheOutputAlone() throws IOException {
        Path output = Files.writeString(folder.resolve("old.nnf"), "old");
        assertFails(
                Outcome.withInput(TRIANGLE, "compile", "--method", "beta-acyclic", "-o", output, "-"), 1, "nest point");
        assertThat(output).hasContent("old");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            p cnf 3 1|1 2 0;                         SATISFIABLE;   mc;   log10-estimate 0.778151250383644; arb int 6
            p cnf 1 2|1 0|-1 0;                      UNSATISFIABLE; mc;   log10-estimate -inf; arb int 0
            c p show 0|p cnf 2 1|1 2 0;              SATISFIABLE;   pmc;  log10-estimate 0; arb int 1
            p cnf 1 0|c weights 0.1 -0.1;            SATISFIABLE;   wmc;  log10-estimate -inf; double prec-sci 0.00000000000000e+00
            p cnf 2 0|vp 1 0|c weights 2 -102 -5 7;  SATISFIABLE;   pwmc; neglog10-estimate 2; double prec-sci -1.00000000000000e+02
            """)
    void printsTheLinesOfTheCompetition(String file, String status, String type, String log, String count) {
        assertThat(Outcome.withInput(file.replace('|', '\n'), "count", "--competition", "-")
                        .out()
                        .lines())
                .containsExactly("s " + status, "c s type " + type, "c s " + log, "c s exact " + count);
    }

    @Test
    void aWrongNumberOfClausesIsAWarning() {
        Outcome outcome = Outcome.withInput("p cnf 2 1\n1 2 0\n-1 -2 0\n", "count", "-");
        assertThat(outcome.out()).isEqualToIgnoringNewLines("c s exact arb int 2");
        assertThat(outcome.err()).startsWith("warning: standard input:1: the header declares 1 clauses");
        assertThat(outcome.status()).isZero();
    }

    @Test
    void aCompetitorThatGivesUpSaysSo() {
        Outcome outcome = Outcome.withInput(PATH, "count", "--competition", "--timeout", "1e-9", "-");
        assertThat(outcome.out()).isEqualToIgnoringNewLines("s UNKNOWN");
        assertThat(outcome.status()).isNotZero();
    }
}
