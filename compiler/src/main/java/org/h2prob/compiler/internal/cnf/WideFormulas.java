package org.h2prob.compiler.internal.cnf;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cnf.beta.BetaCompiler;
import org.h2prob.compiler.internal.cnf.beta.BetaElimination;
import org.h2prob.compiler.internal.cnf.pswidth.PsWidthCompiler;
import org.h2prob.compiler.internal.cnf.pswidth.PsWidthSearch;
import org.h2prob.compiler.internal.cnf.pswidth.Shapes;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * The last try for a CNF or DNF whose treewidth is too large: is each component β-acyclic, or of small PS-width?
 *
 * <p>The result has a root for the formula and one for its negation, so that either probability is a sum of products,
 * and keeps its relative precision however small it is. An attempt that fails takes about a second, plus linear time.
 */
final class WideFormulas {

    private WideFormulas() {}

    /** Returns null if the circuit is not a CNF or DNF, up to nesting, or if neither method applies. */
    static @Nullable Compiled tryCompile(Circuit circuit, boolean withPsWidth, Budget budget) {
        try (Budget scope = budget.scope()) {
            ClauseForm form = ClauseForm.of(circuit, scope);
            Compiled compiled = form == null ? null : tryCompile(form.cnf(), withPsWidth, budget);
            return form != null && compiled != null && form.negated() ? compiled.swapped() : compiled;
        }
    }

    /** Returns null if neither method applies. The formula may have tautologies and unused variables. */
    static @Nullable Compiled tryCompile(Cnf cnf, boolean withPsWidth, Budget budget) {
        return Componentwise.compile(cnf, true, (part, scope) -> compilePart(part.cnf(), withPsWidth, scope), budget);
    }

    private static @Nullable Compiled compilePart(Cnf part, boolean withPsWidth, Budget budget) {
        Nnf decisions = tryBetaAcyclic(part, budget);
        if (decisions != null) {
            return Decisions.withNegation(decisions, budget);
        }
        Shapes shapes = withPsWidth ? trySmallPsWidth(part, budget) : null;
        return shapes == null ? null : PsWidthCompiler.compile(shapes, true, budget);
    }

    static @Nullable Shapes trySmallPsWidth(Cnf cnf, Budget budget) {
        return cnf.size() > Tuning.MAX_PS_WIDTH_LITERALS
                ? null
                : PsWidthSearch.within(cnf, Tuning.PS_WIDTH_STEPS, budget);
    }

    static @Nullable Nnf tryBetaAcyclic(Cnf cnf, Budget budget) {
        Allowance effort = new Allowance(Tuning.BETA_STEPS + Tuning.BETA_STEPS_PER_LITERAL * cnf.size(), budget);
        try (Budget scope = budget.scope()) {
            BetaElimination elimination = new BetaElimination(cnf, effort, scope);
            return elimination.isAcyclic() ? BetaCompiler.compile(cnf, elimination.order(), effort, budget) : null;
        } catch (Allowance.Exhausted tooSlow) {
            return null;
        }
    }
}
