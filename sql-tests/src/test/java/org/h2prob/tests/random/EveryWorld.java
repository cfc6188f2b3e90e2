package org.h2prob.tests.random;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.h2prob.tests.oracle.Oracle;
import org.h2prob.tests.oracle.Query;
import org.h2prob.tests.oracle.Schema;
import org.h2prob.tests.oracle.Table;
import org.h2prob.tests.oracle.Truth;
import org.h2prob.tests.oracle.Worlds;

/** Checks every SQL function on a case that is small enough to run in all of its worlds. */
final class EveryWorld {
    private static final int TOP = 5;
    private static final int SAMPLES = 8;
    private static final double EPSILON = 0.2;

    private final RandomCase sample;
    private final Schema schema;
    private final Query query;
    private final Oracle oracle;
    private final Product product;
    private final Truth truth;
    private final Truth evidence;

    private EveryWorld(RandomCase sample, Oracle oracle, Oracle evidenceOracle, Product product) throws SQLException {
        this.sample = sample;
        this.oracle = oracle;
        this.product = product;
        schema = sample.schema();
        query = sample.query();
        Worlds worlds = new Worlds(schema);
        truth = new Truth(worlds, oracle);
        evidence = new Truth(worlds, evidenceOracle);
    }

    /** Returns whether the result was open to chance. Throws {@link SQLException} only if plain H2 rejects the case. */
    static boolean check(RandomCase sample) throws SQLException, Mismatch {
        Schema schema = sample.schema();
        try (Oracle oracle = Oracle.of(schema, sample.query());
                Oracle evidenceOracle = Oracle.of(schema, sample.evidence());
                Product product = new Product(schema)) {
            return new EveryWorld(sample, oracle, evidenceOracle, product).check();
        }
    }

    private boolean check() throws Mismatch {
        try {
            product.byEachMethod(this::probabilities, this::conditionalProbabilities, this::worlds, this::facts);
            estimates();
            unquoted();
            if (sample.monotone()) {
                witnesses();
            }
            if (schema.tables().stream().noneMatch(table -> table.kind() == Table.Kind.EXCLUSIVE)) {
                shapleyValues();
            }
        } catch (SQLException e) {
            throw product.failure(e);
        }
        return truth.facts() != 0;
    }

    private void probabilities() throws SQLException, Mismatch {
        product.expectClose(truth.probability(), product.scalar("PROB", query));
        product.expectClose(
                truth.answersGiven(world -> true), product.answers(product.table("PROB_ANSWERS", query), oracle));
        product.expectClose(truth.logProbability(), product.scalar("PROB_LOG", query));
        Object explanation = product.scalar("PROB_EXPLAIN", query);
        product.expect(explanation instanceof String text && !text.isBlank(), "an explanation", explanation);
    }

    /** H2 runs this form itself, and its own recursion does not end on a cycle. */
    private void unquoted() throws SQLException, Mismatch {
        Map<List<String>, Double> expected = truth.answersGiven(world -> true);
        if (query.recursion() == null && !expected.isEmpty()) {
            var rows =
                    product.unquoted(query, expected.keySet().iterator().next().size());
            if (rows != null) {
                product.expectClose(expected, product.answers(rows, oracle));
            }
        }
    }

    private void conditionalProbabilities() throws SQLException, Mismatch {
        if (evidence.probability() > 0) {
            double both = truth.worlds().probability(world -> truth.holds(world) && evidence.holds(world));
            product.expectClose(both / evidence.probability(), product.scalar("PROB_GIVEN", query, sample.evidence()));
            product.expectClose(
                    truth.answersGiven(evidence::holds),
                    product.answers(product.table("PROB_ANSWERS_GIVEN", query, sample.evidence()), oracle));
            return;
        }
        try {
            Object result = product.scalar("PROB_GIVEN", query, sample.evidence());
            product.expect(false, "error 22012", result);
        } catch (SQLException e) {
            if (!e.getSQLState().equals("22012")) {
                throw e;
            }
        }
    }

    private void worlds() throws SQLException, Mismatch {
        Map<Integer, Double> expected = truth.listedWorlds();
        Object count = product.scalar("PROB_COUNT", query);
        product.expect(((Number) count).longValue() == expected.size(), expected.size(), count);
        List<Listed> all = listed(product.table("PROB_WORLDS", query, 1 << RandomCase.MAX_EVENTS), expected);
        product.expect(distinct(all) == expected.size() && all.size() == expected.size(), expected, all);
        expectBest(expected, listed(product.table("PROB_TOP_WORLDS", query, TOP), expected), TOP);
        List<Listed> samples = listed(product.table("PROB_SAMPLE", query, SAMPLES, 1), expected);
        product.expect(samples.size() == (expected.isEmpty() ? 0 : SAMPLES), SAMPLES + " samples", samples);
    }

