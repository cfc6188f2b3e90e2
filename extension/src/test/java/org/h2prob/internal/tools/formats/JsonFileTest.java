package org.h2prob.internal.tools.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.sql.SQLException;
import org.h2prob.internal.tools.table.Hints;
import org.h2prob.internal.tools.table.Readings;
import org.h2prob.internal.tools.text.BadFileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFileTest {
    private static String read(String text) throws IOException, SQLException {
        return Readings.of("t.json", text.replace('\'', '"').getBytes(UTF_8), Hints.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'a': 'x', 'p': 0.5}\n{'a': 'y', 'p': 1}\n",
                "# made up\n{'a': 'x', 'p': 0.5,} // first\n{'a': 'y', 'p': 1}",
                "```json\n[{'a': 'x', 'p': 0.5}, {'a': 'y', 'p': 1},]\n```\n",
                "\uFEFF{'a':'x','p':'50%'}\r\n\r\n{'p':1.0000000000000002,'a':'y'}",
                "[\n  {'a': 'x', 'p': 5e-1},\n  {'a': 'y', 'p': '1'}\n]"
            })
    void everySpellingReadsTheSame(String text) throws Exception {
        assertThat(read(text)).isEqualTo("A VARCHAR, P PROBABILITY\n[x, 0.5]\n[y, 1.0]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1                      | null         | BIGINT   | 1                      | null
            1                      | NaN          | BIGINT   | 1                      | null
            1                      | -Infinity    | DOUBLE   | 1.0                    | -Infinity
            9007199254740993       | 0.5          | DECFLOAT | 9007199254740993       | 0.5
            1234567890123456789012 | 1            | VARCHAR  | 1234567890123456789012 | 1
            12E3                   | 1            | DOUBLE   | 12000.0                | 1.0
            '1.5'                  | 'n/a'        | DOUBLE   | 1.5                    | null
            ' x '                  | NaN          | VARCHAR  | x                      | null
            '007'                  | '12'         | VARCHAR  | 007                    | 12
            1.50                   | 'x'          | VARCHAR  | 1.50                   | x
            true                   | false        | BOOLEAN  | true                   | false
            '2024-03-15'           | '2024-01-02' | DATE     | 2024-03-15             | 2024-01-02
            [1, {'b': 2}]          | []           | VARCHAR  | [1,{"b":2}]            | []
            """)
    void typesHarmNoValue(String one, String other, String type, String first, String second) throws Exception {
        assertThat(read("{'a': " + one + "}\n{'a': " + other + "}"))
                .isEqualTo("A " + type + "\n[" + first + "]\n[" + second + "]");
    }

    @Test
    void everyKeyIsAColumn() throws Exception {
        assertThat(read("{'to': {'id': 1}}\n{'first name': 'x'}"))
                .isEqualTo("TO_ID BIGINT, FIRST_NAME VARCHAR\n[1, null]\n[null, x]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'a': 1, 'p': 0.5}~{'a': 2}  | line 2, column P: an empty cell is not a probability
            {'p': 0.5}~~{'p': 85}        | line 3, column P: '85' is not between 0 and 1
            {'p': 0.5}~{'p': 0.          | line 2: this is not valid JSON
            [{'p': 0.5},~{'p': 0.5}      | this is not valid JSON
            {'p': 0.5}~17                | line 2: expected an object
            {'a': 1, 'a': 2}             | the key 'a' comes twice
            {'a': 1, 'A': 2}             | two columns are named A
            {'a': [1, 2], 'p': [1, 0.5]} | orient='records'
            {'d': '01/02/2024'}          | --dates dmy
            {'a': {'0': 1, '1': 2}}      | orient='records'
            []                           | no columns
            """)
    void namesTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('~', '\n')))
                .isInstanceOf(BadFileException.class)
                .hasMessageStartingWith("t.json")
                .hasMessageContaining(message);
    }
}
