package org.h2prob.internal.tools.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Readings;
import org.h2prob.internal.tools.text.BadFileException;
import org.h2prob.internal.tools.text.StoredBytes;
import org.h2prob.internal.tools.text.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CsvFileTest {
    private static final String PLAIN = """
            first name,code,seen,weight,p
            Zoë Müller,007,2024-03-15,1234.5,0.85
            "Smith, ""Ann\"\"",012,2024-01-02,-2.25,1
            """;
    private static final String SEMICOLONS = """
            First Name;Code;Seen;Weight;P
            Zoë Müller;007;15.03.2024;1.234,5;0,85
            "Smith, ""Ann\"\"";012;02.01.2024;-2,25;1
            """;
    private static final String READING = """
            FIRST_NAME VARCHAR, CODE VARCHAR, SEEN DATE, WEIGHT DOUBLE, P PROBABILITY
            [Zoë Müller, 007, 2024-03-15, 1234.5, 0.85]
            [Smith, "Ann", 012, 2024-01-02, -2.25, 1.0]""";

    private static String read(byte[] bytes, Hints hints) throws IOException, SQLException {
        return Readings.of("t.csv", bytes, hints);
    }

    private static String read(String text) throws IOException, SQLException {
        return read(text.getBytes(UTF_8), Hints.NONE);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }

    static Stream<String> spellings() {
        return Stream.of(
                PLAIN,
                SEMICOLONS,
                "\uFEFF" + PLAIN,
                SEMICOLONS.replace(';', '\t'),
                SEMICOLONS.replace(';', '|'),
                SEMICOLONS.replace(";", " ; ").replace("1.234", "1\u00A0234"),
                PLAIN.replace("\n\"Smith", "\n  \"Smith"),
                PLAIN.replace("\",012", "\"\t,012"),
                SEMICOLONS.replace(';', '|').replaceFirst("\n", "\n---+---+---+---+---\n"),
                SEMICOLONS
                        .replaceFirst("\n", "\n:--;---;---;--:;:-:\n")
                        .replace(';', '|')
                        .replaceAll("(?m)^.+$", "|$0|"),
                "sep=;\n" + SEMICOLONS,
                PLAIN.replace("\n", "\r\n").strip(),
                PLAIN.replace('\n', '\r'),
                PLAIN.replace("\n", "\n\n  \n"),
                PLAIN.replace("\n", ",\n") + ",,,,,\n",
                PLAIN.replaceAll("(?m)^", ","),
                "Sightings, \"spring 2024,,,\n".replace("\"", "") + ",,,,\n" + PLAIN,
                "\"Best\" sightings; a, b\n" + SEMICOLONS,
                "# Source: a, b, c, d, e\n" + PLAIN + "# end\n",
                "Who,,When,,\n" + PLAIN,
                "```csv\n" + PLAIN + "```",
                PLAIN.replace("0.85", "85%"),
                PLAIN.replace(",1\n", ",1.0000000000000002\n"),
                PLAIN.replace("1234.5", "\"$1,234.50\"").replace("-2.25", "-$2.25"),
                SEMICOLONS.replace("1.234,5", "1.234,50 €").replace("-2,25", "-2,25 €"),
                SEMICOLONS
                        .replace("First Name", "First_Name")
                        .replace("Zoë Müller", "\"Zoë Müller\"")
                        .replace(";", "  "),
                PLAIN.replace(",p\n", ",P (%)\n").replace("0.85", "85").replace(",1\n", ",100\n"),
                PLAIN.replace("1234.5", "\"1,234.50\"").replace("-2.25", "−225e-2"),
                PLAIN.replace("2024-03-15", "3/15/2024").replace("2024-01-02", "1/2/2024"),
                PLAIN.replace("2024-03-15", "15 MAR 2024").replace("2024-01-02", "2 January 2024"),
                PLAIN.replace("ë ", "e\u0308\u00A0"));
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void everySpellingReadsTheSame(String text) throws Exception {
        assertThat(read(text)).isEqualTo(READING);
    }

    @ParameterizedTest
    @CsvSource({"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void everyEncodingReadsTheSame(Charset charset) throws Exception {
        assertThat(read(PLAIN.getBytes(charset), Hints.NONE)).isEqualTo(READING);
        assertThat(read(gzip(PLAIN.getBytes(charset)), Hints.NONE)).isEqualTo(READING);
    }

    @ParameterizedTest
    @CsvSource({"São João", "Conceição à l’été", "Jyväskylä määrä", "Größe 5 m² – 12 €", "¿É? «Ñandú»", "ÞÓRÐUR"})
    void westernTextIsWindows1252(String name) throws Exception {
        assertThat(read(("a,p\n" + name + ",1").getBytes("windows-1252"), Hints.NONE))
                .contains(name);
    }

    @ParameterizedTest
    @CsvSource({"windows-1251,Иван", "windows-1251,Ян", "GBK,北京", "Shift_JIS,サトウ", "EUC-KR,서울", "windows-1250,Wałęsa"})
    void otherCodePagesMustBeDeclared(Charset charset, String name) throws Exception {
        byte[] bytes = ("a,p\n" + name + ",1").getBytes(charset);
        assertThatThrownBy(() -> read(bytes, Hints.NONE)).hasMessageContainingAll("line 2", "--encoding");
        assertThat(new TextFile(new StoredBytes.InMemory("t", bytes), charset).read())
                .contains(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 -20 0                                   | BIGINT       | 1 -20 0
            007 12                                    | VARCHAR      | 007 12
            +4930123 12                               | VARCHAR      | +4930123 12
            12E3 45                                   | VARCHAR      | 12E3 45
            12E3 4.5                                  | DOUBLE       | 12000.0 4.5
            1234567890123456789012 1                  | VARCHAR      | 1234567890123456789012 1
            0.12345678901234567891 1                  | DECFLOAT     | 0.12345678901234567891 1
            192.168.100.200 10.100.100.100            | VARCHAR      | 192.168.100.200 10.100.100.100
            1,200 3                                   | BIGINT       | 1200 3
            (1.5) 2.5- 3                              | DOUBLE       | -1.5 -2.5 3.0
            5% 12.5%                                  | DOUBLE       | 0.05 0.125
            5% 12                                     | VARCHAR      | 5% 12
            $1,250.50 -$3 ($4)                        | DOUBLE       | 1250.5 -3.0 -4.0
            5€ 12                                     | BIGINT       | 5 12
            $5 €12                                    | VARCHAR      | $5 €12
            EUR1 EUR2                                 | VARCHAR      | EUR1 EUR2
            inf 3 -Infinity                           | DOUBLE       | Infinity 3.0 -Infinity
            inf 0.12345678901234567                   | DECFLOAT     | Infinity 0.12345678901234567
            INF inf                                   | VARCHAR      | INF inf
            n/a 3                                     | BIGINT       | null 3
            NA DE                                     | VARCHAR      | NA DE
            TRUE false                                | BOOLEAN      | true false
            2024-02-30 2024-01-01                     | VARCHAR      | 2024-02-30 2024-01-01
            2024-01-01T10:00 2024-01-01T10:00:05.25   | TIMESTAMP(9) | 2024-01-01T10:00 2024-01-01T10:00:05.250
            2024-01-01T10:00Z 2024-01-01T10:00        | VARCHAR      | 2024-01-01T10:00Z 2024-01-01T10:00
            """)
    void typesHarmNoValue(String cells, String type, String values) throws Exception {
        assertThat(read("x\tp\n" + cells.replace(" ", "\t0.5\n") + "\t0.5"))
                .isEqualTo("X " + type + ", P PROBABILITY\n[" + values.replace(" ", ", 0.5]\n[") + ", 0.5]");
    }

    @Test
    void findsTheHeaderOfUnusualTables() throws Exception {
        assertThat(read("p\n0,5\n")).isEqualTo("P PROBABILITY\n[0.5]");
        assertThat(read("Birds, spring\nbird,p\nwren,1")).isEqualTo("BIRD VARCHAR, P PROBABILITY\n[wren, 1.0]");
        assertThat(read(",a\n0,x\n1,y")).isEqualTo("COLUMN1 BIGINT, A VARCHAR\n[0, x]\n[1, y]");
        assertThat(read("name,grade\nAnn,P\nBob,F")).startsWith("NAME VARCHAR, GRADE VARCHAR\n[Ann, P]");
        assertThat(read("name,2023,2024\nAnn,1,\n"))
                .isEqualTo("NAME VARCHAR, 2023 BIGINT, 2024 VARCHAR\n[Ann, 1, null]");
        assertThat(read("firm,n\nShell,1\nBP,2\nTotal,7")).endsWith("[Total, 7]");
        assertThat(read("ids,p\n\"1,2\",0.5")).isEqualTo("IDS VARCHAR, P PROBABILITY\n[1,2, 0.5]");
        assertThat(read("a;b\nx;1,5\ny;2,5")).isEqualTo("A VARCHAR, B DOUBLE\n[x, 1.5]\n[y, 2.5]");
        assertThat(read("a;b\nx, y;z\nu, v;w")).startsWith("A VARCHAR, B VARCHAR\n[x, y, z]");
        assertThat(read("Who,,Size\na,b,c\nx,y,1")).isEqualTo("A VARCHAR, B VARCHAR, C BIGINT\n[x, y, 1]");
        assertThat(read("a,b\nNA,NA\n1,2\n3,4")).startsWith("A BIGINT, B BIGINT\n[null, null]");
        assertThat(read("a,p")).isEqualTo("A VARCHAR, P PROBABILITY");
    }

    @Test
    void readsEdgeLists() throws Exception {
        String edges = "A BIGINT, B BIGINT\n[0, 1]\n[0, 2]";
        assertThat(read("a b\n0 1\n  0\t 2 \n# end")).isEqualTo(edges);
        assertThat(read("# Directed graph\n# A\tB\n0\t1\n0\t2")).isEqualTo(edges);
        assertThat(read("# a b\n0 1\n0 2")).isEqualTo(edges);
        assertThat(read("\"a\" \"b\"\n\"New York\" \"Rome\"")).isEqualTo("A VARCHAR, B VARCHAR\n[New York, Rome]");
        assertThat(read("\"a\" \"p\"\n\"1\" \"x\" 0.5\n\"2\" \"y\" 1"))
                .isEqualTo("COLUMN1 BIGINT, A VARCHAR, P PROBABILITY\n[1, x, 0.5]\n[2, y, 1.0]");
        assertThatThrownBy(() -> read("% sym\n0 1\n0 2")).hasMessageContaining("--columns a,b");
        assertThat(read("Full name\nAnn Lee\nBob Ray")).isEqualTo("FULL_NAME VARCHAR\n[Ann Lee]\n[Bob Ray]");
        for (String text : List.of(
                "0,1\n0,2",
                "0 1\n0  2",
                "0\t1\n0\t2",
                "% sym\n% 2 3\n0 1\n0 2",
                "#from;to\n0;1\n0;2",
                "A,b\n0,1\n0,2",
                "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n0 1\n0 2")) {
            assertThat(withColumns(text, "a,b")).as(text).isEqualTo(edges);
        }
        assertThat(withColumns("sep=;\n0;1\n0;2", "a,b")).isEqualTo(edges);
        assertThat(withColumns("#java,#sql\n#c,#go", "t=a,b")).endsWith("\n[#java, #sql]\n[#c, #go]");
        assertThat(withColumns("Ann Lee\nBob Ray", "a")).endsWith("\n[Ann Lee]\n[Bob Ray]");
        assertThatThrownBy(() -> withColumns("from,to\n0,1\n0,2", "a,b")).hasMessageContaining("give --skip 1");
        assertThatThrownBy(() -> withColumns("0,1,2\n0,2,2", "a,b")).hasMessageContaining("names 2, but the row has 3");
        assertThatThrownBy(() -> withColumns("0,1\n0,2", "a")).hasMessageContaining("names 1, but the row has 2");
    }

    private static String withColumns(String text, String columns) throws IOException, SQLException {
        return read(
                text.getBytes(UTF_8),
                new Hints(null, null, null, null, List.of(columns), List.of(), List.of(), List.of(), List.of(), false));
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments("", "t.csv: the file has no header"),
                arguments("a,p\n\"x\ny\",1\n\nz,high", "t.csv, line 5, column P: 'high' is not a probability"),
                arguments("a,p\nx,85", "line 2, column P: '85' is not between 0 and 1; percentages need a % sign"),
                arguments("a,p\nx,", "line 2, column P: an empty cell is not"),
                arguments("a,p\nx,NaN", "'NaN' is not a probability"),
                arguments("a,p\nx,1e-400", "too small"),
                arguments("a,p\nx,0,5\ny,0,7", "line 2: 3 cells, but the header names 2"),
                arguments("a,b,p\nx,y,1\nx,1", "line 3: only 2 of"),
                arguments("a,p\nx,1\n\"y,1\nz,1", "line 3: a quoted value is not closed"),
                arguments("a,p,Confidence\nx,1,1", "P or CONFIDENCE; say which with --probability"),
                arguments("a,A,p\nx,y,1", "two columns are named A"),
                arguments("x,0.5\ny,0.2", "line 1: expected the names"),
                arguments("a;b,c\nx;y,z", "--separator"),
                arguments("a;n\nx;1.234", "line 2, column N: '1.234' could be a fraction"),
                arguments("d,p\n01/02/2024,1", "--dates dmy"),
                arguments("a,p\nx,0.1\ny,0.2\nTotal,0.3", "line 4: this is a row of totals"),
                arguments("a,b\nx,y\na,b\nz,w", "line 3: the header is repeated"),
                arguments("a,b,c\n,kg,-\nx,1,2\ny,3,4", "line 2: this looks like a row of units"),
                arguments("a,p\nx,1.00001", "is not between 0 and 1"),
                arguments("a,p\nx,-1e-7", "is not between 0 and 1"),
                arguments("a,p\nx,850", "give --probability 'P / 1000'"),
                arguments("a,p\nx,0.5\ny,", "give --probability 'COALESCE(P, 1)'"),
                arguments("0 1\n0 2", "--columns a,b,"),
                arguments("a,p\n\"x\"y,1", "line 2: a quoted value is not closed"),
                arguments("SQLite format 3\0", "this is an SQLite database"),
                arguments("BZh91AY&SY", "compressed with bzip2; unpack it"),
                arguments("<!DOCTYPE html>\n<p>Not found", "a web page"),
                arguments("c comment\np cnf 1 1\n1 0", "h2prob count"),
                arguments("PK\3\4", "save the sheet as CSV"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void namesTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadFileException.class)
                .hasMessageContaining(message);
    }

    @Property(seed = "1", tries = 1500)
    void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<String> texts = spellings().toList();
        byte[] bytes = texts.get(random.nextInt(texts.size())).getBytes(random.nextInt(8) == 0 ? "UTF-16" : "UTF-8");
        bytes = random.nextInt(8) == 0 ? gzip(bytes) : bytes;
        byte[] telling = "\",;\t\n\r.%e-09#".getBytes(UTF_8);
        for (int damage = random.nextInt(4); damage >= 0; damage--) {
            bytes[random.nextInt(bytes.length)] =
                    random.nextBoolean() ? telling[random.nextInt(telling.length)] : (byte) random.nextInt(256);
        }
        try {
            assertThat(read(
                            random.nextInt(5) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes,
                            Hints.NONE))
                    .isNotEmpty();
        } catch (BadFileException e) {
            assertThat(e).hasMessageStartingWith("t.csv");
        }
    }

    @Property(seed = "2", tries = 300)
    void quotedTextComesBackAsItWas(
            @ForAll @Size(min = 1, max = 5)
                    List<@Chars({'"', ',', ';', '\t', '\n', '\'', '=', '<', '1', '#'}) String> cells)
            throws Exception {
        StringBuilder text = new StringBuilder("a,p\n");
        StringBuilder expected = new StringBuilder("A VARCHAR, P PROBABILITY");
        for (String cell : cells) {
            text.append("\"x" + cell.replace("\"", "\"\"") + "x\",0.5\n");
            expected.append("\n[x" + cell + "x, 0.5]");
        }
        assertThat(read(text.toString())).isEqualTo(expected.toString());
    }
}
