package org.h2prob.compiler.internal.cnf;

import java.util.List;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Task;

/** Compiles a CNF or DNF that is β-acyclic or of small PS-width, which it can be at any treewidth. */
public final class ClauseSolver implements Solver {
    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        return List.of(new Candidate<>(
                () -> "as clauses that are beta-acyclic or of small PS-width",
                Cost.of(Tuning.CLAUSES_WORK),
                allowance -> {
                    Compiled compiled =
                            WideFormulas.tryCompile(task.circuit().output(task.output()), allowance.budget());
                    return compiled == null
                            ? Attempt.declined(
                                    "The method 'clauses' needs a lineage that is a CNF or DNF, and beta-acyclic or of small PS-width")
                            : task.answer(compiled, allowance.budget());
                }));
    }
}
