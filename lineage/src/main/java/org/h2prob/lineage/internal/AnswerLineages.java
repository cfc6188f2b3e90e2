package org.h2prob.lineage.internal;

import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.lineage.internal.relation.Table;

/**
 * The possible answers of a query, with lineages that share one circuit. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 * @param shared has an output for each answer
 */
public record AnswerLineages(int size, int[][] columns, Lineage shared) {
    /** Keeps the answers that pass a test, which is asked once about each, in order. */
    static AnswerLineages of(Table tuples, Lineage lineage, IntPredicate test, Budget budget) {
        Table kept = new Table(tuples.size(), tuples.variables(), tuples.columns(), lineage.outputs(), true)
                .filter(test, budget);
        return new AnswerLineages(
                kept.size(),
                kept.columns(),
                new Lineage(
                        lineage.circuit(),
                        kept.labels(),
                        lineage.distribution(),
                        lineage.placement(),
                        lineage.isUnambiguous()));
    }

    /** Returns the lineage of one answer, in constant time. */
    public Lineage lineage(int answer) {
        return shared.only(answer);
    }
}