    private void witnesses() throws SQLException, Mismatch {
        Map<Integer, Double> expected = truth.witnesses();
        List<Listed> actual = new ArrayList<>(listed(product.table("PROB_WITNESSES", query, TOP), expected));
        // The contract leaves open whether a witness of probability 0 is listed.
        expected.values().removeIf(probability -> probability == 0);
        actual.removeIf(witness -> witness.probability() == 0);
        expectBest(expected, actual, TOP);
    }

    private void facts() throws SQLException, Mismatch {
        for (List<Object> row : rowsOfFacts("PROB_FACTS")) {
            int event = schema.position(row.get(1), row.get(2));
            double prior = truth.worlds().prior(event);
            double posterior = truth.posterior(event);
            double influence = truth.influence(event);
            boolean right = Product.isClose(prior, row.get(4))
                    && (Double.isNaN(posterior) ? row.get(5) == null : Product.isClose(posterior, row.get(5)))
                    && Math.abs(influence - (Double) row.get(6)) < Product.ERROR_OF_DIFFERENCES;
            product.expect(right, List.of(prior, posterior, influence), row);
        }
    }

    private void shapleyValues() throws SQLException, Mismatch {
        for (List<Object> row : rowsOfFacts("PROB_SHAPLEY")) {
            double expected = truth.shapley(schema.position(row.get(1), row.get(2)));
            product.expect(Math.abs(expected - (Double) row.get(4)) < Product.ERROR_OF_DIFFERENCES, expected, row);
        }
    }

    private void estimates() throws SQLException, Mismatch {
        double estimate = (Double) product.scalar("PROB_APPROX", query, EPSILON, 1e-9);
        product.expect(
                Math.abs(estimate - truth.probability()) <= EPSILON * truth.probability(),
                truth.probability(),
                estimate);
        // Cases this small are cheap, so the contract has them exact.
        product.expectClose(
                truth.answersGiven(world -> true),
                product.answers(product.table("PROB_ANSWERS_APPROX", query, EPSILON, 1e-9), oracle));
        List<List<Object>> bounds = product.table("PROB_BOUNDS", query, 0, 60);
        product.expectClose(truth.answersGiven(world -> true), product.answers(bounds, oracle));
        for (List<Object> row : bounds) {
            double low = (Double) row.get(row.size() - 2);
            double high = (Double) row.get(row.size() - 1);
            product.expect(low <= high && Product.isClose(low, high), low, high);
        }
    }

    /** Calls a function that should give one row for each fact. */
    private List<List<Object>> rowsOfFacts(String function) throws SQLException, Mismatch {
        List<List<Object>> rows = product.table(function, query);
        List<Integer> facts = Worlds.members(truth.facts()).boxed().toList();
        product.expect(
                rows.stream()
                        .map(row -> schema.position(row.get(1), row.get(2)))
                        .sorted()
                        .toList()
                        .equals(facts),
                facts.stream()
                        .map(schema.events()::get)
                        .map(event -> event.table().name() + event.rowId())
                        .toList(),
                rows);
        return rows;
    }

    private record Listed(int events, double probability) {}

    /** Gathers rows into the sets that they list, in order, and checks that each is among those expected. */
    private List<Listed> listed(List<List<Object>> rows, Map<Integer, Double> expected) throws Mismatch {
        Map<Integer, Listed> sets = new TreeMap<>();
        for (List<Object> row : rows) {
            Listed part = new Listed(
                    row.get(4) == null ? 0 : 1 << schema.position(row.get(4), row.get(5)), (Double) row.get(1));
            product.expect(
                    Product.isClose(part.probability(), Math.exp((Double) row.get(2))), "LOG_PROB = LN(PROB)", row);
            sets.merge(
                    ((Number) row.get(0)).intValue(),
                    part,
                    (a, b) -> new Listed(a.events() + b.events(), a.probability()));
        }
        product.expect(
                IntStream.rangeClosed(1, sets.size()).allMatch(sets::containsKey), "numbers from 1", sets.keySet());
        for (Listed set : sets.values()) {
            product.expect(
                    Product.isClose(expected.getOrDefault(set.events(), Double.NaN), set.probability()), expected, set);
        }
        return List.copyOf(sets.values());
    }

    private void expectBest(Map<Integer, Double> all, List<Listed> actual, int count) throws Mismatch {
        List<Double> best = all.values().stream()
                .sorted(Comparator.reverseOrder())
                .limit(count)
                .toList();
        boolean right = actual.size() == best.size()
                && distinct(actual) == best.size()
                && IntStream.range(0, best.size())
                        .allMatch(
                                i -> Product.isClose(best.get(i), actual.get(i).probability()));
        product.expect(right, best, actual);
    }

    private static long distinct(List<Listed> sets) {
        return sets.stream().map(Listed::events).distinct().count();
    }
}
