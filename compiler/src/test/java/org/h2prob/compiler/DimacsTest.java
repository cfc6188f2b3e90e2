package org.h2prob.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
            p sat 3;                                   1: expected 'cnf' or 'wcnf', found 'sat'
            p cnf 2000000000 1|1 0;                    1: expected a number of variables from 0 to 536870911
            p cnf 2 1|p cnf 2 1;                       2: a second header
            p cnf 2 1|1 3 0;                           2: expected a literal from -2 to 2, found '3'
            p cnf 2 1|1 x 0;                           2: expected a literal, found 'x'
            p cnf 2 2|1 0||;                           2: the header declares 2 clauses, but the file ends after 1
            p cnf 2 1|1 0|2 0;                         3: the header declares 1 clauses, but there are more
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
            p cnf 2 0|c p weight 1 -0.5 0;             2: negative weights are not supported
            p cnf 2 0|c p weight 1 3 0;                2: a weight above 1 needs
            p cnf 2 0|c p weight 1 1e-999999999 0;     2: the weight '1e-999999999' is outside the range
            p cnf 2 0|c weights 1 2 3;                 2: expected 4 weights
            p cnf 2 0|c p show 3 0;                    2: expected a variable from 1 to 2
            """)
    void namesTheFileLineAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(FormatException.class)
                .hasMessageStartingWith("f.cnf:" + message);
    }

    @Test
    void aHugeHeaderTakesNoMemory() throws IOException {
        Cnf cnf = read("p cnf 500000000 1|w 499999999 0.5|1 500000000 0").cnf();
        try (Budget budget = small()) {
            assertThat(KnowledgeCompiler.compile(cnf, budget).circuit().variableCount())
                    .isEqualTo(500_000_000);
        }
        assertThatThrownBy(() -> read("p cnf 1 2000000000|1 0")).hasMessageContaining("ends after 1");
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
