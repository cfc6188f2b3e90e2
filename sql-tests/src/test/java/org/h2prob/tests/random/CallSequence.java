package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.h2prob.tests.random.TypedQueries.Typed;
import org.h2prob.tests.random.TypedValues.Family;
import org.h2prob.tests.random.TypedValues.Type;

/**
 * A sequence of calls on one connection. The same few queries come again and again, with values of other types and with
 * DDL in between. Each result is checked against H2 on a new connection in every world, so nothing of an earlier call
 * can be in the expected value.
 */
final class CallSequence implements AutoCloseable {
    private static final int QUERIES = 6;
    private static final int CALLS = 36;
    private static final double[] PROBABILITIES = {0.5, 0.25};

    /** The probabilities of a table's rows, which have the row ids 1 and 2. */
    private enum Rows {
        INDEPENDENT,
        EXCLUSIVE,
        CERTAIN
    }

    private final Dice dice;
    private final Family family;
    private final String url = Session.sharedUrl();
    private final Session product = Session.open(url).execute(Session.INSTALL, "SET QUERY_TIMEOUT 20000");
    private final Session other = Session.open(url);
    private final Map<String, Rows> kinds = new TreeMap<>();
    private final List<String> history = new ArrayList<>();
    private final String temporary;

    private int checks;
    private int refusals;

    /** How many results were compared, and how many calls were refused. */
    record Tally(int checks, int refusals) {}

    /** The probability that a query has an answer, and that of each. */
    private record Expected(double holds, Map<List<Object>, Double> answers) {}

    private CallSequence(long seed) throws SQLException {
        dice = new Dice(seed, Set.of());
        family = dice.chance(50) ? dice.pick(Family.NUMBER, Family.TEXT) : dice.pick(Family.values());
        temporary = dice.pick("", "", "GLOBAL TEMPORARY ");
    }

    static Tally check(long seed) throws SQLException {
        try (CallSequence sequence = new CallSequence(seed)) {
            sequence.run(seed);
            return new Tally(sequence.checks, sequence.refusals);
        }
    }

    private void run(long seed) throws SQLException {
        for (String table : List.of("r", "s", "c")) {
            create(table);
        }
        createView();
        List<Typed> queries = Stream.generate(new TypedQueries(dice, family)::next)
                .limit(QUERIES)
                .toList();
        for (int call = 0; call < CALLS; call++) {
            if (dice.chance(12)) {
                alter(dice.pick("r", "s"));
            }
            Typed query = dice.pick(queries);
            Object[] values = query.parameters().stream()
                    .map(kind -> dice.chance(5) ? null : dice.pick(TypedValues.parameters(kind)))
                    .toArray();
            history.add("-- " + query.text() + " " + Arrays.deepToString(values));
            String fault = compare(query, values, call % 3 == 0);
            assertThat(fault)
                    .withFailMessage("Seed %d: %s%n%s", seed, fault, shown())
                    .isNull();
        }
    }

    /** Returns the statements so far, and the last call. */
    private String shown() {
        return String.join(
                        ";\n",
                        history.stream().filter(line -> !line.startsWith("--")).toList()) + ";\n"
                + history.get(history.size() - 1);
    }

    private void execute(String sql) throws SQLException {
        dice.pick(product, other).execute(sql);
        history.add(sql);
    }

    private void create(String table) throws SQLException {
        Type a = dice.pick(TypedValues.types(family));
        Type b = family == Family.OTHER ? a : dice.pick(TypedValues.types(family));
        boolean certain = table.equals("c");
        kinds.put(table, certain ? Rows.CERTAIN : Rows.INDEPENDENT);
        execute("CREATE %sTABLE %s(k INT, a %s, b %s, g INT, weight %s)"
                .formatted(temporary, table, a.sql(), b.sql(), certain ? "DOUBLE PRECISION" : "PROBABILITY"));
        execute("INSERT INTO %s VALUES (1, %s, %s, 0, %s), (2, %s, %s, 0, %s)"
                .formatted(table, cell(a), cell(b), PROBABILITIES[0], cell(a), cell(b), PROBABILITIES[1]));
    }

    private String cell(Type type) {
        return dice.chance(10) ? "NULL" : "CAST(" + dice.pick(type.literals()) + " AS " + type.sql() + ")";
    }

    private void createView() throws SQLException {
        execute("CREATE OR REPLACE VIEW v AS "
                + dice.pick("SELECT k, a, b FROM r", "SELECT k, b a, COALESCE(a, a) b FROM s"));
    }

