package org.h2prob.lineage.internal.route.network.frontier;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * A pass forward for long, narrow networks, in which the same step meets the same set of states again and again. It works out each such pair once, as a
 * sparse matrix, and from then on the step costs only its multiplications. No state is dropped.
 */
public final class MatrixPass implements StepRunner.Sink {
    private static final int ENTRY = 3;
    private static final int NO_TABLE = -1;

    private final Schedule schedule;
    private final Transitions transitions;
    private final StepRunner runner;
    private final Budget budget;

    /** The sets of states that have occurred, each in ascending order. */
    private final List<StateTable> sets = new ArrayList<>();

    private final SequenceTable setNumbers;

    /** A matrix for each description of a step with the sets that it reads. */
    private final List<Matrix> matrices = new ArrayList<>();

    private final SequenceTable matrixNumbers;

    /** The open tables, each a set and its weights, and an array for the next. */
    private final IntArrayList openSets = new IntArrayList();

    private final List<double[]> openWeights = new ArrayList<>();
    private double[] spare = {};

    /** The matrix that is being worked out, and the states that it leads to. */
    private final IntVector entries;

    private final StateTable found;
    private int firstOutcome;
    private int from;

    /**
     * What a step does.
     *
     * @param entries for each, the state that it leads to and the state that it starts from. Then for a join comes the state of the upper table, and for
     *     another step the outcome, counted from the step's first, or a negative number if the factor is 1
     */
    private record Matrix(int set, int[] entries) {}

    private MatrixPass(Schedule schedule, Allowance allowance) {
        this.schedule = schedule;
        budget = allowance.budget();
        transitions = new Transitions(schedule, OutcomeWeights.probabilities(schedule.causes(), true, budget));
        runner = new StepRunner(transitions, 0, 0, allowance, budget);
        setNumbers = new SequenceTable(budget);
        matrixNumbers = new SequenceTable(budget);
        entries = new IntVector(budget);
        found = new StateTable(transitions.frontier.words, budget);
    }

    /** Takes a network with one question. Only the work on new matrices counts against the allowance. */
    public static Bounds probability(Schedule schedule, Allowance allowance) {
        MatrixPass pass = new MatrixPass(schedule, allowance);
        pass.found.reset(1).add(pass.transitions.frontier.empty(), 0);
        pass.intern();
        pass.open();
        for (int step = 0; step < schedule.size(); step++) {
            if (schedule.op(step) == Schedule.Op.OPEN) {
                pass.open();
            } else {
                pass.run(step);
            }
            // A step with a known matrix spends nothing, and can be long.
            if ((step & 0xFF) == 0) {
                pass.budget.check();
            }
        }
        double[] weights = pass.openWeights.get(0);
        double[] masses =
                pass.transitions.massByVerdict(pass.sets.get(pass.openSets.getInt(0)), number -> weights[number]);
        // The gap stands for whatever was too small for a double.
        return Bounds.of(masses[Verdicts.HOLDS], masses[Verdicts.FAILS], Network.FLOOR);
    }

    private void open() {
        if (openSets.size() == openWeights.size()) {
            openWeights.add(new double[1]);
        }
        openWeights.get(openSets.size())[0] = 1;
        openSets.add(0);
    }

    private void run(int step) {
        int upper = schedule.op(step) == Schedule.Op.JOIN ? openSets.popInt() : NO_TABLE;
        int top = openSets.size() - 1;
        firstOutcome = transitions.firstOutcome(step);
        Matrix matrix = matrix(step, openSets.getInt(top), upper);
        int size = sets.get(matrix.set).size();
        double[] result = budget.grow(spare, size);
        Arrays.fill(result, 0, size, 0);
        double[] weights = openWeights.get(top);
        int[] list = matrix.entries;
        if (upper == NO_TABLE) {
            for (int at = 0; at < list.length; at += ENTRY) {
                result[list[at]] += weights[list[at + 1]]
                        * (list[at + 2] < 0 ? 1 : transitions.outcomes.weight(firstOutcome + list[at + 2]));
            }
        } else {
            double[] others = openWeights.get(top + 1);
            for (int at = 0; at < list.length; at += ENTRY) {
                result[list[at]] += weights[list[at + 1]] * others[list[at + 2]];
            }
        }
        spare = weights;
        openWeights.set(top, result);
        openSets.set(top, matrix.set);
    }

    private Matrix matrix(int step, int lower, int upper) {
        matrixNumbers.add(lower);
        matrixNumbers.add(upper);
        transitions.describe(step, matrixNumbers);
        int number = matrixNumbers.finish();
        if (number == matrices.size()) {
            entries.clear();
            found.reset(sets.get(lower).size());
            if (upper == NO_TABLE) {
                runner.follow(step, sets.get(lower), this);
            } else {
                runner.join(step, sets.get(lower), sets.get(upper), this);
            }
            matrices.add(finish(intern()));
        }
        return matrices.get(number);
    }

    /** Returns the number of the set that has been found. */
    private int intern() {
        long[][] states = new long[found.size()][transitions.frontier.words];
        for (int number = 0; number < states.length; number++) {
            found.load(number, states[number]);
        }
        Arrays.sort(states, Arrays::compare);
        for (long[] state : states) {
            for (long word : state) {
                setNumbers.add((int) word);
                setNumbers.add((int) (word >>> Integer.SIZE));
            }
        }
        int set = setNumbers.finish();
        if (set == sets.size()) {
            StateTable sorted = new StateTable(transitions.frontier.words, budget).reset(states.length);
            Arrays.stream(states).forEach(state -> sorted.add(state, 0));
            sorted.flush();
            sets.add(sorted);
        }
        return set;
    }

    /** Numbers the states that the entries lead to as their set does. */
    private Matrix finish(int set) {
        int[] list = budget.ints(entries.size());
        long[] state = transitions.frontier.empty();
        for (int at = 0; at < list.length; at += ENTRY) {
            found.load(entries.get(at), state);
            list[at] = sets.get(set).numberOf(state);
            list[at + 1] = entries.get(at + 1);
            list[at + 2] = entries.get(at + 2);
        }
        return new Matrix(set, list);
    }

    @Override
    public void startFrom(int number) {
        from = number;
    }

    @Override
    public void accept(long[] state, int outcome, double factor) {
        accept(state, from, outcome == Transitions.NO_OUTCOME ? -1 : outcome - firstOutcome, factor);
    }

    @Override
    public void accept(long[] state, int lower, int upper, double factor) {
        found.add(state, 0);
        found.flush();
        entries.add(found.numberOf(state));
        entries.add(lower);
        entries.add(upper);
    }
}
