package org.h2prob.lineage.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.junit.jupiter.api.Test;

/** What happens past the width that Theorem 3.3 can take. */
class WideLineageTest {
    private final MemoryDatabase database = new MemoryDatabase();

    private Inference inference(Method method) {
        return new Inference(database, Settings.DEFAULT.with(method), Budget.standard());
    }

    private Scan values(String name, int count, double probability) {
        return database.uncertain(
                name,
                1,
                IntStream.rangeClosed(1, count)
                        .mapToObj(value -> new int[] {value})
                        .toList(),
                row -> probability);
    }

    /** R(x), S(x, y), T(y) on complete tables. */
    private PreparedQuery complete(int side, double r, double s, double t) {
        List<int[]> pairs = IntStream.range(0, side * side)
                .mapToObj(i -> new int[] {i / side + 1, i % side + 1})
                .toList();
        return PreparedQuery.of(
                new Datalog(values("r", side, r), database.uncertain("s", 2, pairs, row -> s), values("t", side, t))
                        .view(": r(x), s(x y), t(y)"));
    }

    @Test
    void theRefusalNamesTheWidthAndTheWaysOut() {
        PreparedQuery query = complete(70, 0.1, 0.2, 0.3);
        assertThat(inference(Method.BY_COST).explain(query))
                .contains("not hierarchical", "Refused", "width 70", "MB", "PROB_APPROX");
    }

    @Test
    void aRareEventIsEstimated() {
        double estimate = inference(Method.BY_COST).approximate(complete(70, 0.1, 1e-15, 0.2), 0.05, 1e-6);
        assertThat(estimate).isCloseTo(70 * 70 * 0.02e-15, withinPercentage(5));
    }

    @Test
    void windowsAreCompiledAsClauses() {
        int sensors = 300;
        int window = 80;
        double p = 0.03;
        List<int[]> spans = IntStream.rangeClosed(1, sensors - window + 1)
                .mapToObj(low -> new int[] {low, low + window - 1})
                .toList();
        PreparedQuery gap = PreparedQuery.of(new Datalog(values("r", sensors, p), database.certain("s", 2, spans))
                .define("covered", "l h : r(x), l<=x, x<=h")
                .view(": s(l h), !covered(l h)"));

        // The chance of a first gap that ends at each sensor: it starts after a working one, with no gap before.
        double[] noGap = new double[sensors + 1];
        Arrays.fill(noGap, 1);
        for (int n = window; n <= sensors; n++) {
            noGap[n] = noGap[n - 1] - Math.pow(1 - p, window) * (n == window ? 1 : p * noGap[n - window - 1]);
        }
        for (Method method : List.of(Method.BY_COST, Method.CLAUSES)) {
            assertThat(inference(method)
                            .probability(gap, Precision.LOGARITHM)
                            .negate()
                            .value()
                            .doubleValue())
                    .isCloseTo(noGap[sensors], withinPercentage(1e-8));
        }
    }

    @Test
    void anUnknownMethodGetsTheListOfNames() {
        assertThat(Method.named("Plan")).isEqualTo(Method.PLAN);
        assertThatThrownBy(() -> Method.named("magic")).hasMessageContaining("auto, plan, instance, clauses");
    }
}
