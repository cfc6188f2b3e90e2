package org.h2prob.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DimacsTest {
    private static final String PLAIN = "p cnf 4 2\n1 -2 0\n2 3 0\n";
    private static final String CLAUSES = "4 variables: [1, -2] [2, 3]";

    private static Budget small() {
        return Budget.of(1 << 20, 1, () -> {});
    }

    private static Dimacs read(byte[] bytes) throws IOException {
        try (Budget budget = small()) {
            return Dimacs.read("f.cnf", new ByteArrayInputStream(bytes), budget);
        }
    }

    /** A bar stands for a line end. */
    private static Dimacs read(String text) throws IOException {
        return read(text.replace('|', '\n').getBytes(UTF_8));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c a comment|cc another||p  cnf\t4 2 |1 -2 0|c between|2 3 0",
                "p cnf 4 2\r\n1 -2 0\r\n2 3 0\r\n%\r\n0\r\n",
                "p cnf 4 2\r1 -2 0\r2 3 0\r",
                "p cnf 4 2|1|-2 0 2|3|0|",
                "P CNF 4 2|-2 1 1 0 c why|+2 3|",
                "c weights are not given|c p is for problem|p cnf 4 2|1 -2 0|2 3 0|\u001a"
            })
    void readsClausesHoweverTheyAreLaidOut(String text) throws IOException {
        assertThat(read(text).cnf()).hasToString(CLAUSES);
        assertThat(read(text).isWeighted()).isFalse();
    }

    @Test
    void readsEveryEncoding() throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            assertThat(read(PLAIN.getBytes(Charset.forName(charset))).cnf()).hasToString(CLAUSES);
            assertThat(read(("\uFEFF" + PLAIN).getBytes(Charset.forName(charset)))
                            .cnf())
                    .hasToString(CLAUSES);
        }
        assertThat(read(("c é\n" + PLAIN).getBytes(Charset.forName("windows-1252")))
                        .cnf())
                .hasToString(CLAUSES);
        assertThat(read(gzip(PLAIN)).cnf()).hasToString(CLAUSES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            p cnf 3 0|c p weight 1 0.3 0|c p weight -1 2 0|c p weight -2 1/4 0; [0.3, 0.75, 1.0]; [2.0, 0.25, 1.0]
            p wcnf 3 0|w 1 0.3 0|w -1 2 0|w 2 0.25;                            [0.3, 0.25, 1.0]; [2.0, 1.0, 1.0]
            p cnf 3 0|w 1 0.3|w -1 2;                                          [0.3, 1.0, 1.0];  [2.0, 1.0, 1.0]
            p cnf 3 0|w 1 0.3|w 2 -1;                                          [0.3, 1.0, 0.5];  [0.7, 1.0, 0.5]
            p cnf 1 0|w 1 0.99999999999999999999;                              [1.0];            [1.0E-20]
            c weights 1 1.1 2e0 2.2|p cnf 2 0;                                 [1.0, 2.0];       [1.1, 2.2]
            """)
    void readsEachFormOfWeights(String text, String present, String absent) throws IOException {
        assertThat(Arrays.toString(read(text).weights(true, small()))).isEqualTo(present);
        assertThat(Arrays.toString(read(text).weights(false, small()))).isEqualTo(absent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            "";                                        1: the header 'p cnf VARIABLES CLAUSES' is missing
            c x||1 2 0;                                3: expected the header
            p sat 3;                                   1: expected 'cnf', 'wcnf' or 'pcnf', found 'sat'
            p cnf 2000000000 1|1 0;                    1: expected a number of variables from 0 to 536870911
            p cnf 2 1|p cnf 2 1;                       2: a second header
            p cnf 2 1|1 3 0;                           2: expected a literal from -2 to 2, found '3'
            p cnf 2 1|1 x 0;                           2: expected a literal, found 'x'
            p cnf 2 1|1 2;                             2: the last clause does not end with 0
            p wcnf 2 1 10|10 1 0;                      1: a header with a top weight is for MaxSAT
            p wcnf 2 1|2 1 0;                          1: 'p wcnf' with no weights of literals is for MaxSAT
            p cnf 2 0|w 3 0.5;                         2: a weight for variable 3, but there are only 2
            p cnf 2 0|w 1 1.5;                         2: a weight in Cachet's form must be from 0 to 1
            p cnf 2 0|w 1 0,5;                         2: expected a weight such as
            p cnf 2 0|w 1 0.5 0;                       2: the weight of the opposite literal is ambiguous
            p cnf 2 0|w -1 0.5;                        2: the opposite literal has no weight
            p cnf 2 0|w 1 0.5|w 1 0.6;                 3: this literal has another weight on line 2
            p cnf 2 0|w 1 0.5|c p weight 2 0.5 0;      3: this weight is in another form
            p cnf 2 0|c p weight 1 1e-999999999 0;     2: the weight '1e-999999999' is outside the range
            p cnf 2 0|c weights 1 2 3;                 2: expected 4 weights
            c p show 3 0|p cnf 2 0;                    1: expected a variable from 1 to 2
            p cnf 2 1|1 0|0;                           3: a 0 with no literal follows
            p cnf 2 1 x;                               1: expected the end of the line
            p cnf 2 0|c p show 3 0;                    2: expected a variable from 1 to 2
            """)
    void namesTheFileLineAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith("f.cnf:" + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            p cnf 4 3|1 -2 0|2 3 0;                     1: the header declares 3 clauses, but the file has 2, so it may
            p cnf 4 1|1 -2 0|2 3 0;                     1: the header declares 1 clauses, but the file has 2, and all
            c ind 1 0|c ind 2 0|p cnf 4 2|1 -2 0|2 3 0; 1: 'c ind' is ignored
            p cnf 4 2|c t pmc|1 -2 0|2 3 0;             2: a projection is announced
            p cnf 4 2|1 -2 0|2 3 0|c p weight 1 3 0;    4: where one literal has a weight outside 0 to 1
            """)
    void readsWhatIsDoubtfulWithOneWarning(String text, String warning) throws IOException {
        Dimacs file = read(text);
        assertThat(file.cnf()).hasToString(CLAUSES);
        assertThat(file.shownVariables()).isEmpty();
        assertThat(file.weight(0, false)).isOne();
        assertThat(file.warnings()).singleElement().asString().startsWith("f.cnf:" + warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "c p show 3 0|c ind 2 0|p cnf 4 0|c p show 1 0",
                "c t pmc|p cnf 4 0 2|c p show 1 3 0",
                "p pcnf 4 0 2|vp 3 1 0",
                "p wpcnf 4 0|w 1 2 0|vp 1 3 0"
            })
    void readsEachFormOfProjection(String text) throws IOException {
        assertThat(read(text).shownVariables().orElseThrow()).containsExactly(0, 2);
        assertThat(read(text).warnings()).isEmpty();
    }

    /** Some variables have weights that nearly or wholly cancel. */
    @Property(tries = 200, seed = "20")
    void negativeWeightsAreSummedToSixteenDigits(@ForAll Random random) {
        Cnf cnf = Formulas.random(random);
        int n = cnf.variableCount();
        BigDecimal[] present = new BigDecimal[n];
        BigDecimal[] absent = new BigDecimal[n];
        Arrays.setAll(present, v -> BigDecimal.valueOf(random.nextLong(), random.nextInt(30)));
        Arrays.setAll(
                absent,
                v -> BigDecimal.valueOf(random.nextInt(4), random.nextInt(90)).subtract(present[v]));
        Budget budget = Budget.standard();
        Ddnnf circuit = KnowledgeCompiler.compile(cnf, budget).circuit();
        BigDecimal exact = circuit.models(budget)
                .map(model -> IntStream.range(0, n)
                        .mapToObj(v -> Arrays.binarySearch(model, v) >= 0 ? present[v] : absent[v])
                        .reduce(BigDecimal.ONE, BigDecimal::multiply))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(circuit.weightedCount(present, absent, budget)
                        .subtract(exact)
                        .abs())
                .isLessThanOrEqualTo(exact.abs().scaleByPowerOfTen(-15));
    }

    @Test
    void noDigitOfAWeightIsLostUnnoticed() throws IOException {
        StringBuilder written = new StringBuilder();
        read("p cnf 1 0|c p weight 1 1.00000000000000000001 0|c p weight -1 -1 0")
                .write(written);
        assertThat(written).endsWith("c p weight 1 1.00000000000000000001 0\nc p weight -1 -1.0 0\n");

        assertThatThrownBy(() -> read("p cnf 1 0|w 1 0." + "9".repeat(400)))
                .hasMessageContaining("1 - w, is outside the range");

        assertThat(read("p cnf 1 0|c p weight 1 1/3 0|c p weight -1 -1 0").warnings())
                .singleElement()
                .asString()
                .startsWith("f.cnf:2: fractions are rounded");
        assertThat(read("p cnf 1 0|c p weight 1 1/4 0|c p weight -1 -1 0").warnings())
                .isEmpty();
        assertThat(read("p cnf 2 0|w 1 1/3|w 2 -1").warnings()).isEmpty();
    }

    @Test
    void aHugeHeaderTakesNoMemory() throws IOException {
        Cnf cnf = read("p cnf 500000000 1|w 499999999 0.5|1 500000000 0").cnf();
        try (Budget budget = small()) {
            assertThat(KnowledgeCompiler.compile(cnf, budget).circuit().variableCount())
                    .isEqualTo(500_000_000);
        }
        assertThat(read("p cnf 1 2000000000|1 0").cnf().clauseCount()).isOne();
    }

    @Property(tries = 100, seed = "18")
    void readsWhatItWrites(@ForAll Random random) throws IOException {
        Cnf cnf = Formulas.random(random);
        double[] present = random.doubles(cnf.variableCount()).toArray();
        double[] absent = random.doubles(cnf.variableCount(), 0, 1e30).toArray();
        StringBuilder text = new StringBuilder();
        Dimacs.of(cnf, present, absent).write(text);
        Dimacs again = read(text.toString());
        assertThat(again.cnf()).hasToString(cnf.toString());
        assertThat(again.weights(true, small())).isEqualTo(present);
        assertThat(again.weights(false, small())).isEqualTo(absent);
    }

    @Property(tries = 3000, seed = "19")
    void damagedInputIsReadOrRefusedWithItsLine(@ForAll Random random) throws IOException {
        String text = PLAIN
                + List.of("c p weight 1 1/3 0\nc p show 1 2 0\n", "w 1 0.25\nw 2 -1\n", "c weights 1 2 3 4 5 6 7 8e1\n")
                        .get(random.nextInt(3));
        byte[] bytes = random.nextInt(5) == 0 ? gzip(text) : text.getBytes(UTF_8);
        String likely = "0123456789 \n-/.ecpw%";
        for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
            bytes[random.nextInt(bytes.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : likely.charAt(random.nextInt(likely.length())));
        }
        try {
            Dimacs dimacs =
                    read(Arrays.copyOf(bytes, random.nextInt(4) == 0 ? random.nextInt(bytes.length) : bytes.length));
            StringBuilder written = new StringBuilder();
            dimacs.write(written);
            assertThat(read(written.toString()).cnf()).hasToString(dimacs.cnf().toString());
        } catch (FormatException refusal) {
            assertThat(refusal.getMessage()).matches("f\\.cnf:[1-9][0-9]*: \\P{C}+");
        }
    }
}
