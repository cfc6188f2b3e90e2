package org.h2prob.compiler.internal.cnf;

import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.CvWidth;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.DecisionDiagram;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.Sdd;
import org.h2prob.compiler.TreeDecomposition;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cnf.beta.BetaCompiler;
import org.h2prob.compiler.internal.cnf.beta.BetaElimination;
import org.h2prob.compiler.internal.cnf.pswidth.BranchDecompositions;
import org.h2prob.compiler.internal.cnf.pswidth.DisjointBranches;
import org.h2prob.compiler.internal.cnf.pswidth.PsWidthCompiler;
import org.h2prob.compiler.internal.cnf.pswidth.PsWidthSearch;
import org.h2prob.compiler.internal.cnf.pswidth.Shapes;
import org.h2prob.compiler.internal.cnf.structure.Subformula;
import org.h2prob.compiler.internal.cnf.topdown.ClauseSearch;
import org.h2prob.compiler.internal.cnf.topdown.DecisionLevels;
import org.h2prob.compiler.internal.cnf.topdown.Tally;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.nnf.NnfCopy;
import org.h2prob.compiler.internal.nnf.Wrapping;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.Recording;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/** Runs a method on a formula or a circuit, or picks one for each component, and notes what it ran. */
public final class FormulaCompiler {

    private final Set<Method> used = EnumSet.noneOf(Method.class);

    /** Returns the methods that have run, which is never {@link Method#AUTO}. */
    public Set<Method> used() {
        return Collections.unmodifiableSet(used);
    }

    /** Takes any formula. */
    public Compiled compile(Cnf cnf, Method method, Budget budget) {
        return compile(cnf, method, false, budget);
    }

    public Compiled compile(Cnf cnf, TreeDecomposition incidence, Budget budget) {
        try (Budget scope = budget.scope()) {
            incidence.check(cnf.incidenceGraph(scope));
            used.add(Method.PS_WIDTH);
            return along(cnf, BranchDecompositions.ofTreeDecomposition(cnf, incidence, scope), false, budget);
        }
    }

    public Compiled compile(Circuit circuit, Method method, Budget budget) {
        if (method == Method.TREEWIDTH) {
            return treewidth(circuit, Limits.STANDARD, budget);
        }
        try (Budget scope = budget.scope()) {
            if (method == Method.OBDD || method == Method.SDD) {
                Compiled first = Recording.byTreewidth(circuit, Limits.STANDARD, scope);
                used.add(method);
                return canonical(
                        Wrapping.ddnnf(first.nnf(), first.vtree()),
                        Objects.requireNonNull(first.vtree()),
                        method,
                        budget);
            }
            ClauseForm form = ClauseForm.of(circuit, scope);
            if (form != null) {
                Compiled compiled = compile(form.cnf(), method, form.negated(), budget);
                return form.negated() ? compiled.swapped() : compiled;
            }
        }
        if (method != Method.AUTO && method != Method.TOP_DOWN) {
            throw new IllegalArgumentException(
                    "The method " + method + " takes a CNF or a DNF, and the circuit is neither");
        }
        Candidate<Compiled> search =
                FormulaChoice.candidate(Method.TOP_DOWN, Tuning.MAX_WORK, scope -> throughGateClauses(circuit, scope));
        Candidate<Compiled> tables = FormulaChoice.candidate(
                Method.TREEWIDTH,
                Tuning.FORMULA_TABLES_WORK,
                scope -> treewidth(circuit, FormulaChoice.TABLES_LIMITS, scope));
        return first(method == Method.AUTO ? List.of(search, tables) : List.of(search), budget);
    }

