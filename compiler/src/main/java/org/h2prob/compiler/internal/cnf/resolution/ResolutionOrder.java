package org.h2prob.compiler.internal.cnf.resolution;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.beta.BetaElimination;
import org.h2prob.compiler.internal.cnf.structure.FormulaGraphs;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.graph.QuickElimination;

/** Chooses the order in which resolution eliminates variables. */
public final class ResolutionOrder {
    /** The bound of 3^width resolvents says nothing past this, so no wider order is looked for. */
    private static final int MAX_WIDTH = 64;

    private ResolutionOrder() {}

    /** Returns a β-elimination order if there is one, else an order of small primal width, else the order 0, 1, 2... */
    public static int[] of(Cnf cnf, Budget budget) {
        int[] order = budget.ints(cnf.variableCount());
        try (Budget scope = budget.scope()) {
            BetaElimination beta = new BetaElimination(cnf, Allowance.unlimited(scope), scope);
            if (beta.isAcyclic()) {
                System.arraycopy(beta.order(), 0, order, 0, order.length);
            } else {
                Elimination primal = QuickElimination.of(FormulaGraphs.primal(cnf, scope), MAX_WIDTH, scope);
                Arrays.setAll(order, rank -> primal.isComplete() ? primal.vertex(rank) : rank);
            }
        }
        return order;
    }
}
