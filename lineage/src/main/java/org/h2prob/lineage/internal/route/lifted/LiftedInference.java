package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.List;
import java.util.function.Function;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.solve.Importance;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.route.lifted.arithmetic.ArithmeticCircuit;
import org.h2prob.lineage.internal.route.lifted.arithmetic.ExactEvaluation;
import org.h2prob.lineage.internal.route.lifted.logic.LiftedRules;
import org.jspecify.annotations.Nullable;

/**
 * Offers the planner lifted inference on one query, in four stages.
 *
 * <ol>
 *   <li>{@link SentenceReader} makes a sentence of the query, and {@link SharedFacts} makes its relations disjoint.
 *   <li>{@link SafeFormSearch} applies {@link Shattering} and {@link AttributeRanking} until {@link LiftedRules} has a plan.
 *   <li>{@link PlanRun} runs that on the rows, which gives an {@link ArithmeticCircuit}.
 *   <li>{@link ExactEvaluation} evaluates that with as many digits as it takes.
 * </ol>
 *
 * <p>Nothing is read before the first attempt. For one thread.
 */
public final class LiftedInference {
    private static final String NAME = "lifted inference";

    private final List<QuerySource> sources;
    private final Budget budget;

    /** What all attempts share. Most calls are solved before the first, so it is not made until then. */
    private @Nullable SafeFormSearch search;

    /** What the latest attempt did, for explanations. */
    private String details = "";

    /** Takes a query, and perhaps evidence that must hold too. The budget stays open for as long as this is used. */
    public LiftedInference(List<QuerySource> sources, Budget budget) {
        this.sources = sources;
        this.budget = budget;
    }

    /** Returns the candidate for the probability that the query has the answer with these codes. */
    public Candidate<Bounds> probability(int[] answer, Precision precision, double work) {
        return candidate(answer, work, false, evaluation -> evaluation.probability(precision));
    }

    /** Returns the candidate for the importance of some facts, in ascending order, to a query without columns. */
    public Candidate<Importance> importance(int[] facts, double work) {
        return candidate(new int[0], work, true, evaluation -> evaluation.importance(facts));
    }

    /** Planning can be exponential in the query. It gets as much as the candidate is said to cost, and then more. */
    private <R> Candidate<R> candidate(
            int[] answer, double work, boolean refusesAnyBlock, Function<ExactEvaluation, R> question) {
        return new Candidate<>(() -> NAME + details, Cost.of(work), allowance -> {
            details = "";
            search = search == null ? new SafeFormSearch(sources, budget) : search;
            try (Budget scope = allowance.budget().scope()) {
                Allowance planning =
                        allowance.part(Math.min(Tuning.MIN_ALLOWANCE + work, Tuning.MAX_LIFTED_PLANNING_WORK), scope);
                Allowance running = allowance.part(allowance.left(), scope);
                try {
                    RelationalQuery query = search.find(answer, planning, running);
                    return Attempt.answered(solve(query, search.rules, refusesAnyBlock, question, running));
                } catch (Unsuitable unsuitable) {
                    return Attempt.declined(String.valueOf(unsuitable.getMessage()));
                } catch (Allowance.Exhausted exhausted) {
                    if (planning.left() >= 0) {
                        throw exhausted;
                    }
                    return work >= Tuning.MAX_LIFTED_PLANNING_WORK
                            ? Attempt.declined("The query is too long to find out whether it is safe")
                            : Attempt.prepared(List.of(candidate(
                                    answer, Tuning.TRIAL_GROWTH * planning.limit(), refusesAnyBlock, question)));
                } finally {
                    allowance.trySpend(planning.spent() + running.spent());
                }
            }
        });
    }

    private <R> R solve(
            RelationalQuery query,
            LiftedRules rules,
            boolean refusesAnyBlock,
            Function<ExactEvaluation, R> question,
            Allowance allowance) {
        budget.stage(NAME);
        ArithmeticCircuit circuit = new ArithmeticCircuit(allowance.budget());
        int output;
        int steps;
        try (Budget scope = budget.scope()) {
            PlanRun run = new PlanRun(rules, query.relations(), circuit, allowance, scope);
            output = run.gateOf(query.sentence());
            steps = run.stepCount();
        }
        Distribution distribution = sources.get(0).database.distribution();
        requireIndependence(circuit, distribution.blocks(), refusesAnyBlock);
        ExactEvaluation evaluation = new ExactEvaluation(circuit, output, distribution.probabilities(), allowance);
        R result = question.apply(evaluation);
        details = ", by a safe plan of " + Explanation.count(steps, "step") + " and "
                + Explanation.count(circuit.size(), "gate") + ", with numbers of " + evaluation.bits() + " bits";
        return result;
    }

    /** One row of a block is independent of all else. But its influence is measured against the empty block. */
    private static void requireIndependence(ArithmeticCircuit circuit, int @Nullable [] blocks, boolean refusesAny) {
        if (blocks == null) {
            return;
        }
        IntOpenHashSet seen = new IntOpenHashSet();
        if (circuit.leaves()
                .map(leaf -> blocks[circuit.factOf(leaf)])
                .anyMatch(block -> block != Distribution.NO_BLOCK && (refusesAny || !seen.add(block)))) {
            throw new Unsuitable("It reads rows that exclude each other");
        }
    }
}
