package org.h2prob.tests.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShownResultTest {
    private static final List<String> HEADER = List.of("CITY", "PROB");
    private static final List<List<Object>> ROWS = List.of(List.of("Oslo", 0.97281), Arrays.asList(null, 0.5));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CITY | PROB\n-----+-----\nOslo | 0.973\nNULL | 0.5\n(2 rows)",
                "| city | prob |\n| Oslo | 0.97281 |\n| null | 0.50 |",
                "CITY | PROB\nOslo | 0.97\n..."
            })
    void acceptsATableAsPeopleShowIt(String shown) {
        assertThat(new ShownResult(shown).matches(HEADER, ROWS)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CITY | PROB\nOslo | 0.972\nNULL | 0.5",
                "CITY | PROB\nOslo | 1\nNULL | 0.5",
                "CITY | PROB\nOslo | 0.973",
                "TOWN | PROB\nOslo | 0.973\nNULL | 0.5",
                "CITY | PROB\nOslo | 0.973\nNULL | 0.5\n...",
                "ERROR 0A000: LIMIT"
            })
    void rejectsAnotherTable(String shown) {
        assertThat(new ShownResult(shown).matches(HEADER, ROWS)).isFalse();
    }

    @Test
    void letsATextAndAnErrorLeaveThingsOut() {
        List<List<Object>> text = List.of(List.of("Width: 2\nTime: 15 ms\nDone"));
        assertThat(new ShownResult("Width: 2\nTime: ... ms\n...").matches(List.of("X"), text))
                .isTrue();
        assertThat(new ShownResult("Width: 3\n...").matches(List.of("X"), text)).isFalse();
        SQLException error = new SQLException("LIMIT is not supported", "0A000");
        assertThat(new ShownResult("ERROR 0A000: LIMIT ... supported").matches(error))
                .isTrue();
        assertThat(new ShownResult("ERROR 54000: LIMIT").matches(error)).isFalse();
    }
}
