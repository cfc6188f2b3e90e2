package org.h2prob.compiler.internal.cnf.pswidth;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.QuickElimination;
import org.jspecify.annotations.Nullable;

/** Tries several branch decompositions of a formula, and keeps the one that compiles to the fewest conjunctions. */
public final class PsWidthSearch {
    /** A tree decomposition wider than this is no better a guide than the greedy orders. */
    private static final int MAX_TREEWIDTH = 24;

    private PsWidthSearch() {}

    /** Returns the best shapes that take at most the given steps to find and compile, or null. */
    public static @Nullable Shapes within(Cnf cnf, long steps, Budget budget) {
        return within(cnf, candidates(cnf, budget), steps, budget);
    }

    /** Raises the limit on steps until a decomposition passes it, or none could be compiled within the budget. */
    public static Shapes best(Cnf cnf, Budget budget) {
        List<Vtree> candidates = candidates(cnf, budget);
        long steps = 10_000 + 16L * cnf.size();
        for (; ; steps *= 4) {
            Shapes shapes = within(cnf, candidates, steps, budget);
            if (shapes != null) {
                return shapes;
            }
            if (steps > Integer.MAX_VALUE / 16 || !budget.allows(4 * steps * Long.BYTES)) {
                throw new LimitExceededException("The PS-width is too large: every branch decomposition tried takes"
                        + " over " + steps + " steps, or more memory than there is");
            }
        }
    }

    private static @Nullable Shapes within(Cnf cnf, List<Vtree> candidates, long steps, Budget budget) {
        Vtree best = null;
        long fewest = Long.MAX_VALUE;
        long limit = steps;
        for (Vtree tree : candidates) {
            try (Budget scope = budget.scope()) {
                Allowance effort = new Allowance(limit, scope);
                long triples = Shapes.find(cnf, tree, effort, scope).triples();
                if (triples < fewest) {
                    best = tree;
                    fewest = triples;
                    limit = Math.min(limit, 2 * (long) effort.spent() + 10_000);
                }
            } catch (LimitExceededException tooWide) {
                budget.check();
            }
        }
        return best == null ? null : Shapes.find(cnf, best, Allowance.unlimited(budget), budget);
    }

    private static List<Vtree> candidates(Cnf cnf, Budget budget) {
        List<Vtree> trees = new ArrayList<>();
        try (Budget scope = budget.scope()) {
            Elimination incidence = QuickElimination.of(FormulaGraphs.incidence(cnf, scope), MAX_TREEWIDTH, scope);
            if (incidence.isComplete()) {
                trees.add(BranchDecompositions.ofElimination(incidence, budget));
            }
        }
        for (BiFunction<Cnf, Budget, int[]> heuristic : List.<BiFunction<Cnf, Budget, int[]>>of(
                GreedyOrders::closing, GreedyOrders::asNumbered, GreedyOrders::mostAttached)) {
            try (Budget scope = budget.scope()) {
                trees.add(Vtree.leftLinear(heuristic.apply(cnf, scope), budget));
            }
        }
        return trees;
    }
}
