package org.h2prob.internal.h2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2prob.H2Prob;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks awkward SQL, of kinds that random queries do not reach, against H2 run in every world. */
class SpellingsTest {
    private record Event(String table, long rowId, double probability) {}

    private static final Map<String, Map<String, Double>> EXPECTED = new HashMap<>();
    private static final Map<String, Double> HOLDS = new HashMap<>();
    private static Connection connection;

    static List<String> queries() throws IOException {
        try (InputStream in = SpellingsTest.class.getResourceAsStream("spellings.sql")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("--"))
                    .toList();
        }
    }

    @BeforeAll
    static void runInEveryWorld() throws IOException, SQLException {
        connection = DriverManager.getConnection("jdbc:h2:mem:;OPTIMIZE_REUSE_RESULTS=0");
        H2Prob.install(connection);
        Statement statement = connection.createStatement();
        statement.execute("RUNSCRIPT FROM 'classpath:org/h2prob/internal/h2/spellings-schema.sql'");
        List<Event> events = new ArrayList<>();
        for (String table : List.of("r", "s", "t")) {
            for (ResultSet rows = statement.executeQuery("SELECT _ROWID_, p FROM " + table); rows.next(); ) {
                events.add(new Event(table, rows.getLong(1), rows.getDouble(2)));
            }
        }
        Map<String, PreparedStatement> prepared = new HashMap<>();
        for (String sql : queries()) {
            prepared.put(sql, connection.prepareStatement(sql));
            EXPECTED.put(sql, new HashMap<>());
        }
        connection.setAutoCommit(false);
        for (int world = 0; world < 1 << events.size(); world++) {
            double weight = enter(world, events, statement);
            for (String sql : prepared.keySet()) {
                ResultSet rows = prepared.get(sql).executeQuery();
                Set<String> answers = new HashSet<>();
                while (rows.next()) {
                    answers.add(text(rows, rows.getMetaData().getColumnCount()));
                }
                answers.forEach(answer -> EXPECTED.get(sql).merge(answer, weight, Double::sum));
                HOLDS.merge(sql, answers.isEmpty() ? 0 : weight, Double::sum);
            }
            connection.rollback();
        }
    }

    /** Deletes the rows that are absent from a world, and returns its probability. */
    private static double enter(int world, List<Event> events, Statement statement) throws SQLException {
        double weight = 1;
        for (int i = 0; i < events.size(); i++) {
            Event event = events.get(i);
            boolean present = (world >> i & 1) != 0;
            weight *= present ? event.probability : 1 - event.probability;
            if (!present) {
                statement.execute("DELETE FROM " + event.table + " WHERE _ROWID_ = " + event.rowId);
            }
        }
        return weight;
    }

    private static String text(ResultSet row, int columns) throws SQLException {
        List<String> cells = new ArrayList<>();
        for (int i = 1; i <= columns; i++) {
            cells.add(row.getString(i));
        }
        return cells.toString();
    }

    @AfterAll
    static void close() throws SQLException {
        connection.close();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("queries")
    void meansWhatItMeansToH2(String sql) throws SQLException {
        try (PreparedStatement answers = connection.prepareStatement("SELECT * FROM PROB_ANSWERS(?)");
                PreparedStatement holds = connection.prepareStatement("SELECT PROB(?)")) {
            answers.setString(1, sql);
            expectAnswers(sql, answers.executeQuery());
            holds.setString(1, sql);
            ResultSet result = holds.executeQuery();
            result.next();
            assertThat(result.getDouble(1)).as(sql).isCloseTo(HOLDS.get(sql), within(1e-12));
        }
    }

    /** {@code PROB()} has H2 write its statement as text, which must mean the same. It may refuse. */
    @Test
    void groupingByTheSelectListGivesTheSameAnswers() throws IOException, SQLException {
        Pattern plain = Pattern.compile(
                "SELECT ((?:(?!SELECT|DISTINCT|\\*).)*?) (FROM (?:(?!UNION|EXCEPT|INTERSECT|ORDER|GROUP|LIMIT).)*)");
        int answered = 0;
        try (Statement statement = connection.createStatement()) {
            for (String sql : queries()) {
                Matcher parts = plain.matcher(sql);
                if (parts.matches() && hasGroups(parts.replaceFirst("SELECT $1 $2 GROUP BY $1"))) {
                    try {
                        expectAnswers(
                                sql, statement.executeQuery(parts.replaceFirst("SELECT $1, PROB() $2 GROUP BY $1")));
                        answered++;
                    } catch (SQLFeatureNotSupportedException refusal) {
                        assertThat(refusal.getMessage()).contains("PROB_ANSWERS");
                    }
                }
            }
        }
        assertThat(answered).isGreaterThan(50);
    }

    private static boolean hasGroups(String sql) {
        try (Statement statement = connection.createStatement()) {
            return statement.executeQuery(sql).next();
        } catch (SQLException rejectedByH2) {
            return false;
        }
    }

    /** Checks rows that end in a probability against what the worlds give for a query. */
    private static void expectAnswers(String sql, ResultSet rows) throws SQLException {
        int columns = rows.getMetaData().getColumnCount();
        Map<String, Double> actual = new HashMap<>();
        while (rows.next()) {
            assertThat(actual.put(text(rows, columns - 1), rows.getDouble(columns)))
                    .as(sql)
                    .isNull();
        }
        assertThat(actual.keySet()).as(sql).isEqualTo(EXPECTED.get(sql).keySet());
        actual.forEach((answer, probability) -> assertThat(probability)
                .as("%s in %s", answer, sql)
                .isCloseTo(EXPECTED.get(sql).get(answer), within(1e-12)));
    }
}
