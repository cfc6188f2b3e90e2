package org.h2prob.tests.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.tests.Session;
import org.junit.jupiter.api.Test;

/** Random Bayesian networks, a table for each node, against the sum over all values of their nodes. */
class BayesianNetworksTest {
    private static final int VALUES = 3;
    private static final int NODES = 6;

    private final int[][] parents = new int[NODES][];

    /** For each node, the probability of each of its values, by the values of its parents. */
    private final List<Map<List<Integer>, Double>> tables = new ArrayList<>();

    /** The nodes that a query reads, and the value that it asks of each, or -1. */
    private record Ask(BitSet nodes, int[] values) {
        boolean allows(int[] world) {
            return nodes.stream()
                    .allMatch(node -> world[node] < VALUES && (values[node] < 0 || values[node] == world[node]));
        }
    }

    @Test
    void probabilitiesPosteriorsAndInfluencesAreThoseOfTheNetwork() throws SQLException {
        int single = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            try (Session session = Session.inMemory()) {
                create(session, random);
                Ask query = ask(random);
                Ask evidence = ask(random);
                int shown = query.nodes.length() - 1;
                double holds = mass(query::allows);
                assertThat(session.prob(sql(query, "1"))).as("seed " + seed).isCloseTo(holds, within(1e-12));
                single += session.rows("SELECT PROB_EXPLAIN($$" + sql(query, "1") + "$$)")
                                .toString()
                                .contains("two matches")
                        ? 1
                        : 0;
                double known = mass(evidence::allows);
                for (int value = 0; value < VALUES && known > 0; value++) {
                    int wanted = value;
                    assertThat(session.number(
                                    "SELECT COALESCE(SUM(PROB), 0) FROM PROB_ANSWERS_GIVEN($$%s$$, $$%s$$) WHERE v = %d"
                                            .formatted(sql(query, "t" + shown + ".v"), sql(evidence, "1"), value)))
                            .as("seed " + seed)
                            .isCloseTo(
                                    mass(world -> query.allows(world)
                                                    && evidence.allows(world)
                                                    && world[shown] == wanted)
                                            / known,
                                    within(1e-12));
                }
                for (String call : List.of(
                        "SELECT COALESCE(SUM(INFLUENCE * ROW_ID + COALESCE(POSTERIOR, 0)), 0) FROM PROB_FACTS($$%s$$)",
                        "SELECT COALESCE(SUM(PROB), 0) FROM (SELECT DISTINCT WORLD, PROB FROM PROB_TOP_WORLDS($$%s$$, 3))",
                        "SELECT CAST(PROB_COUNT($$%s$$) AS DOUBLE PRECISION)")) {
                    Ask small = ask(new Random(seed), 3);
                    double found = session.number(call.formatted(sql(small, "1")));
                    session.execute("SET @PROB_METHOD = 'plan'");

                    assertThat(session.number(call.formatted(sql(small, "1"))))
                            .as(call + seed)
                            .isCloseTo(found, within(1e-9 * Math.abs(found)));
                    session.execute("SET @PROB_METHOD = NULL");
                }
            }
        }
        assertThat(single).isGreaterThan(20);
    }

    private void create(Session session, Random random) throws SQLException {
        tables.clear();
        for (int node = 0; node < NODES; node++) {
            parents[node] = node == 0
                    ? new int[0]
                    : random.ints(1 + random.nextInt(3), 0, node).distinct().toArray();
            String columns = Arrays.stream(parents[node])
                    .mapToObj(parent -> "a" + parent + " INT, ")
                    .collect(Collectors.joining());
            String key = Arrays.stream(parents[node])
                    .mapToObj(parent -> ", 'a" + parent + "'")
                    .collect(Collectors.joining());
            session.execute(
                    "CREATE TABLE t%d(z INT DEFAULT 0, %s v INT, p PROBABILITY)".formatted(node, columns),
                    "CALL PROB_EXCLUSIVE('t%d', 'z'%s)".formatted(node, key));
            Map<List<Integer>, Double> table = new HashMap<>();
            for (List<Integer> given :
                    Lists.cartesianProduct(Collections.nCopies(parents[node].length, List.of(0, 1, 2)))) {
                double left = 1;
                // The last value stands for a block with no row.
                for (int value = 0; value <= VALUES; value++) {
                    double p = value == VALUES ? left : left * random.nextInt(9) / 8;
                    left -= p;
                    List<Integer> row =
                            Stream.concat(given.stream(), Stream.of(value)).toList();
                    table.put(row, p);
                    if (value < VALUES && (p > 0 || random.nextBoolean())) {
                        session.execute("INSERT INTO t%d VALUES (0, %s, %s)"
                                .formatted(
                                        node, row.stream().map(String::valueOf).collect(Collectors.joining(", ")), p));
                    }
                }
            }
            tables.add(table);
        }
    }

    private Ask ask(Random random) {
        return ask(random, NODES);
    }

    /** Takes some of the first nodes, and all their ancestors. */
    private Ask ask(Random random, int most) {
        BitSet nodes = new BitSet();
        random.ints(2, 1, most).forEach(nodes::set);
        int[] values = new int[NODES];
        for (int node = NODES - 1; node >= 0; node--) {
            values[node] = random.nextInt(4) == 0 ? random.nextInt(VALUES) : -1;
            if (nodes.get(node)) {
                Arrays.stream(parents[node]).forEach(nodes::set);
            }
        }
        return new Ask(nodes, values);
    }

    private String sql(Ask ask, String column) {
        List<String> conditions = new ArrayList<>(List.of("TRUE"));
        ask.nodes.stream().forEach(node -> {
            Arrays.stream(parents[node])
                    .forEach(parent -> conditions.add("t%d.a%d = t%d.v".formatted(node, parent, parent)));
            conditions.add(ask.values[node] < 0 ? "TRUE" : "t%d.v = %d".formatted(node, ask.values[node]));
        });
        return "SELECT %s FROM %s WHERE %s"
                .formatted(
                        column,
                        ask.nodes.stream().mapToObj(node -> "t" + node).collect(Collectors.joining(", ")),
                        String.join(" AND ", conditions));
    }

    private double mass(Predicate<int[]> event) {
        double sum = 0;
        for (List<Integer> values : Lists.cartesianProduct(Collections.nCopies(NODES, List.of(0, 1, 2, 3)))) {
            int[] world = values.stream().mapToInt(value -> value).toArray();
            double weight = event.test(world) ? 1 : 0;
            for (int node = 0; node < NODES && weight > 0; node++) {
                List<Integer> row = IntStream.concat(Arrays.stream(parents[node]), IntStream.of(node))
                        .mapToObj(each -> world[each])
                        .toList();
                weight *= tables.get(node).getOrDefault(row, world[node] == VALUES ? 1.0 : 0.0);
            }
            sum += weight;
        }
        return sum;
    }
}
