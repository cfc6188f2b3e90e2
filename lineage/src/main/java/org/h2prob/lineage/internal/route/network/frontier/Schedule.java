package org.h2prob.lineage.internal.route.network.frontier;

import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.solve.Thresholds;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * The steps of a pass over a network, for a stack of tables. Immutable. For the path SOURCE → 0 – 1 with a mark on 1:
 *
 * <pre>
 * APPLY the arc into 0, APPLY the link, FORGET 0, APPLY the mark, FORGET 1
 * </pre>
 *
 * @param steps three ints for each: its operation, its two slots and its unseen flags in a byte each; its operand; and where its
 *     list starts
 * @param lists for an item that reads variables, its condition in postfix form. For a join, the vertices and variables of the
 *     upper table
 * @param slots the most vertices in one table
 * @param valueBits the size of a variable's field in a state
 * @param width that of the decomposition
 * @param exactWork a guess at what a pass takes if no state is dropped
 */
public record Schedule(
        Causes causes, IntVector steps, IntVector lists, int slots, int valueBits, int width, double exactWork) {
    static final int STRIDE = 3;

    /** Among the unseen flags, this says that some arcs from the source are unseen. */
    static final int SEEDS = 1 << Verdicts.MAX_FLAGS;

    /** In the place of a slot. */
    static final int SOURCE = 0xFF;

    /** In a condition, an entry is one of these and two arguments. A test has a position and a value, a gate its number of inputs. */
    static final int TEST = 0;

    static final int NOT = 1;
    static final int AND = 2;
    static final int OR = 3;
    static final int END = 4;

    private static final Op[] OPS = Op.values();

    enum Op {
        /** Puts a table with one empty state on the stack. */
        OPEN,
        /** Replaces the two upper tables by their product. */
        JOIN,
        /** Applies the item that is the operand to the vertices in the slots. */
        APPLY,
        /** Frees a vertex's slot. */
        FORGET,
        /** Gives a value to the variable that is the operand. Its slot is the position of its field. */
        DRAW,
        /** Clears that field. */
        DISCARD
    }

    /** Returns the thresholds for passes that drop states. If a pass is quick with all of them, it is the only one. */
    Thresholds thresholds() {
        boolean isQuick = exactWork < Tuning.QUICK_NETWORK_WORK + Tuning.QUICK_NETWORK_WORK_PER_STEP * size();
        double hope = canKeepAllStates() ? Double.POSITIVE_INFINITY : Tuning.MAX_TRIAL_WORK;
        return new Thresholds(isQuick ? Network.FLOOR : Tuning.FIRST_NETWORK_THRESHOLD, hope);
    }

    /** Returns whether a pass that drops nothing is within the limit of work. */
    boolean canKeepAllStates() {
        return exactWork <= Tuning.SURE_NETWORK_WORK;
    }

    /** Returns whether the network is so long and narrow that its steps may well repeat. */
    public boolean mayRepeat() {
        return slots <= Tuning.MAX_MATRIX_SLOTS && size() >= Tuning.MIN_MATRIX_STEPS;
    }

    int size() {
        return steps.size() / STRIDE;
    }

    Op op(int step) {
        return OPS[steps.get(STRIDE * step) & 0xFF];
    }

    /** Returns a step's slot 0 or 1. */
    int slot(int step, int which) {
        return (steps.get(STRIDE * step) >>> (Byte.SIZE * (1 + which))) & 0xFF;
    }

    /** Returns the flags with marks that have not been applied to the upper table by the end of a step. */
    int unseen(int step) {
        return steps.get(STRIDE * step) >>> (3 * Byte.SIZE);
    }

    int operand(int step) {
        return steps.get(STRIDE * step + 1);
    }

    int listStart(int step) {
        return steps.get(STRIDE * step + 2);
    }

    /** Adds a step's list to a sequence, without saying which variables a join has in both tables. */
    void describeList(int step, SequenceTable sequence) {
        int start = listStart(step);
        int end = step + 1 < size() ? listStart(step + 1) : lists.size();
        int firstVariable = op(step) == Op.JOIN ? start + 2 + 2 * lists.get(start) : end;
        for (int at = start; at < end; at++) {
            boolean namesVariable = at >= firstVariable && (at - firstVariable) % 3 == 2;
            sequence.add(namesVariable ? Math.min(0, lists.get(at)) : lists.get(at));
        }
    }
}
