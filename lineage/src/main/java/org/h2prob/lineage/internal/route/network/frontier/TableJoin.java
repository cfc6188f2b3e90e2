package org.h2prob.lineage.internal.route.network.frontier;

import it.unimi.dsi.fastutil.ints.IntArrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * Joins two tables: each state of the lower meets each state of the upper that agrees with it on their common variables.
 *
 * <p>The upper table's states are spelt out once as edits to the lower table's slots, and sorted by weight. So a state of the lower table
 * stops at the first partner that makes the pair too light, and the sum of the rest goes into the gap.
 */
final class TableJoin {
    /** Work is charged for about this many pairs at a time. */
    private static final int BATCH = 1024;

    /** Work for each edit that is applied to a state. */
    private static final double WORK_PER_EDIT = 10;

    private final Transitions transitions;
    private final Budget budget;
    private final long[] state;
    private final long[] next;
    private final int[] images = new int[Frontier.MAX_SLOTS];

    /** For each state of the upper table: its first word in the lower table's terms, its edits, and what undoes double counting. */
    private long[] firstWords = {};

    private int[] editStarts = {};
    private final IntVector edits;
    private double[] corrections = {};

    /** Those states by their common variables, the heaviest first, and the weight from each to the last that agrees with it. */
    private int[] order = {};

    private double[] weights = {};
    private double[] rests = {};
    private long common;
    private int count;
    private long pairs;

    /** Takes the state that a pair makes. The factor does not include the weight of either. */
    interface Sink {
        void accept(long[] state, int lower, int upper, double factor);
    }

    TableJoin(Transitions transitions, Budget budget) {
        this.transitions = transitions;
        this.budget = budget;
        state = transitions.frontier.empty();
        next = transitions.frontier.empty();
        edits = new IntVector(budget);
    }

    /** Lists the pairs that weigh at least a threshold, and returns the weight of the others. */
    double run(int step, StateTable lower, StateTable upper, double threshold, Sink sink, Allowance allowance) {
        prepare(step, upper);
        double dropped = 0;
        for (int number = 0; number < lower.size(); number++) {
            lower.load(number, state);
            dropped += meet(step, number, lower.weight(number), threshold, sink);
            if (pairs > BATCH || number == lower.size() - 1) {
                allowance.spend(pairs * (Tuning.WORK_PER_NETWORK_STATE + WORK_PER_EDIT * edits.size() / (count + 1)));
                pairs = 0;
            }
        }
        return dropped;
    }

    private double meet(int step, int number, double weight, double threshold, Sink sink) {
        long key = state[0] & common;
        pairs++;
        for (int at = firstWith(key); at < count && (firstWords[order[at]] & common) == key; at++) {
            int other = order[at];
            if (weight * weights[other] < threshold) {
                return weight * rests[at] + Double.MIN_NORMAL;
            }
            if ((state[0] & firstWords[other] & Transitions.SELECTED) != 0) {
                continue;
            }
            for (int word = 0; word < state.length; word++) {
                next[word] = state[word];
            }
            next[0] |= firstWords[other];
            for (int i = editStarts[other]; i < editStarts[other + 1] && !Transitions.isDecided(next); i++) {
                transitions.frontier.apply(next, edits.get(i));
            }
            sink.accept(transitions.settle(step, next), number, other, corrections[other]);
            pairs++;
        }
        return 0;
    }

    private int firstWith(long key) {
        int low = 0;
        for (int high = common == 0 ? 0 : count; low < high; ) {
            int middle = (low + high) >>> 1;
            if ((firstWords[order[middle]] & common) < key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void prepare(int step, StateTable upper) {
        count = upper.size();
        firstWords = budget.grow(firstWords, count);
        editStarts = budget.grow(editStarts, count + 1L);
        corrections = budget.grow(corrections, count);
        weights = budget.grow(weights, count);
        order = budget.grow(order, count);
        rests = budget.grow(rests, count);
        edits.clear();
        int[] list = transitions.schedule.lists().array();
        int start = transitions.schedule.listStart(step);
        int end = start + 1 + 2 * list[start];
        for (int at = start + 1; at < end; at += 2) {
            images[list[at]] = list[at + 1];
        }
        common = 0;
        for (int number = 0; number < count; number++) {
            upper.load(number, state);
            for (int at = start + 1; at < end; at += 2) {
                transitions.frontier.spell(state, list[at], images, edits);
            }
            editStarts[number + 1] = edits.size();
            moveVariables(number, list, end);
            weights[number] = upper.weight(number) * corrections[number];
            order[number] = number;
            budget.tick(number);
        }
        IntArrays.quickSort(order, 0, count, (a, b) -> {
            int byKey = Long.compare(firstWords[a] & common, firstWords[b] & common);
            return byKey != 0 ? byKey : Double.compare(weights[b], weights[a]);
        });
        for (int at = count - 1; at >= 0; at--) {
            boolean isLast = at == count - 1 || ((firstWords[order[at]] ^ firstWords[order[at + 1]]) & common) != 0;
            rests[at] = weights[order[at]] + (isLast ? 0 : rests[at + 1]);
        }
        pairs += 4L * count;
    }

    private void moveVariables(int number, int[] list, int start) {
        OutcomeWeights outcomes = transitions.outcomes;
        long word = Transitions.withoutVariables(state[0]);
        double counted = 1;
        for (int at = start + 1; at < start + 1 + 3 * list[start]; at += 3) {
            int value = transitions.value(state[0], list[at]);
            word |= (long) value << transitions.shift(list[at + 1]);
            if (list[at + 2] >= 0) {
                common |= ((1L << transitions.schedule.valueBits()) - 1) << transitions.shift(list[at + 1]);
                counted *= outcomes.keepsAll() ? 1 : outcomes.weight(outcomes.ofValue(list[at + 2], value));
            }
        }
        firstWords[number] = word;
        // A state this light is dropped anyway, and dividing by less could overflow.
        corrections[number] = 1 / Math.max(counted, Double.MIN_NORMAL);
    }
}
