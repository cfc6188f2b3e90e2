package org.h2prob.lineage.internal;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.BitSet;
import java.util.function.IntFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.lineage.internal.relation.Table;

/**
 * The possible answers of a query, in no particular order. The arrays may be longer than needed.
 *
 * @param columns the codes of each column of the query
 * @param estimated the answers whose probability is an estimate
 */
public record Answers(int size, int[][] columns, double[] probabilities, BitSet estimated) {
    /** Asks once for the probability of each candidate, and keeps those for which it is not 0. */
    static Answers possible(Table candidates, IntFunction<Extended> probability, BitSet estimated, Budget budget) {
        DoubleArrayList probabilities = DoubleArrayList.wrap(budget.doubles(candidates.size()), 0);
        BitSet keptEstimates = new BitSet();
        Table kept = candidates.filter(
                answer -> {
                    Extended value = probability.apply(answer);
                    if (!value.isZero()) {
                        keptEstimates.set(probabilities.size(), estimated.get(answer));
                        probabilities.add(Math.min(1, value.doubleValue()));
                    }
                    return !value.isZero();
                },
                budget);
        return new Answers(kept.size(), kept.columns(), probabilities.elements(), keptEstimates);
    }

    /** Returns the probability of the only answer of a query without columns, or 0. */
    double first() {
        return size == 0 ? 0 : probabilities[0];
    }
}
