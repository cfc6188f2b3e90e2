package org.h2prob.compiler;

import org.h2prob.compiler.internal.theory.cvwidth.ClauseSplitting;
import org.h2prob.compiler.internal.theory.cvwidth.ComponentCount;
import org.h2prob.compiler.internal.theory.cvwidth.IncidenceDtree;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * Compiles a CNF by splitting on variables and on clauses (Oztok and Darwiche, "CV-width: A New Complexity Parameter for
 * CNFs"). CV-width is never above the treewidth of the incidence graph, and may be constant where that is not.
 *
 * <p>Every method that takes a vtree or an order throws {@link IllegalArgumentException} if it lacks a variable of a
 * clause. Clauses that repeat, or hold a literal and its negation, are ignored.
 */
public final class CvWidth {
    private CvWidth() {}

    /** Returns the CV-width of a vtree, which is at least −1. It takes time exponential in that width, or more. */
    public static int of(Cnf cnf, Vtree vtree, Budget budget) {
        return ComponentCount.width(cnf, vtree, budget);
    }

    /** Returns the linear CV-width of an order, which is below its cutwidth and its pathwidth. */
    public static int linear(Cnf cnf, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return of(cnf, Vtree.rightLinear(order, scratch), budget);
        }
    }

    /**
     * Returns a vtree of the variables that occur in clauses, by Algorithm 2. Its CV-width is at most the width of the
     * best decomposition of the incidence graph that the heuristics find.
     */
    public static Vtree vtree(Cnf cnf, Budget budget) {
        return IncidenceDtree.vtree(cnf, budget);
    }

    /** Returns an order of the variables that occur in clauses: that of {@link #vtree}, smaller subtrees first. */
    public static int[] order(Cnf cnf, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return Vtrees.lightFirst(new VtreeIndex(vtree(cnf, scratch), scratch), budget);
        }
    }

    /**
     * Returns a structured DNNF of size O(n·3^w) for n variables and CV-width w, by Algorithm 1. It is not
     * deterministic, so its models cannot be counted.
     */
    public static Dnnf compile(Cnf cnf, Vtree vtree, Budget budget) {
        return new Dnnf(ClauseSplitting.compile(cnf, vtree, budget), vtree);
    }

    /** Returns the reduced OBDD, of size O(n·2^w) for linear CV-width w, by Algorithm 1 on a right-linear vtree. */
    public static DecisionDiagram obdd(Cnf cnf, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return DecisionDiagram.reduced(compile(cnf, Vtree.rightLinear(order, scratch), scratch), order, budget);
        }
    }
}