    private void alter(String table) throws SQLException {
        String alter = "ALTER TABLE " + table + " ALTER COLUMN ";
        try {
            switch (dice.between(0, 7)) {
                case 0 -> {
                    execute("CALL PROB_EXCLUSIVE('" + table + "', 'g')");
                    kinds.put(table, Rows.EXCLUSIVE);
                }
                case 1, 2 -> {
                    execute("CALL PROB_INDEPENDENT('" + table + "')");
                    kinds.replace(table, Rows.EXCLUSIVE, Rows.INDEPENDENT);
                    boolean certain = dice.chance(40);
                    execute(alter + "weight SET DATA TYPE " + (certain ? "DOUBLE PRECISION" : "PROBABILITY"));
                    kinds.put(table, certain ? Rows.CERTAIN : Rows.INDEPENDENT);
                }
                case 3 -> execute(alter + "a SET NOT NULL");
                case 4 -> {
                    execute(alter + "a DROP NOT NULL");
                    execute("UPDATE " + table + " SET a = NULL WHERE k = 1");
                }
                case 5 ->
                    execute(dice.pick("CREATE INDEX %s_k ON %1$s(k)", "DROP INDEX %s_k")
                            .formatted(table));
                case 6 -> createView();
                default -> {
                    execute("DROP TABLE " + table + " CASCADE");
                    create(table);
                    createView();
                }
            }
        } catch (SQLException notPossibleNow) {
            history.add("-- not possible: " + Session.message(notPossibleNow));
        }
    }

    /** Runs a query in every world. Returns null if H2 fails in one, since the query then proves nothing. */
    private Expected inEveryWorld(String sql, Object[] values) {
        Map<List<Object>, Double> answers = new HashMap<>();
        double holds = 0;
        try (Session oracle = Session.open(url)) {
            oracle.connection().setAutoCommit(false);
            for (int world = 0; world < 16; world++) {
                double probability = probability("r", world & 3) * probability("s", world >> 2);
                if (probability > 0) {
                    oracle.execute(delete("r", world & 3), delete("s", world >> 2));
                    // The comment keeps H2 from reusing a statement that has run.
                    Set<List<Object>> rows = new HashSet<>(oracle.rows(sql + " -- " + world, values));
                    rows.forEach(row -> answers.merge(row, probability, Double::sum));
                    holds += rows.isEmpty() ? 0 : probability;
                    oracle.connection().rollback();
                }
            }
        } catch (SQLException rejectedByH2) {
            return null;
        }
        return new Expected(holds, answers);
    }

    /** Returns what is wrong, or null. */
    private String compare(Typed query, Object[] values, boolean unquotedToo) {
        Expected expected = inEveryWorld(query.withoutIndexes(), values);
        if (expected == null) {
            return null;
        }
        try {
            String arguments = "($$" + query.text() + "$$" + ", ?".repeat(values.length) + ")";
            Map<List<Object>, Double> actual = byAnswer(product.rows("SELECT * FROM PROB_ANSWERS" + arguments, values));
            double probability = product.number("SELECT PROB" + arguments, values);
            checks += 2;
            if (!Product.isClose(expected.holds, probability) || !Product.isClose(expected.answers, actual)) {
                return expected + ", but got " + probability + " " + actual;
            }
            return unquotedToo && !actual.isEmpty()
                    ? compareUnquoted(
                            query, values, actual.keySet().iterator().next().size())
                    : null;
        } catch (SQLException e) {
            // An expression may be evaluated on a row that H2 happens to skip, and fail there.
            refusals++;
            return e.getSQLState().matches("0A000|2200[137]|22018|22030|90110|90008")
                            || e.getMessage().contains("SIGNUM")
                            || failsInH2(query, values)
                    ? null
                    : e.getSQLState() + " " + Session.message(e);
        }
    }

    /** H2 parses a derived table again, which can change its values. So the whole statement is run in every world. */
    private String compareUnquoted(Typed query, Object[] values, int columns) throws SQLException {
        String statement = Unquoted.statement(query.withoutIndexes(), columns);
        Expected expected = inEveryWorld(Unquoted.plain(statement), values);
        if (expected == null) {
            return null;
        }
        List<List<Object>> rows = Unquoted.rows(product, statement, values);
        checks += rows == null ? 0 : 1;
        return rows == null || Product.isClose(expected.answers, byAnswer(rows))
                ? null
                : expected + ", but got " + rows + " from " + statement;
    }

    private static Map<List<Object>, Double> byAnswer(List<List<Object>> rows) {
        Map<List<Object>, Double> answers = new HashMap<>();
        rows.forEach(row -> answers.put(row.subList(0, row.size() - 1), (Double) row.get(row.size() - 1)));
        return answers;
    }

    private boolean failsInH2(Typed query, Object[] values) {
        return catchThrowable(() -> other.rows(query.text(), values)) != null;
    }

    private double probability(String table, int present) {
        double first = PROBABILITIES[0];
        double second = PROBABILITIES[1];
        return switch (kinds.get(table)) {
            case CERTAIN -> present == 3 ? 1 : 0;
            case EXCLUSIVE -> new double[] {1 - first - second, first, second, 0}[present];
            case INDEPENDENT -> ((present & 1) != 0 ? first : 1 - first) * ((present & 2) != 0 ? second : 1 - second);
        };
    }

    private static String delete(String table, int present) {
        return "DELETE FROM " + table + " WHERE BITAND(k, " + present + ") = 0";
    }

    @Override
    public void close() throws SQLException {
        other.close();
        product.close();
    }
}
