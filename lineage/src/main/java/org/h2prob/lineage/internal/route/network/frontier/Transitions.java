package org.h2prob.lineage.internal.route.network.frontier;

import java.util.function.IntToDoubleFunction;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.lineage.internal.route.network.model.Causes;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * What the steps of a schedule do to a state.
 *
 * <p>The first word of a state has the flags that are up, the verdict once that is known, and the values of the variables. A state with
 * a verdict forgets all else but its variables, so there are few of those.
 *
 * <p>Many answers share a pass by letting each probe also <em>select</em> its answer. From there on a state stands for the question with
 * that one probe, whichever it was. The way back tells the answers apart.
 */
final class Transitions {
    static final int FLAGS = (1 << Verdicts.MAX_FLAGS) - 1;
    static final long SELECTED = 1L << Verdicts.MAX_FLAGS;
    private static final int VERDICT_SHIFT = Verdicts.MAX_FLAGS + 1;
    private static final long DECIDED = (long) (Verdicts.HOLDS | Verdicts.FAILS) << VERDICT_SHIFT;
    private static final int VARIABLE_SHIFT = VERDICT_SHIFT + 2;
    static final int VARIABLE_BITS = Long.SIZE - 1 - VARIABLE_SHIFT;

    /** Stands for an outcome whose derivative nobody needs. */
    static final int NO_OUTCOME = -1;

    final Schedule schedule;
    final OutcomeWeights outcomes;
    final Frontier frontier;
    private final Causes causes;
    private final Network network;
    private final long[] empty;
    private final long[] next;

    /** The flags that can rise even if no more vertices are reached. */
    private final int needNoSource;

    private final int probeBit;

    /** Takes the states that follow from one. It must not keep the array. */
    interface Sink {
        void accept(long[] state, int outcome, double factor);
    }

    Transitions(Schedule schedule, OutcomeWeights outcomes) {
        this.schedule = schedule;
        this.outcomes = outcomes;
        causes = schedule.causes();
        network = causes.network;
        frontier = causes.isTwoWay()
                ? new Partitions(schedule.slots(), network.verdicts)
                : new Preorders(schedule.slots(), network);
        empty = frontier.empty();
        next = frontier.empty();
        needNoSource = network.verdicts.missed | network.flagsMarked(true);
        probeBit = network.answerCount() > 0 ? 1 << network.probeFlag() : 0;
    }

    static boolean isDecided(long[] state) {
        return (state[0] & DECIDED) != 0;
    }

    /** Returns the verdict of a state at the end of the pass. It is open if the state has selected no answer and should have. */
    int finalVerdict(long[] state) {
        if (probeBit != 0 && (state[0] & SELECTED) == 0) {
            return Verdicts.OPEN;
        }
        return isDecided(state)
                ? (int) ((state[0] & DECIDED) >>> VERDICT_SHIFT)
                : network.verdicts.of((int) state[0] & FLAGS, 0);
    }

    /** Adds up the weights of the last table of a pass, for each verdict. */
    double[] massByVerdict(StateTable last, IntToDoubleFunction weightOfState) {
        double[] masses = new double[Verdicts.FAILS + 1];
        long[] state = frontier.empty();
        for (int number = 0; number < last.size(); number++) {
            last.load(number, state);
            masses[finalVerdict(state)] += weightOfState.applyAsDouble(number);
        }
        return masses;
    }

    /** Returns where the field of a variable starts in the first word. */
    int shift(int position) {
        return VARIABLE_SHIFT + position * schedule.valueBits();
    }

    int value(long firstWord, int position) {
        return (int) (firstWord >>> shift(position)) & ((1 << schedule.valueBits()) - 1);
    }

    /** Returns the first word without its variables. */
    static long withoutVariables(long firstWord) {
        return firstWord & ((1L << VARIABLE_SHIFT) - 1);
    }

    /** Lists what a step other than a join makes of a state, which it may change. */
    void follow(int step, long[] state, Sink sink) {
        int slot = schedule.slot(step, 0);
        switch (schedule.op(step)) {
            case APPLY -> apply(step, state, sink);
            case FORGET -> {
                if (!isDecided(state)) {
                    frontier.forget(state, slot);
                }
                sink.accept(settle(step, state), NO_OUTCOME, 1);
            }
            case DRAW -> {
                long undrawn = state[0];
                for (int value = 0; value < causes.valueCount(schedule.operand(step)); value++) {
                    double factor =
                            outcomes.keepsAll() ? 1 : outcomes.weight(outcomes.ofValue(schedule.operand(step), value));
                    state[0] = undrawn | ((long) value << shift(slot));
                    if (factor != 0) {
                        sink.accept(state, NO_OUTCOME, factor);
                    }
                }
            }
            case DISCARD -> {
                int value = value(state[0], slot);
                int outcome = outcomes.ofValue(schedule.operand(step), value);
                state[0] ^= (long) value << shift(slot);
                sink.accept(state, outcome, outcomes.keepsAll() ? outcomes.weight(outcome) : 1);
            }
            case OPEN, JOIN -> throw new IllegalArgumentException("This step does not take one table");
        }
    }

    /** Returns the first of the outcomes that a step can have. */
    int firstOutcome(int step) {
        return switch (schedule.op(step)) {
            case APPLY -> OutcomeWeights.ofItem(schedule.operand(step), 0);
            case DRAW, DISCARD -> outcomes.ofValue(schedule.operand(step), 0);
            case OPEN, JOIN, FORGET -> 0;
        };
    }

