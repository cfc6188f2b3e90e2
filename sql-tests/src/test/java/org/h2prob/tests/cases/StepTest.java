package org.h2prob.tests.cases;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import org.h2prob.tests.Session;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The runner has to fail when the result is wrong, or no case file proves anything. */
class StepTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "query\nSELECT 1, 'a', NULL\n----\n1 | a | NULL",
                "query\nSELECT CAST(0.30000000001 AS DOUBLE PRECISION)\n----\n0.3",
                "query\nSELECT CAST(1e-13 AS DOUBLE PRECISION)\n----\n~0",
                "query\nSELECT 1 WHERE FALSE\n----",
                "# A comment.\nerror 22012 by ZERO\nSELECT 1 / 0",
                "setup\nCREATE TABLE t(x INT)\n\nreset\n\nerror 42...\nSELECT * FROM t"
            })
    void acceptsWhatIsExpected(String text) {
        assertDoesNotThrow(() -> run(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "query\nSELECT CAST(0.300000001 AS DOUBLE PRECISION)\n----\n0.3",
                "query\nSELECT CAST(1e-300 AS DOUBLE PRECISION)\n----\n0",
                "query\nSELECT CAST('NaN' AS DOUBLE PRECISION)\n----\n0.3",
                "query\nSELECT 100000000000000000001\n----\n100000000000000000000",
                "query\nVALUES 1, 2\n----\n1",
                "query\nVALUES 1, 2\n----\n2\n1",
                "query\nSELECT 1, 2\n----\n1",
                "query or-refused\nSELECT 1 / 0\n----\n1",
                "error 22012\nSELECT 1",
                "error 22023\nSELECT 1 / 0",
                "error 22012 hidden\nSELECT 1 / 0 AS hidden",
                "setup\nSELECT 1 / 0"
            })
    void rejectsAllElse(String text) {
        assertThatThrownBy(() -> run(text)).isInstanceOf(AssertionError.class).hasMessageContaining("sample.test:1");
    }

    private static void run(String text) throws Exception {
        CaseFile.parse("sample", text).run(() -> Session.open("jdbc:h2:mem:"));
    }
}
