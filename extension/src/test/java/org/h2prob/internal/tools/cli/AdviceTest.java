package org.h2prob.internal.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdviceTest {
    private static final String TABLE =
            "CREATE TABLE sighting(bird VARCHAR, \"FROM\" INT, p PROBABILITY) AS VALUES ('wren', 1, 0.5);\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT PROB_ANSWERS('SELECT bird FROM sighting')               | write SELECT * FROM PROB_ANSWERS(...)
            SELECT * FROM PROB('SELECT bird FROM sighting')                | PROB returns one value
            SELECT * FROM PROB_ANSWER('SELECT bird FROM sighting')         | Did you mean PROB_ANSWERS?
            SELECT PROB(SELECT bird FROM sighting)                         | Give the query as text
            SELECT bird, PROB(*) FROM sighting GROUP BY bird               | give no argument
            SELECT bird, PROB(p) FROM sighting                             | give no argument
            SELECT PROB('SELECT 1 FROM sighting WHERE bird = 'wren'')      | between $$ and $$
            INSERT INTO sighting VALUES ('owl', 1, 85)                     | write 85% as 0.85
            SELECT PROB('SELECT brid FROM sighting')                       | Did you mean BIRD?
            SELECT s.species FROM sighting s                               | SIGHTING has BIRD, "FROM", P.
            SELECT 1 FROM sighting WHERE bird = "wren"                     | single quotes: 'wren'
            SELECT 1 FROM sighting WHERE from = 1                          | write "FROM", in double quotes
            CREATE TABLE "ORDER"(x INT); SELECT x FROM order               | If you mean the table, write "ORDER"
            SELECT 1 FROM 'data/my-birds.csv'                              | write its table here: MY_BIRDS.
            SELECT 1 FROM sighting.csv                                     | write its table here: SIGHTING.
            SELECT bird, PROB() FROM sighting GROUP BY bird ORDER BY prob  | PROB() AS prob
            SELECT bird, PROB() FROM sighting GROUP BY bird HAVING COUNT(*) > 0 | SELECT BIRD FROM PUBLIC.SIGHTING GROUP BY BIRD HAVING COUNT(*) > 0$$
            WITH RECURSIVE b(x) AS (SELECT bird FROM sighting UNION ALL SELECT x FROM b WHERE FALSE) SELECT x, PROB() FROM b GROUP BY x | never ends one
            SELECT 1 FROM sightings                                        | Did you mean SIGHTING?
            SELECT 1 FROM birds                                            | The tables are SIGHTING.
            SELECT x, PROB() FROM SYSTEM_RANGE(1, 1) WHERE NOT EXISTS (SELECT 1 FROM sighting) GROUP BY x | use PROB_ANSWERS
            """)
    void isGivenByEveryCommand(String sql, String advice) {
        assertThat(Outcome.withInput(TABLE + sql, "run").err()).contains(advice);
        assertThat(Outcome.withInput(TABLE + sql, "shell").err()).contains(advice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT bird FROM stdin WHERE prob > 0.5      | give --min P
            SELECT bird FROM stdin ORDER BY prob, site   | only the columns that the query selects
            SELECT brid FROM stdin ORDER BY prob         | Did you mean BIRD?
            SELECT bird FROM stdin LIMIT 1               | give --limit N
            """)
    void fitsTheQueryCommand(String sql, String advice) {
        assertThat(Outcome.withInput("bird,site,p\nwren,1,0.5", "query", sql, "-")
                        .err())
                .contains(advice);
    }

    @Test
    void theShellSaysWhenRowsWereTakenAsTrue() {
        assertThat(Outcome.withInput(TABLE + "SELECT COUNT(*) FROM sighting", "shell")
                        .err())
                .contains("took every row of SIGHTING to be true");
        assertThat(Outcome.withInput(
                                TABLE
                                        + "SELECT * FROM sighting; SELECT 1; SELECT bird, PROB() FROM sighting GROUP BY bird; SHOW TABLES",
                                "shell")
                        .err())
                .isEmpty();
    }

    @Test
    void aQueryWithNoDataIsToldWhereToNameIt() {
        assertThat(Outcome.of("query", "SELECT bird FROM sighting").err()).contains("Name the files after the query");
    }
}
