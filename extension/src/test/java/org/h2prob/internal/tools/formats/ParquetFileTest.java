package org.h2prob.internal.tools.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Readings;
import org.h2prob.internal.tools.text.BadFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files hold made-up rows, written by PyArrow. Those named after a codec have the same three, in two row groups. */
class ParquetFileTest {
    private static byte[] file(String name) throws IOException {
        try (InputStream in = ParquetFileTest.class.getResourceAsStream(name + ".parquet")) {
            return in.readAllBytes();
        }
    }

    private static String read(byte[] bytes) throws IOException, SQLException {
        return Readings.of("t.parquet", bytes, Hints.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "snappy", "gzip", "zstd", "lz4"})
    void everyCodecReadsTheSame(String codec) throws Exception {
        assertThat(read(file(codec)))
                .isEqualTo("NAME VARCHAR, N BIGINT, P PROBABILITY\n[Zoë, 1, 0.9]\n[null, null, 0.25]\n[Ann, -3, 1.0]");
    }

    @Test
    void everyTypeKeepsItsValue() throws Exception {
        assertThat(read(file("types"))).isEqualTo("""
                YES BOOLEAN, BIG NUMERIC(20), SMALL BIGINT, PRICE NUMERIC(20, 2), BORN DATE, CLOCK TIME(9), \
                SEEN TIMESTAMP(9), UTC TIMESTAMP(9) WITH TIME ZONE, GAP DOUBLE, HALF DOUBLE, KIND VARCHAR, \
                TO_ID BIGINT, TO_TOWN VARCHAR, ID UUID, P PROBABILITY
                [true, 18446744073709551615, 4294967295, -12.50, 1969-03-15, 10:30:01, \
                1960-01-02T03:04:05.000006, 2024-01-02T03:04Z, null, -1.5, a, \
                7, York, 00000000-0000-0000-0000-000000000005, 1.0]""");
    }

    @Test
    void scoresNeedAScale() throws Exception {
        assertThatThrownBy(() -> read(file("spark"))).hasMessageContainingAll("row 1, column P: '85'", "'P / 100'");
        Hints scaled = new Hints(
                null, null, null, null, List.of(), List.of("p / 100"), List.of(), List.of(), List.of(), false);
        assertThat(Readings.of("t", file("spark"), scaled))
                .isEqualTo("SEEN TIMESTAMP(9), P_1 BIGINT, P PROBABILITY\n[2024-01-02T03:04:05, 85, 0.85]");
    }

    @Test
    void namesTheCause() {
        assertThatThrownBy(() -> read(file("brotli"))).hasMessageContaining("compressed with BROTLI");
        assertThatThrownBy(() -> read(Arrays.copyOf(file("snappy"), 200))).hasMessageContaining("cut short");
    }

    @Property(seed = "1", tries = 300)
    void aDamagedFileIsReadOrRefusedByName(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        byte[] bytes = file(List.of("none", "snappy", "zstd", "types").get(random.nextInt(4)));
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
        try {
            assertThat(read(bytes)).isNotEmpty();
        } catch (BadFileException e) {
            assertThat(e).hasMessageStartingWith("t.parquet");
        }
    }
}