    /** Returns a d-DNNF, over the same variables, for the formula with all but the kept ones quantified away. */
    public Compiled project(Cnf cnf, BitSet kept, Budget budget) {
        Candidate<Compiled> narrow = FormulaChoice.candidate(Method.TREEWIDTH, Tuning.FORMULA_TABLES_WORK, scope -> {
            Compiled compiled = NarrowProjection.attempt(cnf, kept, scope);
            if (compiled != null) {
                used.add(Method.TREEWIDTH);
            }
            return compiled;
        });
        Candidate<Compiled> search = FormulaChoice.candidate(
                Method.TOP_DOWN, Tuning.MAX_WORK, scope -> Compiled.of(projectBySearch(cnf, kept, scope), null));
        return first(List.of(narrow, search), budget);
    }

    /** As {@link #project}, by a search that decides the kept variables first. */
    public Nnf projectBySearch(Cnf cnf, BitSet kept, Budget budget) {
        try (Budget scope = budget.scope()) {
            Compiled compiled = byComponent(cnf, false, scope, (part, partScope) -> {
                BitSet hidden = new BitSet();
                IntStream.range(0, part.variables().length)
                        .filter(v -> !kept.get(part.variables()[v]))
                        .forEach(hidden::set);
                return topDown(part.cnf(), hidden, false, partScope);
            });
            return NnfCopy.forget(compiled.nnf(), variable -> !kept.get(variable), cnf.variableCount(), budget);
        }
    }

    /** With {@code negate}, which OBDD and SDD do not take, the result has the formula's negation too. */
    private Compiled compile(Cnf cnf, Method method, boolean negate, Budget budget) {
        if (method == Method.AUTO) {
            return byComponent(cnf, negate, budget, (part, scope) -> pick(part.cnf(), negate, scope));
        }
        if (method == Method.TOP_DOWN) {
            return byComponent(cnf, negate, budget, (part, scope) -> topDown(part.cnf(), new BitSet(), negate, scope));
        }
        Conjunction result = new Conjunction(cnf.variableCount(), negate, budget);
        try (Budget scope = budget.scope()) {
            Subformula whole = Subformula.of(cnf, scope);
            result.add(asAWhole(whole, method, negate, scope), whole.variables());
        }
        used.add(method);
        return result.build();
    }

    /** Runs one of the methods whose bounds are about the formula as it stands, with no unit propagation before. */
    private static Compiled asAWhole(Subformula formula, Method method, boolean negate, Budget budget) {
        Cnf cnf = formula.cnf();
        return switch (method) {
            case BETA_ACYCLIC -> betaAcyclic(formula, negate, budget);
            case DISJOINT_BRANCHES -> along(cnf, disjointBranches(formula, budget), negate, budget);
            case PS_WIDTH -> PsWidthCompiler.compile(PsWidthSearch.best(cnf, budget), negate, budget);
            case TREEWIDTH -> Recording.byTreewidth(cnf.toCircuit(budget), Limits.STANDARD, budget);
            case OBDD ->
                unwrapped(CvWidth.obdd(cnf, CvWidth.order(cnf, budget), budget).toDdnnf(budget));
            case SDD ->
                unwrapped(Sdd.of(cnf.toCircuit(budget), CvWidth.vtree(cnf, budget), budget)
                        .toDdnnf(budget));
            case AUTO, TOP_DOWN -> throw new AssertionError(method + " goes by component");
        };
    }

    private Compiled pick(Cnf part, boolean negate, Budget budget) {
        FormulaChoice.Goal<Compiled> goal = new FormulaChoice.Goal<>() {
            @Override
            public boolean negates() {
                return negate;
            }

            @Override
            public Compiled fromCircuit(Compiled compiled, Method method, Budget scope) {
                used.add(method);
                return compiled;
            }

            @Override
            public Compiled bySearch(DecisionLevels levels, Allowance allowance) {
                return topDown(part, levels, new BitSet(), negate, allowance);
            }
        };
        return FormulaChoice.solve(part, goal, budget).keptIn(budget);
    }

    private static Compiled first(List<Candidate<Compiled>> candidates, Budget budget) {
        return Planner.first(candidates, Explanation.UNREAD, budget)
                .orElseThrow()
                .keptIn(budget);
    }

