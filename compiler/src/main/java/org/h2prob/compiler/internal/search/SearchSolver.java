package org.h2prob.compiler.internal.search;

import java.util.List;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Rounds;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Task;

/** Searches any lineage for its probability, skipping ever lighter branches until the bounds are close enough. */
public final class SearchSolver implements Solver {
    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        Precision precision = task.question().precision();
        if (precision == null || task.cone().isReadOnce()) {
            return List.of();
        }
        Rounds rounds = new Rounds(precision, false);
        return List.of(new Candidate<>(
                () -> "a search that skips light branches", Cost.unknown(task.firstTrial()), allowance -> {
                    if (rounds.isWorthTrying(allowance)) {
                        rounds.run(
                                new LineageSearch(ChoiceCircuit.of(task, allowance.budget()), allowance)::run,
                                allowance);
                    }
                    return Attempt.answered(task.question().fromBounds(rounds.best()));
                }));
    }
}
