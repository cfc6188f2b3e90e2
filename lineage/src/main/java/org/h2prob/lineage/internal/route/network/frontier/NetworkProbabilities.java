package org.h2prob.lineage.internal.route.network.frontier;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Thresholds;
import org.h2prob.lineage.internal.route.network.model.Network;

/** The probabilities of a network's answers, from passes along one schedule that drop fewer and fewer states. */
public final class NetworkProbabilities {
    private final Network network;
    private final Precision precision;
    private final Transitions transitions;
    private final Thresholds thresholds;
    private final BoundsArray results;

    public NetworkProbabilities(Schedule schedule, Precision precision, Budget budget) {
        this.precision = precision;
        network = schedule.causes().network;
        transitions = new Transitions(schedule, OutcomeWeights.probabilities(schedule.causes(), false, budget));
        thresholds = schedule.thresholds();
        results = new BoundsArray(network.resultCount(), budget);
    }

    /** Notes that an answer is in no world. */
    public void ruleOut(int answer) {
        results.set(answer, Bounds.NEVER);
    }

    /** Goes on for as long as an allowance lasts, and returns the best bounds so far. */
    public BoundsArray improve(Allowance allowance) {
        thresholds.run(threshold -> run(threshold, allowance), allowance);
        return results;
    }

    private Thresholds.Gap run(double threshold, Allowance allowance) {
        double gap;
        try (Budget scope = allowance.budget().scope()) {
            StepRunner runner = new StepRunner(transitions, threshold, Tuning.SMALL_NETWORK_TABLE, allowance, scope);
            gap = network.answerCount() == 0
                    ? note(0, NetworkPass.probability(runner, scope))
                    : note(NetworkAdjoint.of(runner, scope));
        }
        DoubleSummaryStatistics allowed = IntStream.range(0, results.size())
                .mapToObj(results::get)
                .filter(bounds -> !precision.isMet(bounds))
                .mapToDouble(precision::gapAllowed)
                .summaryStatistics();
        return new Thresholds.Gap(gap, allowed.getMin(), allowed.getCount() == 0);
    }

    /** Keeps all answers of a pass, and returns their widest gap. */
    private double note(NetworkAdjoint adjoint) {
        double gap = 0;
        for (int item = 0; item < network.itemCount(); item++) {
            if (network.kind(item) == Network.Kind.PROBE) {
                gap = Math.max(gap, note(network.head(item), adjoint.answer(item)));
            }
        }
        return gap;
    }

    private double note(int answer, Bounds bounds) {
        results.set(answer, bounds.and(results.get(answer)));
        return bounds.gap().doubleValue();
    }
}
