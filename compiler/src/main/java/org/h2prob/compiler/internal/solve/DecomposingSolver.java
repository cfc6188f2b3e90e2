package org.h2prob.compiler.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cone.Cone;
import org.h2prob.compiler.internal.cone.ConeGraph;
import org.h2prob.compiler.internal.cone.Flattening;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.EliminationSearch;
import org.h2prob.compiler.internal.graph.JoinCost;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.program.BagOrder;
import org.h2prob.compiler.internal.program.BagProgram;

/**
 * Searches for a tree decomposition of the circuit itself, and runs Theorem 3.3 along it. The circuit is tried with its
 * top multiplied out, which is often the narrower form, and as it stands.
 */
final class DecomposingSolver implements Solver {
    private static final String NAME = "a decomposition of the lineage";

    @Override
    public <R> List<Candidate<R>> candidates(Task<R> task) {
        if (task.cone().isReadOnce()) {
            return List.of();
        }
        return List.of(
                new Candidate<>(() -> NAME, Cost.of(task.decompositionWork()), allowance -> forms(task, allowance)));
    }

    private static <R> Attempt<R> forms(Task<R> task, Allowance allowance) {
        Cone cone = task.cone();
        double work = task.decompositionWork();
        // Multiplying out copies the cone, which a large one that is narrow as it stands can do without.
        if (cone.wireCount() >= Tuning.LARGE_CIRCUIT) {
            Attempt<R> narrow = decompose(task, cone, Tuning.NARROW_CIRCUIT_WIDTH, true, allowance);
            if (narrow instanceof Attempt.Prepared) {
                return narrow;
            }
        }
        Cone flat = Flattening.of(cone, allowance.budget());
        return Attempt.prepared(
                flat == null
                        ? List.of(candidate(task, cone, work))
                        : List.of(
                                candidate(task, flat, work),
                                candidate(task, cone, Tuning.SECOND_DECOMPOSITION * work)));
    }

    private static <R> Candidate<R> candidate(Task<R> task, Cone cone, double work) {
        return new Candidate<>(() -> NAME, Cost.of(work), allowance -> {
            boolean canDrop =
                    task.question().precision() != null && allowance.ceiling() > Tuning.MAX_WORK_BESIDE_OTHERS;
            int maxWidth = Math.max(
                    canDrop ? Tuning.MAX_DROPPING_WIDTH : 0, Math.getExponent(allowance.ceiling()) + Tuning.SPARE_BITS);
            boolean quickly =
                    allowance.ceiling() < Tuning.OVERRUN * work && cone.wireCount() > Tuning.LARGE_CIRCUIT / 10;
            return decompose(task, cone, maxWidth, quickly, allowance);
        });
    }

    private static <R> Attempt<R> decompose(
            Task<R> task, Cone cone, int maxWidth, boolean quickly, Allowance allowance) {
        Budget budget = allowance.budget();
        try (Budget scope = budget.scope()) {
            ConeGraph graph = new ConeGraph(cone, scope);
            Allowance search = allowance.part(allowance.left(), scope);
            Elimination order = quickly
                    ? EliminationSearch.quick(graph.graph(), JoinCost.ENTRYWISE, maxWidth, scope)
                    : EliminationSearch.best(graph.graph(), JoinCost.ENTRYWISE, maxWidth, search);
            allowance.trySpend(search.spent());
            if (order.width() > maxWidth) {
                return new Attempt.GaveUp<>(order.width(), Double.POSITIVE_INFINITY, () -> tooWide(cone, budget));
            }
            BagProgram program;
            try {
                program = BagOrder.slice(
                        cone,
                        BagTree.of(order, scope),
                        node -> order.rank(graph.vertex(node)),
                        task.solvers().cache(),
                        budget);
            } catch (TooWideException statesTooLarge) {
                return new Attempt.GaveUp<>(order.width(), Double.POSITIVE_INFINITY, () -> tooWide(cone, budget));
            }
            ProgramRun run =
                    new ProgramRun(program, "a " + order.heuristic() + " decomposition of the lineage", order.width());
            List<Candidate<R>> candidates = new ArrayList<>(run.dense(task));
            Precision precision = task.question().precision();
            if (precision != null && program.cost() <= Tuning.MAX_WORK && !FixedLeaves.fits(program, budget)) {
                FixedLeaves fixed =
                        FixedLeaves.of(cone, graph, order, task.solvers().cache(), budget);
                if (fixed != null) {
                    candidates.add(fixed.candidate(task, precision));
                }
            }
            return Attempt.prepared(candidates);
        }
    }

    /** The search stopped at the first bag that was too wide. A refusal is worth a look at the rest. */
    private static TooWideException tooWide(Cone cone, Budget budget) {
        try (Budget scope = budget.scope()) {
            return EliminationSearch.tooWide(new ConeGraph(cone, scope).graph(), scope);
        }
    }
}
