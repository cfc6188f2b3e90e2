package org.h2prob.compiler.internal.search;

import java.util.List;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Question;
import org.h2prob.compiler.internal.solve.Rounds;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Task;

/** Offers {@link Conditioning} for a DNF with few shared rows, however densely its terms link them. */
public final class ConditioningSolver implements Solver {
    private static final String NAME = "conditioning on the rows that matches share";

    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Precision precision = task.question().precision();
        if (precision == null || task.cone().isReadOnce()) {
            return List.of();
        }

        return List.of(new Candidate<>(() -> NAME, Cost.of(task.firstTrial()), allowance -> {
            ChoiceCircuit circuit = ChoiceCircuit.of(task, allowance.budget());
            TermTree tree = TermTree.of(circuit, allowance.budget());
            if (tree == null) {
                allowance.budget().close();
                return Attempt.prepared(List.of());
            }
            return Attempt.prepared(List.of(along(tree, circuit.cone.binding.negated(), precision, task.question())));
        }));
    }

    private static <R> Candidate<R> along(TermTree tree, boolean negated, Precision precision, Question<R> question) {

        double whole = Tuning.CONDITIONING_WORK_PER_VARIABLE * tree.steps();
        Rounds rounds = new Rounds(precision, whole <= Tuning.MAX_WORK);
        Cost cost = whole <= Tuning.MAX_WORK
                ? Cost.of(whole / Tuning.CONDITIONING_SAVING)
                : Cost.of(Double.POSITIVE_INFINITY);
        return new Candidate<>(() -> NAME, cost.withTrial(Tuning.MIN_ALLOWANCE, false), allowance -> {
            rounds.run(
                    threshold -> {
                        Bounds bounds = Conditioning.run(tree, threshold, allowance);
                        return bounds != null && negated ? bounds.negate() : bounds;
                    },
                    allowance);
            return Attempt.answered(question.fromBounds(rounds.best()));
        });
    }
}
