package org.h2prob.tests.trust;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Names and values stay text in the SQL that the extension writes for H2, and in what it hands back. */
class HostileTextTest {
    private static final Pattern DOT_STRING = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"", Pattern.DOTALL);

    static Stream<String> texts() {
        return Stream.of(
                "it's \"EVIL\"",
                "\"; DROP TABLE witness; -- EVIL",
                "'); DROP TABLE witness; -- EVIL",
                "<script>EVIL</script>",
                "=EVIL()",
                "\"]; EVIL [label=\"",
                "EVIL\\",
                "a\nEVIL 1 0\r\nEVIL",
                "$$ ? ?1 /* %s {0} $1 EVIL",
                "東京 \uD83D\uDE00 EVIL");
    }

    @ParameterizedTest
    @MethodSource("texts")
    void asSchemaTableColumnAndValue(String text) throws SQLException {
        String name = '"' + text.replace("\"", "\"\"") + '"';
        String literal = "'" + text.replace("'", "''") + "'";
        String table = name + "." + name;
        String query = "SELECT %1$s.%1$s FROM %2$s %1$s, witness WHERE %1$s.%1$s IN (%3$s, 'other')"
                .formatted(name, table, literal);
        try (Session session = Session.inMemory()) {
            session.execute(
                    "CREATE TABLE witness(p PROBABILITY) AS VALUES 0.5",
                    "CREATE SCHEMA " + name,
                    "CREATE TABLE " + table + "(" + name + " VARCHAR, p PUBLIC.PROBABILITY)");
            session.rows("INSERT INTO " + table + " VALUES (?1, 0.5), (?1, 0.25)", text);
            session.rows("CALL PROB_EXCLUSIVE(?, ?)", table, name);

            try (PreparedStatement statement = session.prepare("SELECT * FROM PROB_ANSWERS(?)", query)) {
                ResultSet answers = statement.executeQuery();
                assertThat(answers.getMetaData().getColumnLabel(1)).isEqualTo(text);
                assertThat(Session.read(answers)).containsExactly(List.of(text, 0.375));
            }
            List<Object> fact = session.rows("SELECT * FROM PROB_FACTS(?) WHERE TABLE_NAME <> 'WITNESS'", query)
                    .get(0);
            assertThat(fact.subList(0, 2)).containsExactly(text, text);
            String values = ((String) fact.get(3)).replaceFirst("(?s)^(\\Q" + text + "\\E|(U&)?\"([^\"]|\"\")*\")", "");
            assertThat(session.text("SELECT " + values)).isEqualTo(text);

            for (String format : List.of("dot", "lineage-dot")) {
                String dot = session.text("SELECT PROB_EXPORT(?, ?)", query, format);
                assertThat(dot).contains("EVIL");
                assertThat(DOT_STRING.matcher(dot).replaceAll("")).doesNotContain("EVIL", "\"");
            }
            for (String format : List.of("cnf", "td", "nnf", "vtree", "sdd")) {
                assertThat(session.text("SELECT PROB_EXPORT(?, ?)", query, format)
                                .lines())
                        .filteredOn(line -> line.contains("EVIL"))
                        .allMatch(line -> line.startsWith("c "));
            }
            session.rows("CALL PROB_INDEPENDENT(?)", table);
            assertThat(session.prob(query)).isEqualTo(0.3125);
        }
    }
}
