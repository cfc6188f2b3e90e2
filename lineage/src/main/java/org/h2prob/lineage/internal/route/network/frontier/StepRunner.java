package org.h2prob.lineage.internal.route.network.frontier;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * Applies one step of a schedule to whole tables, and drops each state that is lighter than a threshold. The passes forward and back both go
 * through here, so they drop the same states.
 */
final class StepRunner {

    /** Several pairs of a join make one state, so a pair may be this much lighter than a state. */
    private static final int PAIRS_PER_STATE = 4;

    /** Work is charged for this many states at a time. */
    private static final int BATCH = 1024;

    final Transitions transitions;
    private final TableJoin join;
    private final double threshold;
    private final int smallTable;
    private final Allowance allowance;
    private final long[] state;

    /** Takes what a step makes of the states of its tables. */
    interface Sink extends Transitions.Sink, TableJoin.Sink {
        /** Says which state the next ones follow from. */
        void startFrom(int number);
    }

    /** Takes the number of states up to which a table drops none. */
    StepRunner(Transitions transitions, double threshold, int smallTable, Allowance allowance, Budget scope) {
        this.smallTable = smallTable;
        this.transitions = transitions;
        this.threshold = Math.max(Network.FLOOR, threshold);
        this.allowance = allowance;
        join = new TableJoin(transitions, scope);
        state = transitions.frontier.empty();
    }

    /** Runs a step that reads one table, and returns the weight that it has dropped. */
    double follow(int step, StateTable table, Sink sink) {
        double least = thresholdFor(table.size());
        double dropped = 0;
        for (int from = 0; from < table.size(); from += BATCH) {
            int end = Math.min(table.size(), from + BATCH);
            for (int number = from; number < end; number++) {
                if (table.weight(number) < least) {
                    dropped += table.weight(number) + Double.MIN_NORMAL;
                } else {
                    table.load(number, state);
                    sink.startFrom(number);
                    transitions.follow(step, state, sink);
                }
            }
            allowance.spend(Tuning.WORK_PER_NETWORK_STATE * (end - from));
        }
        return dropped;
    }

    /** Runs a join, and returns the weight that it has dropped. */
    double join(int step, StateTable lower, StateTable upper, Sink sink) {
        return join.run(
                step,
                lower,
                upper,
                thresholdFor((long) lower.size() * upper.size()) / PAIRS_PER_STATE,
                sink,
                allowance);
    }

    private double thresholdFor(long states) {
        return transitions.outcomes.keepsAll() ? 0 : states <= smallTable ? Network.FLOOR : threshold;
    }
}
