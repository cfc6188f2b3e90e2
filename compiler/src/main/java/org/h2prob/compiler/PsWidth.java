package org.h2prob.compiler;

import org.h2prob.compiler.internal.cnf.pswidth.GivenBranches;
import org.h2prob.compiler.internal.nnf.Compiled;

/**
 * Measures and compiles a formula along a branch decomposition of the caller's (Capelli, chapter 3).
 *
 * <p>A branch decomposition is a {@link Vtree} with a leaf for each vertex of the {@linkplain Cnf#incidenceGraph incidence
 * graph}: first the variables, and then clause c as {@code variableCount + c}. Any other tree gets an {@link
 * IllegalArgumentException}. {@link KnowledgeCompiler.Method#PS_WIDTH} looks for one by itself.
 */
public final class PsWidth {
    private PsWidth() {}

    /**
     * Returns the PS-width of the decomposition: the most sets of the clauses on one side of an edge that assignments to
     * the variables on the other side can satisfy. It takes time polynomial in that width and in the formula.
     */
    public static int of(Cnf cnf, Vtree branches, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return new GivenBranches(cnf, branches, scratch).width();
        }
    }

    /**
     * Returns a d-DNNF of size k³(n + m) at PS-width k (Theorem 3.9). The decomposition without its clauses is its vtree.
     */
    public static Ddnnf compile(Cnf cnf, Vtree branches, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Compiled compiled = new GivenBranches(cnf, branches, scratch).compile(budget);
            return new Ddnnf(compiled.nnf(), compiled.vtree());
        }
    }
}
