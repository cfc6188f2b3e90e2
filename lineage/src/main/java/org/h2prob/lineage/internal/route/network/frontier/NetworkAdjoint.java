package org.h2prob.lineage.internal.route.network.frontier;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * The derivatives of the probabilities that the question holds, and that it fails, by the weight of every outcome.
 *
 * <p>It goes back over the steps and finds each state's <em>adjoint</em>: how likely each verdict is from there. The pass forward keeps only
 * some checkpoints, and the tables between two of them are made again when they are needed. For n steps that takes the memory of about √n.
 */
final class NetworkAdjoint implements StepRunner.Sink {
    private final StepRunner runner;
    private final OutcomeWeights outcomes;

    /** This and all adjoints have two entries for each index: for holding, and for failing. */
    private final double[] derivatives;

    private final List<double[]> adjoints = new ArrayList<>();
    private Bounds bounds = Bounds.UNKNOWN;
    private double gap;

    /** The tables of the present step, and their adjoints. */
    private StateTable lower;

    private StateTable upper;
    private StateTable result;
    private double[] ofLower = {};
    private double[] ofUpper = {};
    private double[] ofResult = {};
    private int from;

    private record Checkpoint(int step, List<StateTable> stack) {}

    private NetworkAdjoint(StepRunner runner, Budget budget) {
        this.runner = runner;
        outcomes = runner.transitions.outcomes;
        derivatives = budget.doubles(2L * outcomes.count());
        result = new StateTable(0, budget);
        lower = result;
        upper = result;
    }

    static NetworkAdjoint of(StepRunner runner, Budget budget) {
        NetworkAdjoint adjoint = new NetworkAdjoint(runner, budget);
        try (Budget scope = budget.scope()) {
            List<Checkpoint> checkpoints = adjoint.forward(scope);
            int end = runner.transitions.schedule.size();
            for (int i = checkpoints.size() - 1; i >= 0; i--) {
                adjoint.back(checkpoints.get(i), end, scope);
                end = checkpoints.get(i).step;
            }
        }
        return adjoint;
    }

    /** Returns the result of the pass forward, for a network with one question. */
    Bounds bounds() {
        return bounds;
    }

    double gap() {
        return gap;
    }

    /** Returns the derivative of the probability of a verdict by the weight of an outcome. */
    double derivative(int outcome, int verdict) {
        return derivatives[2 * outcome + verdict - Verdicts.HOLDS];
    }

    /** Returns what is known of the answer of a probe. */
    Bounds answer(int probe) {
        return NetworkPass.bounds(selected(probe, Verdicts.HOLDS), selected(probe, Verdicts.FAILS), gap);
    }

    private double selected(int probe, int verdict) {
        double sum = 0;
        for (int way : new int[] {OutcomeWeights.ABSENT, OutcomeWeights.PRESENT, OutcomeWeights.NEUTRAL}) {
            sum += outcomes.weight(OutcomeWeights.ofItem(probe, way))
                    * derivative(OutcomeWeights.ofItem(probe, way), verdict);
        }
        return sum;
    }

    private List<Checkpoint> forward(Budget kept) {
        try (Budget scope = kept.scope()) {
            NetworkPass pass = new NetworkPass(runner, scope);
            List<Checkpoint> checkpoints = new ArrayList<>();
            double keptBytes = 0;
            double segmentBytes = Double.POSITIVE_INFINITY;
            for (int step = 0; step < runner.transitions.schedule.size(); step++) {
                if (segmentBytes > Math.max(Tuning.MIN_SEGMENT_BYTES, keptBytes)) {
                    checkpoints.add(new Checkpoint(
                            step,
                            pass.stack().stream().map(table -> table.copy(kept)).toList()));
                    keptBytes +=
                            pass.stack().stream().mapToDouble(StateTable::bytes).sum();
                    segmentBytes = 0;
                }
                segmentBytes += pass.run(step).bytes();
            }
            bounds = pass.bounds();
            gap = pass.gap();
            StateTable last = pass.stack().get(0);
            double[] adjoint = new double[2 * last.size()];
            long[] state = runner.transitions.frontier.empty();
            for (int number = 0; number < last.size(); number++) {
                last.load(number, state);
                int verdict = runner.transitions.finalVerdict(state);
                if (verdict != Verdicts.OPEN) {
                    adjoint[2 * number + verdict - Verdicts.HOLDS] = 1;
                }
            }
            kept.reserve((long) Double.BYTES * adjoint.length);
            adjoints.add(adjoint);
            return checkpoints;
        }
    }

    /** Goes back from a step to the checkpoint before it. */
    private void back(Checkpoint checkpoint, int end, Budget ofAdjoints) {
        try (Budget scope = ofAdjoints.scope()) {
            NetworkPass pass = new NetworkPass(runner, scope);
            pass.restore(checkpoint.stack);
            List<StateTable> stack = new ArrayList<>(checkpoint.stack);
            List<StateTable> consumed = new ArrayList<>();
            for (int step = checkpoint.step; step < end; step++) {
                for (int i = 0; i < inputCount(step); i++) {
                    consumed.add(stack.remove(stack.size() - 1));
                }
                stack.add(pass.run(step).copy(scope));
            }
            for (int step = end - 1; step >= checkpoint.step; step--) {
                result = stack.remove(stack.size() - 1);
                ofResult = adjoints.remove(adjoints.size() - 1);
                if (inputCount(step) > 0) {
                    lower = consumed.remove(consumed.size() - 1);
                    ofLower = reopen(lower, stack, ofAdjoints);
                }
                if (inputCount(step) == 2) {
                    upper = consumed.remove(consumed.size() - 1);
                    ofUpper = reopen(upper, stack, ofAdjoints);
                    runner.join(step, lower, upper, this);
                } else if (inputCount(step) == 1) {
                    runner.follow(step, lower, this);
                }
                ofAdjoints.release((long) Double.BYTES * ofResult.length);
            }
        }
    }

    private double[] reopen(StateTable table, List<StateTable> stack, Budget budget) {
        budget.reserve(2L * Double.BYTES * table.size());
        double[] adjoint = new double[2 * table.size()];
        stack.add(table);
        adjoints.add(adjoint);
        return adjoint;
    }

    private int inputCount(int step) {
        Schedule.Op op = runner.transitions.schedule.op(step);
        return op == Schedule.Op.OPEN ? 0 : op == Schedule.Op.JOIN ? 2 : 1;
    }

    @Override
    public void startFrom(int number) {
        from = number;
    }

    @Override
    public void accept(long[] state, int outcome, double factor) {
        int to = result.numberOf(state);
        for (int side = 0; side < 2; side++) {
            ofLower[2 * from + side] += outcomes.times(factor, ofResult[2 * to + side]);
            if (outcome != Transitions.NO_OUTCOME) {
                derivatives[2 * outcome + side] += outcomes.times(lower.weight(from), ofResult[2 * to + side]);
            }
        }
    }

    @Override
    public void accept(long[] state, int inLower, int inUpper, double factor) {
        int to = result.numberOf(state);
        for (int side = 0; side < 2; side++) {
            ofLower[2 * inLower + side] += outcomes.times(upper.weight(inUpper) * factor, ofResult[2 * to + side]);
            ofUpper[2 * inUpper + side] += outcomes.times(lower.weight(inLower) * factor, ofResult[2 * to + side]);
        }
    }
}
