package org.h2prob.tests.random;

import java.sql.SQLException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.h2prob.Answer;
import org.h2prob.CompiledQuery;
import org.h2prob.Fact;
import org.h2prob.H2Prob;
import org.h2prob.tests.oracle.Event;
import org.h2prob.tests.oracle.Oracle;
import org.h2prob.tests.oracle.Query;
import org.h2prob.tests.oracle.Schema;

/**
 * Checks a case that has too many worlds to try, and so has decompositions with many bags. A compiled query whose
 * probabilities are all set to 0 or 1 is the query in one world, which H2 can confirm. The SQL functions, by each
 * route, must then agree with the compiled query.
 */
final class SomeWorlds {
    private static final int WORLDS = 12;

    private final Schema schema;
    private final Query query;
    private final Oracle oracle;
    private final Product product;

    private SomeWorlds(RandomCase sample, Oracle oracle, Product product) {
        this.oracle = oracle;
        this.product = product;
        schema = sample.schema();
        query = sample.query();
    }

    /** As {@link EveryWorld#check}. */
    static boolean check(RandomCase sample) throws SQLException, Mismatch {
        try (Oracle oracle = Oracle.of(sample.schema(), sample.query());
                Product product = new Product(sample.schema())) {
            return new SomeWorlds(sample, oracle, product).check();
        }
    }

    private boolean check() throws SQLException, Mismatch {
        Dice dice = new Dice(1, Set.of());
        Map<BitSet, Set<List<String>>> truth = new LinkedHashMap<>();
        for (int i = 1; i <= WORLDS; i++) {
            BitSet possible = nearestPossible(dice.world(schema, 100 * i / WORLDS));
            truth.put(possible, oracle.answers(possible));
        }
        try {
            compare(truth);
        } catch (SQLException | RuntimeException e) {
            if (e instanceof SQLException refusal && refusal.getSQLState().equals("54000")) {
                return false;
            }
            throw product.failure(e);
        }
        return Set.copyOf(truth.values()).size() > 1;
    }

    /** Changes a world until its probability is above 0, since the answers of other worlds are not listed. */
    private BitSet nearestPossible(BitSet world) {
        List<Event> events = schema.events();
        BitSet possible = new BitSet();
        for (List<Integer> block : schema.blocks()) {
            List<Integer> rows = block.stream()
                    .filter(event -> events.get(event).probability() > 0)
                    .toList();
            boolean full = rows.stream()
                            .mapToDouble(event -> events.get(event).probability())
                            .sum()
                    > 1 - 1e-9;
            rows.stream()
                    .filter(world::get)
                    .findFirst()
                    .or(() -> rows.stream().filter(event -> full).findFirst())
                    .ifPresent(possible::set);
        }
        return possible;
    }

    private void compare(Map<BitSet, Set<List<String>>> truth) throws SQLException, Mismatch {
        product.starts("H2Prob", "The Java API on " + query.text() + " with " + query.values());
        CompiledQuery whole = H2Prob.compile(
                product.connection(), query.text(), query.values().toArray());
        Map<List<String>, CompiledQuery> answers =
                H2Prob.answers(
                                product.connection(),
                                query.text(),
                                query.values().toArray())
                        .stream()
                        .collect(Collectors.toMap(answer -> oracle.answer(answer.values()), Answer::query));
        for (BitSet world : truth.keySet()) {
            Set<List<String>> expected = truth.get(world);
            Set<List<String>> actual = answers.keySet().stream()
                    .filter(answer -> probabilityIn(world, answers.get(answer)) == 1)
                    .collect(Collectors.toSet());
            product.expect(actual.equals(expected), expected + " in the world " + world, actual);
            double holds = probabilityIn(world, whole);
            product.expect(holds == (expected.isEmpty() ? 0 : 1), expected + " in the world " + world, holds);
        }
        Map<List<String>, Double> probabilities = new HashMap<>();
        answers.forEach((answer, compiled) -> probabilities.put(answer, compiled.probability()));
        product.byEachMethod(
                () -> product.expectClose(whole.probability(), product.scalar("PROB", query)),
                () -> product.expectClose(
                        probabilities, product.answers(product.table("PROB_ANSWERS", query), oracle)));
    }

    private double probabilityIn(BitSet world, CompiledQuery compiled) {
        CompiledQuery fixed = compiled;
        // All to 0 first, so that no block passes 1 on the way.
        for (Fact fact : compiled.facts()) {
            fixed = fixed.withProbability(fact, 0);
        }
        for (Fact fact : compiled.facts()) {
            if (world.get(schema.position(fact.table(), fact.rowId()))) {
                fixed = fixed.withProbability(fact, 1);
            }
        }
        return fixed.probability();
    }
}
