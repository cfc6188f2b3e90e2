package org.h2prob.compiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.h2prob.compiler.internal.cnf.Formulas;
import org.junit.jupiter.api.Test;

class SatTest {
    private static final Budget BUDGET = Budget.of(Long.MAX_VALUE, 1, () -> {});

    /** Returns the weight of the clauses that fail, or {@link Sat#HARD} if a hard one does. */
    private static long cost(Cnf cnf, long[] weights, IntPredicate isTrue) {
        long cost = 0;
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            if (Arrays.stream(cnf.clause(clause)).allMatch(l -> isTrue.test(Cnf.variable(l)) == Cnf.isNegated(l))) {
                if (weights[clause] == Sat.HARD) {
                    return Sat.HARD;
                }
                cost += weights[clause];
            }
        }
        return cost;
    }

    @Property(tries = 300, seed = "14")
    void findsTheLeastCost(@ForAll Random random) {
        Cnf cnf =
                switch (random.nextInt(3)) {
                    case 0 -> Formulas.random(random);
                    case 1 -> Formulas.betaAcyclic(random);
                    default -> Formulas.threeCnf(5, 30, random);
                };
        long[] weights = random.longs(cnf.clauseCount(), -3, 9)
                .map(w -> w < 0 ? Sat.HARD : w)
                .toArray();
        long least = IntStream.range(0, 1 << cnf.variableCount())
                .mapToLong(row -> cost(cnf, weights, v -> (row >> v & 1) != 0))
                .min()
                .orElseThrow();
        Optional<Sat.Optimum> optimum = Sat.maximise(cnf, weights, BUDGET);
        assertThat(optimum.map(Sat.Optimum::cost).orElse(Sat.HARD)).isEqualTo(least);
        optimum.ifPresent(found ->
                assertThat(cost(cnf, weights, found.trueVariables()::get)).isEqualTo(least));
    }

    @Test
    void piercesLongIntervalsAsTheGreedyRuleDoes() {
        int n = 600;
        Cnf intervals = Formulas.windows(n, 540, 60, 140, false);
        Cnf.Builder cnf = Cnf.builder(BUDGET);
        IntStream.range(0, 540).forEach(c -> cnf.add(intervals.clause(c)));
        IntStream.range(0, n).forEach(v -> cnf.add(Cnf.negative(v)));
        long[] weights = IntStream.range(0, 540 + n)
                .mapToLong(c -> c < 540 ? Sat.HARD : 1)
                .toArray();
        int points = 0;
        int last = Integer.MAX_VALUE;
        for (int c = 539; c >= 0; c--) {
            if (intervals.literal(c, intervals.length(c) - 1) < last) {
                last = intervals.literal(c, 0);
                points++;
            }
        }
        assertThat(Sat.maximise(cnf.build(), weights, BUDGET).orElseThrow().cost())
                .isEqualTo(points);
    }

    @Test
    void refusesWeightsThatOverflow() {
        Cnf cnf = Formulas.of(new int[][] {{1}, {-1}});
        assertThatThrownBy(() -> Sat.maximise(cnf, new long[] {Sat.HARD - 1, 2}, BUDGET))
                .hasMessageContaining("2^63");
        assertThatThrownBy(() -> Sat.maximise(cnf, new long[] {1}, BUDGET)).hasMessageContaining("Expected 2 weights");
    }
}