    /** Adds to a sequence all that decides where a step leads if no state is left out. That does not include the weights. */
    @SuppressWarnings("EnumOrdinal") // Any number that tells the kinds apart will do.
    void describe(int step, SequenceTable sequence) {
        sequence.add(schedule.steps().get(Schedule.STRIDE * step));
        int operand = schedule.operand(step);
        if (schedule.op(step) == Schedule.Op.DRAW) {
            sequence.add(causes.valueCount(operand));
        } else if (schedule.op(step) == Schedule.Op.APPLY) {
            int coupling = !causes.isCoupledWithNext(operand)
                    ? 0
                    : !isUneven(operand) ? 1 : causes.isWeakerThanNext(operand) ? 2 : 3;
            sequence.add(network.kind(operand).ordinal()
                    | (coupling << 2)
                    | (causes.own(operand) == Circuit.TRUE ? 1 << 4 : 0)
                    | ((network.isEdge(operand) ? 0 : network.flagBit(operand)) << 5));
        }
        schedule.describeList(step, sequence);
    }

    /** Brings a state into its one form after a step, with its verdict if that is known. Returns the same array. */
    long[] settle(int step, long[] state) {
        if (!isDecided(state)) {
            int unseen = schedule.unseen(step);
            int mayRise = (unseen & FLAGS) | frontier.tidyMarks(state) | ((state[0] & SELECTED) == 0 ? probeBit : 0);
            if ((unseen & Schedule.SEEDS) == 0 && !frontier.isAnyReached(state)) {
                mayRise &= needNoSource;
            }
            state[0] |= (long) network.verdicts.of((int) state[0] & FLAGS, mayRise) << VERDICT_SHIFT;
            if (!isDecided(state)) {
                return state;
            }
        }
        state[0] &= ~FLAGS;
        for (int word = 1; word < state.length; word++) {
            state[word] = empty[word];
        }
        return state;
    }

    private void apply(int step, long[] state, Sink sink) {
        int item = schedule.operand(step);
        if (network.kind(item) == Network.Kind.PROBE) {
            sink.accept(state, NO_OUTCOME, 1);
            if ((state[0] & SELECTED) != 0) {
                return;
            }
            state[0] |= SELECTED;
        }
        int tail = schedule.slot(step, 0);
        int head = schedule.slot(step, 1);
        boolean isTwoWay = network.kind(item) == Network.Kind.LINK || causes.isCoupledWithNext(item);
        boolean isBetweenSlots = network.isEdge(item) && tail != Schedule.SOURCE;
        if (isDecided(state)
                || (causes.readsVariables(item) && !holds(schedule.listStart(step), state[0]))
                || (isBetweenSlots
                        && frontier.leads(state, tail, head)
                        && (!isTwoWay || frontier.leads(state, head, tail)))) {
            sink.accept(
                    isBetweenSlots ? state : settle(step, state),
                    OutcomeWeights.ofItem(item, OutcomeWeights.NEUTRAL),
                    1);
            return;
        }
        for (int word = 0; word < state.length; word++) {
            next[word] = state[word];
        }
        if (causes.own(item) != Circuit.TRUE) {
            emit(
                    isBetweenSlots ? state : settle(step, state),
                    OutcomeWeights.ofItem(item, OutcomeWeights.ABSENT),
                    sink);
        }
        if (isBetweenSlots) {
            connect(step, isTwoWay, sink);
            return;
        }
        if (network.isEdge(item)) {
            frontier.reach(next, head);
        } else if (tail == Schedule.SOURCE) {
            next[0] |= network.flagBit(item);
        } else {
            frontier.mark(next, tail, network.flagBit(item));
        }
        emit(settle(step, next), OutcomeWeights.ofItem(item, OutcomeWeights.PRESENT), sink);
    }

    private void connect(int step, boolean isTwoWay, Sink sink) {
        int item = schedule.operand(step);
        boolean isUneven = isUneven(item);
        int likelier = isUneven && causes.isWeakerThanNext(item) ? 1 : 0;
        int tail = schedule.slot(step, likelier);
        int head = schedule.slot(step, 1 - likelier);
        frontier.connect(next, tail, head);
        if (isUneven) {
            emit(settle(step, next), OutcomeWeights.ofItem(item, OutcomeWeights.ONE_WAY), sink);
        }
        if (isTwoWay && !causes.isTwoWay() && !isDecided(next)) {
            frontier.connect(next, head, tail);
        }
        emit(settle(step, next), OutcomeWeights.ofItem(item, OutcomeWeights.PRESENT), sink);
    }

    /** Returns whether an arc is coupled with one of another probability. */
    private boolean isUneven(int item) {
        return outcomes.weight(OutcomeWeights.ofItem(item, OutcomeWeights.ONE_WAY)) != 0;
    }

    private void emit(long[] state, int outcome, Sink sink) {
        if (outcomes.weight(outcome) != 0 || outcomes.keepsAll()) {
            sink.accept(state, outcome, outcomes.weight(outcome));
        }
    }

    /** Evaluates a condition in postfix form, with the stack in the bits of a long. */
    private boolean holds(int start, long firstWord) {
        int[] list = schedule.lists().array();
        long stack = 0;
        for (int at = start; list[at] != Schedule.END; at += 3) {
            int argument = list[at + 1];
            long inputs = (1L << argument) - 1;
            stack = switch (list[at]) {
                case Schedule.TEST -> (stack << 1) | (value(firstWord, argument) == list[at + 2] ? 1 : 0);
                case Schedule.NOT -> stack ^ 1;
                case Schedule.AND -> (stack >>> argument << 1) | ((stack & inputs) == inputs ? 1 : 0);
                default -> (stack >>> argument << 1) | ((stack & inputs) != 0 ? 1 : 0);
            };
        }
        return (stack & 1) != 0;
    }
}
