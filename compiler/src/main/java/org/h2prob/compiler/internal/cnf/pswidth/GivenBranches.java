package org.h2prob.compiler.internal.cnf.pswidth;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/** A formula's shapes along a branch decomposition that a caller has made, and that is therefore checked. */
public final class GivenBranches {
    private final Shapes shapes;

    public GivenBranches(Cnf cnf, Vtree tree, Budget budget) {
        long vertices = (long) cnf.variableCount() + cnf.clauseCount();
        int leaves = (tree.size() + 1) / 2;
        if (leaves != vertices || Vtrees.variableBound(tree) != vertices) {
            throw new IllegalArgumentException("A branch decomposition needs the leaves from 0 up to " + vertices
                    + ", one for each of " + cnf.variableCount() + " variables and then of " + cnf.clauseCount()
                    + " clauses. This has " + leaves + ", up to " + Vtrees.variableBound(tree));
        }
        // In post-order, a clause's span of node numbers is short: see ClauseBits.
        shapes = Shapes.find(cnf, Vtrees.normalised(tree, budget), Allowance.unlimited(budget), budget);
    }

    public int width() {
        return shapes.width();
    }

    public Compiled compile(Budget budget) {
        return PsWidthCompiler.compile(shapes, false, budget);
    }
}
