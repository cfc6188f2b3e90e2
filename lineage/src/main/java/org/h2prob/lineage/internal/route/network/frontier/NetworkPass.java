package org.h2prob.lineage.internal.route.network.frontier;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * Runs a schedule forward on a stack of tables. The weight of all states that it drops bounds what the result lacks, so the probability is
 * known within that <em>gap</em>.
 */
final class NetworkPass implements StepRunner.Sink {
    /** What rounding may have added to the sum of all weights. */
    private static final double ROUNDING = 1e-10;

    private final StepRunner runner;
    private final Transitions transitions;
    private final Budget budget;
    private final List<StateTable> stack = new ArrayList<>();
    private final List<StateTable> spare = new ArrayList<>();
    private final long[] empty;
    private double gap;

    /** What the present step reads and writes, and the weight of the state that it has come to. */
    private StateTable lower;

    private StateTable upper;
    private StateTable result;
    private double weight;

    /** Starts before the first step. */
    NetworkPass(StepRunner runner, Budget budget) {
        this.runner = runner;
        this.budget = budget;
        transitions = runner.transitions;
        empty = transitions.frontier.empty();
        result = fresh(1);
        result.add(empty, 1);
        stack.add(result);
        lower = result;
        upper = result;
    }

    /** Runs all steps for a network with one question. */
    static Bounds probability(StepRunner runner, Budget scope) {
        NetworkPass pass = new NetworkPass(runner, scope);
        for (int step = 0; step < runner.transitions.schedule.size(); step++) {
            pass.run(step);
        }
        return pass.bounds();
    }

    /** Returns the open tables, the lowest first. The next step may overwrite them. */
    List<StateTable> stack() {
        return stack;
    }

    /** Goes back to tables that were copied from the stack. */
    void restore(List<StateTable> tables) {
        stack.clear();
        tables.forEach(table -> stack.add(table.copy(budget)));
    }

    double gap() {
        return gap;
    }

    /** Runs a step, and returns the table that it has made. */
    StateTable run(int step) {
        Schedule.Op op = transitions.schedule.op(step);
        if (op == Schedule.Op.OPEN) {
            result = fresh(1);
            result.add(empty, 1);
        } else if (op == Schedule.Op.JOIN) {
            upper = stack.remove(stack.size() - 1);
            lower = stack.remove(stack.size() - 1);
            result = fresh(Math.max(lower.size(), upper.size()));
            gap += runner.join(step, lower, upper, this);
            spare.add(upper);
            spare.add(lower);
        } else {
            lower = stack.remove(stack.size() - 1);
            result = fresh(lower.size());
            gap += runner.follow(step, lower, this);
            spare.add(lower);
        }
        result.flush();
        stack.add(result);
        return result;
    }

    /** Returns what is known after the last step. */
    Bounds bounds() {
        double[] masses = transitions.massByVerdict(result, result::weight);
        return bounds(masses[Verdicts.HOLDS], masses[Verdicts.FAILS], gap);
    }

    /** A world can be dropped on both sides of a join, so a wide gap is better had by subtraction. */
    static Bounds bounds(double holds, double fails, double gap) {
        return Bounds.of(holds, fails, Math.min(gap, Math.max(0, 1 - holds - fails) + ROUNDING));
    }

    @Override
    public void startFrom(int number) {
        weight = lower.weight(number);
    }

    @Override
    public void accept(long[] state, int outcome, double factor) {
        result.add(state, transitions.outcomes.times(weight, factor));
    }

    @Override
    public void accept(long[] state, int inLower, int inUpper, double factor) {
        result.add(state, transitions.outcomes.times(lower.weight(inLower), upper.weight(inUpper) * factor));
    }

    private StateTable fresh(int expected) {
        return (spare.isEmpty() ? new StateTable(empty.length, budget) : spare.remove(spare.size() - 1))
                .reset(expected);
    }
}
