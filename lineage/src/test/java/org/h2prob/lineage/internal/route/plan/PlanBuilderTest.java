package org.h2prob.lineage.internal.route.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.normal.DatalogText;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.h2prob.lineage.internal.testing.NaiveEvaluator;
import org.h2prob.lineage.internal.testing.RandomQueries;

class PlanBuilderTest {
    /** Rules that reach each operator, which random ones do only now and then. */
    private static final List<String> RULES = List.of(
            ": r(x), s(x y), t(y)",
            "x : r(x), s(x y), r(y)",
            ": r(x), s(x y), e(x y)",
            ": r(x), t(y), x<y",
            "x : r(x), t(y), y<=x",
            "y : r(x), t(y), y<x",
            ": s(k x), e(k y), x<=y",
            ": s(k x), s(k y), x<>y",
            "k : s(x k), s(k y), x<>y",
            ": link(k x), link(k y), x<>y",
            "y : s(k x), e(k y), x<>y",
            ": r(x), s(k x), s(k y), r(y), x<>y",
            ": s(a b), s(c d), a<>c, b<>d",
            "l h : s(l h), r(x), l<=x, x<h",
            "x l : s(l h), r(x), l<x, x<=h",
            ": s(l h), !inside(l h)",
            "x : link(x y), link(y z), link(z x)",
            ": s(a b), e(b c), s(c d), e(d a), a<>c",
            "a d : s(a b), e(b c), s(c d)",
            "x : r(x), !unreached(x)",
            "y : x=1, link(x k), link(k y)",
            "a c : s(a b), e(c d), either(a c b d)",
            ": s(a b), e(c d), !either(a c b d)");

    @Property(tries = 3000, seed = "1")
    void randomQueriesHaveTheRightLineageInEveryWorld(@ForAll long seed) {
        RandomQueries random = new RandomQueries(
                seed,
                9,
                EnumSet.complementOf(EnumSet.of(RandomQueries.Feature.BLOCKS, RandomQueries.Feature.RECURSION)));
        check(random.query(), random.database(), new Random(seed));
    }

    @Property(tries = 40, seed = "2")
    void eachOperatorGivesTheRightLineage(@ForAll long seed) {
        Random random = new Random(seed);
        MemoryDatabase database = new MemoryDatabase();
        int values = 2 + random.nextInt(random.nextBoolean() ? 6 : 60);
        // Codes far apart are too sparse to count, and are sorted.
        int spread = random.nextBoolean() ? 1 : 50;
        IntFunction<List<int[]>> rows = arity -> Stream.generate(() ->
                        random.ints(arity, 0, values).map(code -> code * spread).toArray())
                .limit(random.nextInt(arity == 1 ? 60 : 25))
                .toList();
        Datalog datalog = new Datalog(
                        database.uncertain("r", 1, rows.apply(1), row -> 0.5),
                        database.uncertain("t", 1, rows.apply(1), row -> 0.5),
                        database.uncertain("s", 2, rows.apply(2), row -> 0.5),
                        database.uncertain("e", 2, rows.apply(2), row -> 0.5))
                .define("link", "a b : s(a b)", "a b : s(b a)")
                .define("inside", "l h : r(x), l<=x, x<=h")
                .define("unreached", "x : t(y), !s(x y)")
                .define("either", "x x a b :", "a b x x :");
        if (random.nextBoolean()) {
            database.orderDescending();
        }
        database.pretendRows(random.nextBoolean() ? 1000 : 0);
        RULES.forEach(rule -> check(datalog.view(rule), database, random));
    }

    private static void check(View query, MemoryDatabase database, Random random) {
        Budget budget = Budget.standard();
        Gates gates = new Gates(Circuit.builder(budget));
        Table answers = new PlanBuilder(database, gates, budget).evaluate(Normaliser.normalise(query));
        Table holds = new PlanBuilder(database, gates, budget).evaluate(Normaliser.normaliseBoolean(query));
        for (int world = 1; world <= 12; world++) {
            double density = world / 12.0;
            BitSet facts = new BitSet();
            IntStream.range(0, database.distribution().factCount())
                    .filter(fact -> random.nextDouble() < density)
                    .forEach(facts::set);
            Set<List<Integer>> expected = NaiveEvaluator.answers(query, database, facts::get);
            List<List<Integer>> actual = present(answers, gates, facts);
            assertThat(new HashSet<>(actual))
                    .as(() -> DatalogText.of(query))
                    .isEqualTo(expected)
                    .hasSize(actual.size());
            assertThat(present(holds, gates, facts))
                    .as(() -> DatalogText.of(query))
                    .hasSize(Math.min(1, expected.size()));
        }
    }

    private static List<List<Integer>> present(Table table, Gates gates, BitSet facts) {
        return IntStream.range(0, table.size())
                .filter(row -> gates.circuit()
                        .build(gates.literal(table.labels()[row]))
                        .evaluate(facts::get))
                .mapToObj(row -> NaiveEvaluator.tuple(table.columns(), row))
                .toList();
    }
}
