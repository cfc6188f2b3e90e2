package org.h2prob.internal.h2.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** The requests bind a truth value, a date, a small integer and a NULL. */
class BinaryParametersTest {
    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    @Test
    void spellsOutOnlyWhatH2CannotDecode() throws IOException {
        BinaryParameters parameters = new BinaryParameters();
        parameters.parse(hex("00 3f00 0004 00000010 0000043a 00000015 0000043a"));
        String spelled = "00000004" + HexFormat.of().formatHex("true".getBytes(UTF_8)) + "0000000a"
                + HexFormat.of().formatHex("2024-03-01".getBytes(UTF_8));
        assertThat(parameters.bind(
                        hex("00 00 0001 0001 0004 00000001 01 00000004 0000227a 00000002 0003 ffffffff 0000")))
                .isEqualTo(hex("00 00 0004 0000 0000 0001 0001 0004" + spelled + "00000002 0003 ffffffff 0000"));
    }
}
