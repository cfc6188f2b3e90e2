package org.h2prob.lineage.internal.aggregate;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.TooManyValuesException;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Lists the results that some aggregates can have together in one group, as if any set of its rows could be present.
 * A result that the worlds rule out gets a label that is never true.
 */
final class PossibleResults {
    /** The bytes that one operand adds to a contribution or a result, in their hash tables. */
    private static final long BYTES_PER_ENTRY = 128;

    private PossibleResults() {}

    /** Returns lists with the result of each operand, in which null stands for no term. */
    static Collection<List<@Nullable BigInteger>> of(List<Operand> operands, int group, Budget budget) {
        Set<List<@Nullable BigInteger>> results = new LinkedHashSet<>();
        results.add(Arrays.asList(new BigInteger[operands.size()]));
        double steps = 0;
        int reserved = 0;
        budget.reserve(BYTES_PER_ENTRY
                * operands.stream()
                        .mapToLong(operand -> operand.termCount(group))
                        .sum());
        for (Contribution contribution : contributions(operands, group)) {
            List<List<@Nullable BigInteger>> without = List.copyOf(results);
            if (contribution.label == Circuit.TRUE) {
                results.clear();
            }
            for (List<@Nullable BigInteger> result : without) {
                results.add(contribution.addedTo(result, operands));
            }
            steps += without.size();
            if (results.size() > Tuning.MAX_GATED_VALUES || steps > Tuning.MAX_GATED_STEPS) {
                throw new TooManyValuesException();
            }
            if (results.size() > reserved) {
                budget.reserve(BYTES_PER_ENTRY * operands.size() * (results.size() - reserved));
                reserved = results.size();
            }
            budget.check();
        }
        return results;
    }

    /** What one row adds to each operand, or one value to an operand under DISTINCT. */
    private record Contribution(int label, @Nullable BigInteger[] amounts) {
        List<@Nullable BigInteger> addedTo(List<@Nullable BigInteger> result, List<Operand> operands) {
            @Nullable BigInteger[] sum = new BigInteger[amounts.length];
            for (int i = 0; i < sum.length; i++) {
                BigInteger old = result.get(i);
                BigInteger more = amounts[i];
                if (old == null || more == null) {
                    sum[i] = old == null ? more : old;
                } else {
                    sum[i] = switch (operands.get(i).aggregate.kind()) {
                        case COUNT, SUM -> old.add(more);
                        case MIN -> old.min(more);
                        case MAX -> old.max(more);
                    };
                }
            }
            return Arrays.asList(sum);
        }
    }

    /** Terms with one label are present together, so they make one contribution. */
    private static Collection<Contribution> contributions(List<Operand> operands, int group) {
        Map<Integer, Contribution> byLabel = new LinkedHashMap<>();
        for (int i = 0; i < operands.size(); i++) {
            Operand operand = operands.get(i);
            for (int term = operand.start(group); term < operand.end(group); term++) {
                Contribution alone = new Contribution(operand.label(term), new BigInteger[operands.size()]);
                alone.amounts[i] = operand.amount(term);
                byLabel.merge(
                        alone.label,
                        alone,
                        (old, more) -> new Contribution(
                                old.label,
                                more.addedTo(Arrays.asList(old.amounts), operands)
                                        .toArray(new BigInteger[0])));
            }
        }
        return byLabel.values();
    }
}
