package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import java.util.Objects;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.QuickElimination;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.h2prob.compiler.internal.theory.structured.Completion;
import org.h2prob.compiler.internal.theory.structured.Factors;
import org.h2prob.compiler.internal.theory.structured.Implicants;
import org.h2prob.compiler.internal.theory.structured.Structure;
import org.h2prob.compiler.internal.theory.structured.SubsetConstruction;
import org.jspecify.annotations.Nullable;

/**
 * Projects a long formula of small treewidth in linear time: Theorem 3.3 gives a structured circuit, and the subset
 * construction hides variables in that. A search has to decide the hidden variables last. So even one of them keeps the
 * parts around it joined, and the search takes quadratic time.
 */
final class NarrowProjection {
    private NarrowProjection() {}

    /** Returns null if the formula is short or wide, or if hiding the variables makes it wide. */
    static @Nullable Compiled attempt(Cnf cnf, BitSet kept, Budget budget) {
        if (cnf.variableCount() <= Tuning.DEEP_FORMULA || !isNarrow(cnf, budget)) {
            return null;
        }
        try (Budget scope = budget.scope()) {
            Compiled whole = Solvers.solve(
                            Recording.QUESTION,
                            Solver.TABLES,
                            WeightedCircuit.unweighted(cnf.toCircuit(scope)),
                            Limits.STANDARD.upTo(Tuning.FORMULA_TABLES_WORK),
                            scope)
                    .best();
            if (whole == null) {
                return null;
            }
            Structure structure = Structure.of(whole.nnf(), Objects.requireNonNull(whole.vtree()), scope);
            Automaton subsets = SubsetConstruction.atMost(
                    Tuning.PROJECTION_GROWTH * ((long) whole.nnf().elementCount() + cnf.variableCount()),
                    Completion.of(Objects.requireNonNull(structure), scope),
                    variable -> !kept.get(variable),
                    scope);
            return subsets == null
                    ? null
                    : Compiled.of(
                            new Implicants(Factors.of(subsets, scope), scope).toNnf(cnf.variableCount(), budget),
                            subsets.vtree());
        }
    }

    private static boolean isNarrow(Cnf cnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            return QuickElimination.of(FormulaGraphs.incidence(cnf, scope), Tuning.NARROW_PROJECTION_WIDTH, scope)
                    .isComplete();
        }
    }
}
