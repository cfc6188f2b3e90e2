package org.h2prob.lineage.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.testing.Datalog;
import org.h2prob.lineage.internal.testing.MemoryDatabase;
import org.junit.jupiter.api.Test;

class BlockEncodingTest {
    private static final int ROWS = 20_000;

    private final MemoryDatabase database = new MemoryDatabase();
    private final Inference inference = new Inference(database, Settings.DEFAULT.with(Method.PLAN), Budget.standard());

    private Datalog oneBlock(int rows, double rest, IntToDoubleFunction probability) {
        Scan table = database.uncertain(
                "r",
                1,
                IntStream.rangeClosed(1, rows)
                        .mapToObj(value -> new int[] {value})
                        .toList(),
                probability);
        database.block(rest, IntStream.range(0, rows).toArray());
        return new Datalog(table);
    }

    private Bounds probability(View query) {
        return inference.probability(PreparedQuery.of(query), Precision.LOGARITHM);
    }

    @Test
    void aLargeBlockGivesExactZerosAndOnes() {
        Datalog datalog = oneBlock(ROWS, 0, row -> 1.0 / ROWS);
        assertThat(probability(datalog.view(": r(x), r(y), x<>y")).log()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(probability(datalog.view(": r(x)")).negate().value().doubleValue())
                .isZero();
    }

    @Test
    void answersThatEachReadOneRowNeedNoChain() {
        AnswerLineages answers = inference.lineages(
                PreparedQuery.of(oneBlock(ROWS, 0.5, row -> 0.5 / ROWS).view("x : r(x)")));
        Lineage shared = answers.shared();
        WeightedCircuit encoded = BlockEncoding.encode(shared, Budget.standard());
        assertThat(encoded.circuit()).isSameAs(shared.circuit());
        assertThat(encoded.weights().present()[7]).isCloseTo(0.5 / ROWS, withinPercentage(1e-8));
    }

    @Test
    void theComplementOfALikelyRowKeepsItsDigits() {
        Datalog datalog = oneBlock(3, 0, row -> row == 0 ? 1 : 1e-30);
        assertThat(probability(datalog.view(": r(x), x=1")).negate().value().doubleValue())
                .isCloseTo(2e-30, withinPercentage(1e-10));
        assertThat(probability(datalog.view(": r(x), y=2, x<=y"))
                        .negate()
                        .value()
                        .doubleValue())
                .isCloseTo(1e-30, withinPercentage(1e-10));
    }
}
