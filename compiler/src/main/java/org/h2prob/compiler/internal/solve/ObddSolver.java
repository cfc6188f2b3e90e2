package org.h2prob.compiler.internal.solve;

import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;

/** Tries an {@link Obdd}, with the variables in the order in which a depth-first walk meets them. */
public final class ObddSolver implements Solver {
    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Cone cone = task.cone();
        if (cone.isReadOnce()) {
            return List.of();
        }
        // Where gates are shared, a diagram may well be far smaller than tables. For a DNF it seldom is.
        boolean sharesGates =
                IntStream.range(0, cone.size).anyMatch(node -> !cone.isLeaf(node) && cone.fanouts[node] > 1);
        Candidate<R> trials = candidate(task, Cost.unknown(task.firstTrial()), Tuning.MAX_DIAGRAM_WORK);
        return sharesGates
                ? List.of(
                        trials,
                        candidate(
                                task, Cost.of(Tuning.OVERRUN * Tuning.LIKELY_DIAGRAM_WORK), Tuning.LIKELY_DIAGRAM_WORK))
                : List.of(trials);
    }

    private static <R> Candidate<R> candidate(Task<R> task, Cost cost, double most) {
        return new Candidate<>(() -> "a decision diagram", cost, allowance -> {
            Circuit circuit = task.circuit().output(task.output());
            int[] order = CircuitCopy.variablesBelow(circuit, new int[] {circuit.output()}, allowance.budget());
            if (order.length > Tuning.MAX_DIAGRAM_VARIABLES) {
                return Attempt.declined("It has too many variables");
            }
            Allowance own = allowance.part(Math.min(allowance.limit(), most), allowance.budget());
            try {
                return task.answer(Obdd.compile(circuit, order, own), allowance.budget());
            } catch (LimitExceededException tooLarge) {
                allowance.budget().check();
                // Its size says nothing of the lineage's width, so it is no reason to give in a refusal.
                boolean mayFit = own.limit() < most && tooLarge instanceof Allowance.Exhausted;
                return Attempt.declined("It has grown too large", mayFit ? 2 * own.spent() : Double.POSITIVE_INFINITY);
            } finally {
                allowance.trySpend(own.spent());
            }
        });
    }
}
