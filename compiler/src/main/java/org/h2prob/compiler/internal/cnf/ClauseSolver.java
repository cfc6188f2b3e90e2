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
        double soon = Math.min(Tuning.CLAUSES_WORK, Tuning.BETA_ACYCLIC_DECOMPOSITIONS * task.decompositionWork());
        return List.of(
                candidate(task, "beta-acyclic", false, soon),
                candidate(task, "beta-acyclic or of small PS-width", true, Tuning.CLAUSES_WORK));
    }

    private static <R> Candidate<R> candidate(Task<R> task, String kind, boolean withPsWidth, double work) {
        return new Candidate<>(() -> "as clauses that are " + kind, Cost.of(work), allowance -> {
            Compiled compiled =
                    WideFormulas.tryCompile(task.circuit().output(task.output()), withPsWidth, allowance.budget());
            return compiled == null
                    ? Attempt.declined(
                            "The method 'clauses' needs a lineage that is a CNF or DNF, and beta-acyclic or of small PS-width")
                    : task.answer(compiled, allowance.budget());
        });
    }
}