    private static Compiled betaAcyclic(Subformula formula, boolean negate, Budget budget) {
        int[] order = betaOrder(formula, "The formula is not beta-acyclic: ", budget);

        return Decisions.compiled(
                BetaCompiler.compile(formula.cnf(), order, Allowance.unlimited(budget), budget), negate, budget);
    }

    private static Vtree disjointBranches(Subformula formula, Budget budget) {
        betaOrder(formula, "The formula has no disjoint branches, as it is not even beta-acyclic: ", budget);
        Cnf cnf = formula.cnf();
        int[] parents = DisjointBranches.decompose(cnf, budget);
        if (parents == null) {
            throw new IllegalArgumentException(
                    "The formula has no disjoint branches: from no root do the clauses of each"
                            + " variable form a downward path. It is beta-acyclic, so that method applies");
        }
        return DisjointBranches.branchDecomposition(cnf, parents, budget);
    }

    private static Compiled along(Cnf cnf, Vtree branchDecomposition, boolean negate, Budget budget) {
        try (Budget scope = budget.scope()) {
            return PsWidthCompiler.compile(
                    Shapes.find(cnf, branchDecomposition, Allowance.unlimited(scope), scope), negate, budget);
        }
    }

    private Compiled topDown(Cnf part, BitSet hidden, boolean negate, Budget budget) {
        return topDown(part, new DecisionLevels(part, budget), hidden, negate, Allowance.unlimited(budget));
    }

    private Compiled topDown(Cnf part, DecisionLevels levels, BitSet hidden, boolean negate, Allowance allowance) {
        Budget budget = allowance.budget();
        NnfBuilder out = new NnfBuilder(part.variableCount(), budget);
        try (Budget scope = budget.scope()) {
            int root = ClauseSearch.run(
                    part, levels, new Tally.Trace(out, hidden), allowance.part(allowance.limit(), scope));
            used.add(Method.TOP_DOWN);
            return Decisions.compiled(out.build(root), negate, budget);
        }
    }

    /** The inputs determine the gates, so forgetting those keeps determinism. */
    private Compiled throughGateClauses(Circuit circuit, Budget budget) {
        try (Budget scope = budget.scope()) {
            Nnf withGates = compile(GateClauses.of(circuit, scope), Method.TOP_DOWN, scope)
                    .nnf();
            int variables = circuit.variableCount();
            return Compiled.of(NnfCopy.forget(withGates, variable -> variable >= variables, variables, budget), null);
        }
    }

    private Compiled treewidth(Circuit circuit, Limits limits, Budget budget) {
        Compiled result = Recording.byTreewidth(circuit, limits, budget);
        used.add(Method.TREEWIDTH);
        return result;
    }

    private static Compiled canonical(Ddnnf circuit, Vtree vtree, Method method, Budget budget) {
        if (method == Method.OBDD) {
            int[] order = Vtrees.lightFirst(new VtreeIndex(vtree, budget), budget);
            return unwrapped(DecisionDiagram.reduced(circuit, order, budget).toDdnnf(budget));
        }
        return unwrapped(Sdd.of(circuit, vtree, budget).toDdnnf(budget));
    }

    private static Compiled unwrapped(Ddnnf circuit) {
        return Compiled.of(Wrapping.nnf(circuit), circuit.vtree().orElse(null));
    }

    private static int[] betaOrder(Subformula formula, String refusal, Budget budget) {
        BetaElimination beta = new BetaElimination(formula.cnf(), Allowance.unlimited(budget), budget);
        if (!beta.isAcyclic()) {
            throw new IllegalArgumentException(refusal + beta.obstacle(formula.variables()));
        }
        return beta.order();
    }

    private static Compiled byComponent(Cnf cnf, boolean negate, Budget budget, Componentwise.PartCompiler compiler) {
        return Objects.requireNonNull(Componentwise.compile(cnf, negate, compiler, budget));
    }
}
