package org.h2prob.lineage.internal.route.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.lineage.internal.Inference;
import org.h2prob.lineage.internal.PreparedQuery;
import org.h2prob.lineage.internal.Settings;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.junit.jupiter.api.Test;

/** The bounds that the plan promises, as counts of gates, widths and rows read. */
class PlanCostTest {
    private static final int SIDE = 100;
    private static final int ROWS = SIDE * SIDE;

    private final MemoryDatabase database = new MemoryDatabase();
    private final Budget budget = Budget.standard();
    private final Inference inference = new Inference(database, Settings.DEFAULT.with(Method.PLAN), budget);
    private final Datalog datalog = new Datalog(
                    table("r", row -> new int[] {row + 1}),
                    table("t", row -> new int[] {ROWS - row}),
                    table("s", row -> new int[] {row / SIDE + 1, row % SIDE + 1}),
                    table("e", row -> new int[] {row % SIDE + 1, row / SIDE + 1}),
                    table("star", row -> new int[] {1, row + 2}),
                    table("path", row -> new int[] {row + 1, row + 2}),
                    table("span", row -> new int[] {row / 2 + 1, row + 1}))
            .define("spoke", "a b : star(a b)", "a b : star(b a)")
            .define("link", "a b : path(a b)", "a b : path(b a)");

    private Scan table(String name, IntFunction<int[]> row) {
        return database.uncertain(
                name,
                row.apply(0).length,
                IntStream.range(0, ROWS).mapToObj(row).toList(),
                fact -> 1e-4);
    }

    private Lineage lineage(String... rules) {
        return inference.lineage(PreparedQuery.of(datalog.view(rules)));
    }

    /** Returns what the planner says of its way to the probability. */
    private String solve(Lineage lineage) {
        Explanation explanation = Explanation.start();
        try (Solvers<Bounds> solvers = new Solvers<>(Precision.VALUE, Solver.TABLES, budget)) {
            solvers.solve(BlockEncoding.encode(lineage, budget), 0, Limits.STANDARD, explanation);
        }
        return explanation.toString();
    }

    private void assertLinearAndNarrow(String... rules) {
        Lineage lineage = lineage(rules);
        assertThat(lineage.circuit().size()).as(rules[0]).isLessThan(8 * ROWS);
        assertThat(solve(lineage)).as(rules[0]).containsPattern("Solved: .*(read-once|up to \\d bit)");
    }

    @Test
    void aSafePlanReadsEachFactOnce() {
        assertThat(solve(lineage(": r(x), s(x y), e(x y)"))).contains("read-once");
        assertThat(solve(lineage(": r(x), s(x y), t(x), e(x z), !path(x _)"))).contains("read-once");
    }

    @Test
    void inversionFreeQueriesAreNarrowOnDenseData() {
        assertLinearAndNarrow(": r(x), s(x y), t(u), s(u v)");
        assertLinearAndNarrow(": r(x), s(x y)", ": s(x y), e(x y)", ": t(x), e(x y)");
    }

    @Test
    void oneComparisonIsNarrowOnDenseData() {
        assertLinearAndNarrow(": r(x), t(y), x<y");
        assertLinearAndNarrow(": r(x), t(y), y<=x");
        assertLinearAndNarrow(": r(x), t(y), x<>y");
        assertLinearAndNarrow(": s(k x), e(k y), r(k), x<y");
        assertLinearAndNarrow(": s(k x), s(k y), x<>y");
        assertLinearAndNarrow(": spoke(k x), spoke(k y), x<>y");
        assertLinearAndNarrow(": path(x z), t(z), r(y), x<>y");
    }

    @Test
    void aBandListsNoPairs() {
        assertThat(lineage(": span(l h), r(x), l<=x, x<=h").circuit().size()).isLessThan(8 * ROWS);
    }

    @Test
    void aCycleListsNoPathsThroughAHub() {
        assertThat(lineage(": spoke(x y), spoke(y z), spoke(z x)").circuit().size())
                .isEqualTo(1);
    }

    @Test
    void aSelectiveQueryReadsOnlyWhatItJoins() {
        assertThat(inference
                        .answers(PreparedQuery.of(datalog.view("z : x=50, link(x y), link(y z), r(z), !t(z)")))
                        .size())
                .isEqualTo(3);
        assertThat(database.rowsRead()).isLessThan(20);
    }

    @Test
    void anIndexWithManyRowsToAKeyIsNotTakenForItsFewKeys() {
        Scan lines = table("line", row -> new int[] {row % 50 + 1, row + 1});
        Datalog joins = new Datalog(lines, firstValues("few", 40), firstValues("more", 60));
        PreparedQuery query = PreparedQuery.of(joins.view("y : few(x), more(y), line(x y)"));
        assertThat(inference.answers(query).size()).isEqualTo(50);
        assertThat(database.rowsRead()).isLessThan(ROWS / 10);
    }

    private Scan firstValues(String name, int count) {
        return database.certain(
                name,
                1,
                IntStream.rangeClosed(1, count)
                        .mapToObj(value -> new int[] {value})
                        .toList());
    }

    @Test
    void aJoinTooLargeForTheBudgetIsRefused() {
        Inference limited = new Inference(database, Settings.DEFAULT, Budget.of(1 << 24, 1, () -> {}));
        assertThatThrownBy(() -> limited.answers(PreparedQuery.of(datalog.view("x y : r(x), t(y)"))))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("memory");
    }
}
