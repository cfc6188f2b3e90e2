package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Runs a method on a formula, or picks one for each of its components, and notes what it ran. */
public final class Methods {
    /** Past this treewidth, the search is only worth starting once small PS-width has been ruled out. */
    private static final int WIDE = 30;

    /** Past this depth, the search's passes over ever shorter remainders cost more than a dynamic program. */
    private static final int DEEP = 150;

    private final Set<Method> used = EnumSet.noneOf(Method.class);

    /** Returns the methods that have run, which is never {@link Method#AUTO}. */
    public Set<Method> used() {
        return Collections.unmodifiableSet(used);
    }

    /** Takes any formula. With {@code negate}, the result has the formula's negation too. */
    public Compiled compile(Cnf cnf, Method method, boolean negate, Budget budget) {
        if (method == Method.AUTO || method == Method.TOP_DOWN) {
            return byComponent(
                    cnf,
                    negate,
                    (part, scope) -> method == Method.AUTO
                            ? pick(part.cnf(), negate, scope)
                            : topDown(part.cnf(), new DecisionLevels(part.cnf(), scope), negate, scope),
                    budget);
        }
        Conjunction result = new Conjunction(cnf.variableCount(), negate, budget);
        try (Budget scope = budget.scope()) {
            Subformula whole = Subformula.of(cnf, scope);
            result.add(force(whole, method, negate, scope), whole.variables());
        }
        used.add(method);
        return result.build();
    }

    /** Returns a d-DNNF, over the same variables, for the formula with all but the kept ones quantified away. */
    public Nnf project(Cnf cnf, BitSet kept, Budget budget) {
        try (Budget scope = budget.scope()) {
            Compiled compiled = byComponent(
                    cnf,
                    false,
                    (part, partScope) -> {
                        BitSet hidden = new BitSet();
                        IntStream.range(0, part.variables().length)
                                .filter(v -> !kept.get(part.variables()[v]))
                                .forEach(hidden::set);
                        used.add(Method.TOP_DOWN);
                        DecisionLevels levels = new DecisionLevels(part.cnf(), partScope);
                        return Compiled.of(TopDownCompiler.compile(part.cnf(), levels, hidden, partScope), null);
                    },
                    scope);
            return Forgetting.forget(compiled.nnf(), variable -> !kept.get(variable), cnf.variableCount(), budget);
        }
    }

    /** Compiles a circuit as the clauses that it is, or else as Tseitin's where the method takes any formula. */
    public Compiled compileAsClauses(Circuit circuit, Method method, Budget budget) {
        try (Budget scope = budget.scope()) {
            ClauseForm form = ClauseForm.of(circuit, WideFormulas.MAX_LITERALS, scope);
            if (form != null) {
                Compiled compiled = compile(form.cnf(), method, form.negated(), budget);
                return form.negated() ? compiled.swapped() : compiled;
            }
            if (method != Method.AUTO && method != Method.TOP_DOWN) {
                throw new IllegalArgumentException(
                        "The method " + method + " takes a CNF or a DNF, and the circuit is neither");
            }
            // The inputs determine the gates, so forgetting those keeps determinism.
            Nnf withGates = compile(GateClauses.of(circuit, scope), method, false, scope)
                    .nnf();
            int variables = circuit.variableCount();
            return Compiled.of(
                    Forgetting.forget(withGates, variable -> variable >= variables, variables, budget), null);
        }
    }

    private static Compiled byComponent(Cnf cnf, boolean negate, Componentwise.PartCompiler compiler, Budget budget) {
        return Objects.requireNonNull(Componentwise.compile(cnf, negate, compiler, budget));
    }

    private Compiled pick(Cnf part, boolean negate, Budget budget) {
        Nnf acyclic = WideFormulas.tryBetaAcyclic(part, budget);
        if (acyclic != null) {
            used.add(Method.BETA_ACYCLIC);
            return decisions(acyclic, negate, budget);
        }
        DecisionLevels levels = new DecisionLevels(part, budget);
        Shapes shapes =
                levels.width() > WIDE || levels.depth() > DEEP ? WideFormulas.trySmallPsWidth(part, budget) : null;
        if (shapes != null) {
            used.add(Method.PS_WIDTH);
            return PsWidthCompiler.compile(shapes, negate, budget);
        }
        return topDown(part, levels, negate, budget);
    }

    private Compiled topDown(Cnf part, DecisionLevels levels, boolean negate, Budget budget) {
        used.add(Method.TOP_DOWN);
        return decisions(TopDownCompiler.compile(part, levels, new BitSet(), budget), negate, budget);
    }

    private static Compiled force(Subformula whole, Method method, boolean negate, Budget budget) {
        Cnf cnf = whole.cnf();
        if (method == Method.PS_WIDTH) {
            return PsWidthCompiler.compile(PsWidthSearch.best(cnf, budget), negate, budget);
        }
        BetaElimination beta = new BetaElimination(cnf, Effort.unlimited(budget), budget);
        if (!beta.isAcyclic()) {
            String claim = method == Method.BETA_ACYCLIC ? "is not" : "has no disjoint branches, as it is not even";
            throw new IllegalArgumentException(
                    "The formula " + claim + " beta-acyclic: " + beta.obstacle(whole.variables()));
        }
        if (method == Method.BETA_ACYCLIC) {
            return decisions(BetaCompiler.compile(cnf, beta.order(), Effort.unlimited(budget), budget), negate, budget);
        }
        int[] parents = DisjointBranches.decompose(cnf, budget);
        if (parents == null) {
            throw new IllegalArgumentException(
                    "The formula has no disjoint branches: from no root do the clauses of each"
                            + " variable form a downward path. It is beta-acyclic, so that method applies");
        }
        Vtree tree = DisjointBranches.branchDecomposition(cnf, parents, budget);
        return PsWidthCompiler.compile(Shapes.find(cnf, tree, Effort.unlimited(budget), budget), negate, budget);
    }

    private static Compiled decisions(Nnf nnf, boolean negate, Budget budget) {
        return negate ? Decisions.withNegation(nnf, budget) : Compiled.of(nnf, null);
    }
}
