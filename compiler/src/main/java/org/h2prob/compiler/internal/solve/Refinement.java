package org.h2prob.compiler.internal.solve;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Parallel;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Narrows the bounds of many outputs until a deadline.
 *
 * <p>Each turn goes to the output with the widest gap for the work that its next attempt may take, and that attempt may
 * take several times as much as the one before. So the widest comes first, and a hopeless one cannot starve the rest.
 */
final class Refinement {
    private final Precision precision;
    private final BoundsArray results;
    private final long deadline;
    private final PriorityQueue<Turn> turns = new PriorityQueue<>(
            Comparator.comparingDouble((Turn turn) -> turn.work / turn.gap).thenComparingInt(Turn::output));

    private record Turn(int output, double gap, double work) {}

    /** Solves one output on one of the threads. */
    interface Worker {
        Outcome<Bounds> solve(int thread, int output, Limits limits);
    }

    private Refinement(Precision precision, BoundsArray results, long deadline) {
        this.precision = precision;
        this.results = results;
        this.deadline = deadline;
    }

    /** Improves the results in place. Every output has one attempt of the first size before any has a second. */
    static void run(
            BoundsArray results, Precision precision, double firstWork, long deadline, Worker worker, Budget budget) {
        Refinement refinement = new Refinement(precision, results, deadline);
        AtomicInteger untried = new AtomicInteger();
        Parallel.run(Math.min(results.size(), Parallel.workers(budget.threads())), budget, (thread, task) -> {
            while (!Allowance.hasPassed(deadline)) {
                int output = untried.getAndUpdate(next -> Math.min(results.size(), next + 1));
                Turn turn = output < results.size() ? new Turn(output, 1, firstWork) : refinement.nextTurn();
                if (turn == null) {
                    return;
                }
                refinement.take(turn, worker, thread);
                budget.check();
            }
        });
    }

    private synchronized @Nullable Turn nextTurn() {
        return turns.poll();
    }

    private void take(Turn turn, Worker worker, int thread) {
        // A method that is sure to outlast the deadline must not take the time of those that give bounds.
        double work = Math.min(turn.work, Tuning.MAX_WORK_PER_NANOSECOND * (deadline - System.nanoTime()));
        Bounds found = worker.solve(thread, turn.output, new Limits(work, work, deadline))
                .best();
        Bounds known = found == null ? results.get(turn.output) : found.and(results.get(turn.output));
        results.set(turn.output, known);
        if (!precision.isMet(known) && work == turn.work) {
            synchronized (this) {
                turns.add(new Turn(turn.output, known.gap().doubleValue(), Tuning.TRIAL_GROWTH * work));
            }
        }
    }
}
