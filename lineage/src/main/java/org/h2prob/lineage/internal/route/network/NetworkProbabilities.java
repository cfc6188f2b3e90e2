package org.h2prob.lineage.internal.route.network;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Precision;

/** The probabilities of a network's answers, from rounds of passes along one schedule. */
final class NetworkProbabilities {
    private final Network network;
    private final Precision precision;
    private final BoundsArray results;
    private final Rounds rounds;

    /** Takes whether bounds that do not meet the precision are of no use. */
    NetworkProbabilities(Schedule schedule, Precision precision, boolean needsEnd, Budget budget) {
        this.precision = precision;
        network = schedule.causes().network;
        results = new BoundsArray(network.resultCount(), budget);
        rounds = new Rounds(new Transitions(schedule, OutcomeWeights.probabilities(schedule.causes(), false, budget)), needsEnd, this::run);
    }

    /** Notes that an answer is in no world. */
void ruleOut(int answer) {
results.set(answer, Bounds.NEVER);
}

/** Goes on for as long as an allowance lasts, and returns the best bounds so far. */
    BoundsArray improve(Allowance allowance) {
        rounds.improve(allowance);
        return results;
    }

    private Rounds.Shortfall run(StepRunner runner, Budget scope) {
        double gap;
        if (network.answerCount() == 0) {
            Bounds bounds = NetworkPass.probability(runner, scope);
            results.set(0, bounds.and(results.get(0)));
            gap = bounds.gap().doubleValue();
        } else {
            NetworkAdjoint adjoint = NetworkAdjoint.of(runner, scope);
            for (int item = 0; item < network.itemCount(); item++) {
                if (network.kind(item) == Network.Kind.PROBE) {
                    results.set(network.head(item), adjoint.answer(item).and(results.get(network.head(item))));
                }
            }
            gap = adjoint.gap();
        }
        return new Rounds.Shortfall(gap, IntStream.range(0, results.size()).mapToDouble(answer -> shortfall(results.get(answer))).max().orElseThrow());
    }

    /** Returns 0 for bounds that will do. A probability of which nothing has been seen is taken to be far below the gap. */
    private double shortfall(Bounds bounds) {
        if (precision.isMet(bounds)) {
            return 0;
        }
        double gap = bounds.gap().doubleValue();
        double needed = precision.needsComplement() ? Math.min(bounds.low(), bounds.fails().doubleValue()) : bounds.low();
        return gap / Math.max(precision.gap(), Tuning.EXACT_GAP * Math.max(needed, gap * Tuning.EXACT_GAP));
    }
}
