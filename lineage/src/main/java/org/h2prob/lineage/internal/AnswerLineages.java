package org.h2prob.lineage.internal;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.relation.Table;

/**
 * The possible answers of a query, with lineages that share one circuit. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 * @param outputs the literal of each answer
 * @param shared the circuit of all answers; its own output means nothing
 */
public record AnswerLineages(int size, int[][] columns, int[] outputs, Lineage shared) {
    /** Returns the lineage of one answer, in constant time. */
    public Lineage lineage(int answer) {
        return new Lineage(shared.circuit().withOutput(outputs[answer]), shared.distribution(), shared.monotone());
    }

    Table table() {
        return new Table(size, IntStream.range(0, columns.length).toArray(), columns, outputs, true);
    }

    /** Returns the answers that pass a test, which is asked once about each, in order. */
    AnswerLineages where(IntPredicate test, Budget budget) {
        Table kept = table().filter(test, budget);
        return new AnswerLineages(kept.size(), kept.columns(), kept.labels(), shared);
    }
}
