package org.h2prob.compiler.internal.cnf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler.Method;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.cnf.pswidth.PsWidthCompiler;
import org.h2prob.compiler.internal.cnf.pswidth.Shapes;
import org.h2prob.compiler.internal.cnf.topdown.DecisionLevels;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Decisions;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.Recording;
import org.jspecify.annotations.Nullable;

/**
 * The planner's candidates for one connected formula, whether a circuit is wanted of it or only a count. Their costs
 * only put them in the order that docs/compiler.md lists, with a search without limit last.
 */
final class FormulaChoice<V> {
    static final Limits TABLES_LIMITS = Limits.STANDARD.upTo(Tuning.FORMULA_TABLES_WORK);

    private final Cnf cnf;
    private final Goal<V> goal;

    /** What is wanted, from each kind of method. */
    interface Goal<V> {
        /** Returns whether a circuit must come with its negation. */
        boolean negates();

        V fromCircuit(Compiled compiled, Method method, Budget budget);

        V bySearch(DecisionLevels levels, Allowance allowance);

        /** Returns the candidates that only this goal has. */
        default List<Candidate<V>> others(DecisionLevels levels) {
            return List.of();
        }
    }

    private FormulaChoice(Cnf cnf, Goal<V> goal) {
        this.cnf = cnf;
        this.goal = goal;
    }

    /** Takes a connected formula whose clauses have at least two literals. */
    static <V> V solve(Cnf cnf, Goal<V> goal, Budget budget) {
        FormulaChoice<V> choice = new FormulaChoice<>(cnf, goal);
        Candidate<V> acyclic = choice.compiling(Method.BETA_ACYCLIC, 0, scope -> {
            Nnf nnf = WideFormulas.tryBetaAcyclic(cnf, scope);
            return nnf == null ? null : Decisions.compiled(nnf, goal.negates(), scope);
        });
        Candidate<V> byWidth = new Candidate<>(
                () -> "a decomposition of the formula",
                Cost.of(cnf.size()),
                allowance -> Attempt.prepared(choice.byWidth(new DecisionLevels(cnf, allowance.budget()))));
        return Planner.first(List.of(byWidth, acyclic), Explanation.UNREAD, budget)
                .orElseThrow();
    }

    private List<Candidate<V>> byWidth(DecisionLevels levels) {
        List<Candidate<V>> others = goal.others(levels);
        List<Candidate<V>> candidates = new ArrayList<>(others);
        candidates.add(searching(levels, Tuning.MAX_WORK, Double.POSITIVE_INFINITY));
        boolean isWide = levels.width() > Tuning.WIDE_FORMULA;
        boolean isDeep = !isWide && levels.depth() > Tuning.DEEP_FORMULA;
        if (isDeep) {
            candidates.add(compiling(
                    Method.TREEWIDTH,
                    Tuning.FORMULA_TABLES_WORK,
                    scope -> Recording.byTreewidth(cnf.toCircuit(scope), TABLES_LIMITS, scope)));
        } else if (isWide || !others.isEmpty()) {
            // Where propagation makes the width irrelevant, a short search saves the costlier preparations.
            candidates.add(searching(levels, 0, Tuning.FORMULA_SEARCH_WORK));
        }
        if (isWide || isDeep) {
            candidates.add(compiling(
                    Method.PS_WIDTH, isWide ? Tuning.FORMULA_SEARCH_WORK : Tuning.CLAUSES_WORK, scope -> {
                        Shapes found = WideFormulas.trySmallPsWidth(cnf, scope);
                        return found == null ? null : PsWidthCompiler.compile(found, goal.negates(), scope);
                    }));
        }
        return candidates;
    }

    private Candidate<V> searching(DecisionLevels levels, double work, double limit) {
        return new Candidate<>(Method.TOP_DOWN::toString, Cost.of(work), allowance -> {
            try {
                return Attempt.answered(goal.bySearch(levels, allowance.part(limit, allowance.budget())));
            } catch (Allowance.Exhausted tooLong) {
                return Attempt.declined("A short search does not suffice");
            }
        });
    }

    private Candidate<V> compiling(Method method, double work, Function<Budget, @Nullable Compiled> compiler) {
        return candidate(method, work, scope -> {
            Compiled compiled = compiler.apply(scope);
            return compiled == null ? null : goal.fromCircuit(compiled, method, scope);
        });
    }

    /** Takes an attempt that keeps to a limit of its own, and returns null if the method does not apply. */
    static <R> Candidate<R> candidate(Method method, double work, Function<Budget, @Nullable R> attempt) {
        return new Candidate<>(method::toString, Cost.of(work), allowance -> {
            R result = attempt.apply(allowance.budget());
            return result == null
                    ? Attempt.declined("The method " + method + " does not apply")
                    : Attempt.answered(result);
        });
    }
}
