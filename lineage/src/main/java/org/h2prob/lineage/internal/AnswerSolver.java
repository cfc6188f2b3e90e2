package org.h2prob.lineage.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.BoundsArray;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.BlockEncoding;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Explanation;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.planner.Outcome;
import org.h2prob.compiler.internal.planner.Planner;
import org.h2prob.compiler.internal.solve.EachOutput;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.method.Refusals;
import org.jspecify.annotations.Nullable;

/** Finds the probability of each answer of a route: all at once where that is cheaper, and else one by one. */
final class AnswerSolver implements AutoCloseable {
    private final AnswerRoute route;
    private final Lifting lifting;
    private final LiftedAnswers lifted;
    private final Method method;
    private final Explanation explanation;
    private final Budget budget;
    private @Nullable EachOutput outputs;

    /** Takes over the route, and closes it in the end. */
    AnswerSolver(AnswerRoute route, Lifting lifting, Method method, Explanation explanation, Budget budget) {
        this.lifting = lifting;
        lifted = new LiftedAnswers(lifting, route, budget);
        this.route = route;
        this.method = method;
        this.explanation = explanation;
        this.budget = budget;
    }

    AnswerRoute route() {
        return route;
    }

    /** Returns each probability exactly, or why one cannot be had. */
    Outcome<BoundsArray> exact() {
        return solve(Precision.RATIO, Limits.STANDARD, lineage -> Limits.STANDARD, (answer, cheap) -> {
            Outcome<Bounds> outcome = alone(answer, Explanation.UNREAD);
            outcome.orElseThrow();
            return outcome;
        });
    }

    /** Returns each probability exactly where that is cheap, and else as an estimate. */
    Answers approximate(Guarantee guarantee, long seed) {
        Outcome<BoundsArray> outcome = solve(
                Precision.RATIO,
                Limits.STANDARD.upTo(Tuning.SHARED_WORK_BEFORE_ESTIMATES),
                this::cheapLimits,
                (answer, cheap) -> cheap);
        int count = route.tuples().size();
        BoundsArray best = outcome.best();
        BoundsArray known = best != null
                ? best
                : route.samplesDirectly() ? new BoundsArray(count, budget) : outcome.orElseThrow(Refusals::withAdvice);
        BitSet estimated = new BitSet();
        IntStream.range(0, count).forEach(answer -> estimated.set(answer, !Precision.RATIO.isMet(known.get(answer))));
        int[] open = estimated.stream()
                .filter(answer -> !guarantee.followsFrom(known.get(answer)))
                .toArray();
        double[] estimates = open.length == 0 ? new double[0] : route.estimate(open, guarantee, seed, budget);
        estimated.stream().forEach(answer -> {
            Bounds bounds = known.get(answer);
            int sampled = Arrays.binarySearch(open, answer);
            double estimate = sampled < 0
                    ? (bounds.low() + bounds.high()) / 2
                    : Math.max(bounds.low(), Math.min(bounds.high(), estimates[sampled]));
            known.set(answer, Bounds.ofValue(Extended.of(estimate)));
        });
        Truncation truncation = route.truncation();
        truncation.requireComplete(Extended.ONE);
        return Answers.possible(
                route.tuples(), answer -> truncation.given(known.get(answer).value(), Extended.ONE), estimated, budget);
    }

    /** Returns the bounds that can be had within some seconds, or sooner if all are within a gap. */
    AnswerBounds bounds(double gap, double seconds, int facts) {
        // A little of the gap is left for rounding.
        Precision precision = new Precision(0.99 * gap, false, true);
        Limits limits = Limits.ofSeconds(seconds);
        BoundsArray best = solve(precision, limits, lineage -> limits, (answer, cheap) -> cheap)
                .best();
        EachOutput each = outputs;
        return AnswerBounds.of(
                route,
                best != null ? best : new BoundsArray(route.tuples().size(), budget),
                answer -> each != null && each.isCertain(answer),
                facts,
                budget);
    }

    /** Returns the answer that has taken the most work, or a negative number if none was solved on its own. */
    int hardest() {
        return outputs == null ? -1 : outputs.hardest();
    }

    /** Solves one answer with the whole limit, by all its routes. */
    Outcome<Bounds> alone(int answer, Explanation log) {
        boolean liftsFirst = lifted.hasTakenOver();
        Outcome<Bounds> first = liftsFirst ? lifted.solve(answer, Limits.STANDARD, log) : byLineage(answer, log);
        if (first.isMet()) {
            return first;
        }
        Outcome<Bounds> second = liftsFirst ? byLineage(answer, log) : lifted.solve(answer, Limits.STANDARD, log);
        // A refusal is that of the lineage, which says how wide it is.
        return liftsFirst || second.isMet() ? second : first;
    }

    private Outcome<Bounds> byLineage(int answer, Explanation log) {
        try (Budget scope = budget.scope();
                ProbabilityInquiry inquiry = new ProbabilityInquiry(Precision.RATIO, method, scope)) {
            List<Candidate<Bounds>> routes = route.routesOf(answer, inquiry, scope);
            return routes.isEmpty()
                    ? Objects.requireNonNull(outputs).solve(answer, Limits.STANDARD, log)
                    : Planner.run(routes, inquiry, Limits.STANDARD, log, scope);
        }
    }

    /** Returns what each answer may take before it is estimated, or null if trying them all costs more than sampling. */
    private @Nullable Limits cheapLimits(Lineage lineage) {
        int count = Math.max(1, lineage.outputs().length);
        double nodes = lineage.circuit().size();
        return count > 1 && route.samplesDirectly() && count * nodes > Tuning.MAX_NODES_BEFORE_SAMPLING
                ? null
                : Limits.STANDARD.upTo(
                        Tuning.WORK_BEFORE_ESTIMATE + Tuning.WORK_BEFORE_ESTIMATE_PER_NODE * nodes / count);
    }

    private Outcome<BoundsArray> solve(
            Precision precision, Limits forAll, Function<Lineage, @Nullable Limits> forEach, EachOutput.Costly costly) {
        if (lifting.isForced()) {
            return Planner.each(
                    List.of(lifted.forAll(forAll)), precision.forAll(), forAll.deadline(), explanation, budget);
        }
        List<Candidate<BoundsArray>> candidates =
                new ArrayList<>(method == Method.CLAUSES ? List.of() : route.shortcuts(precision, forAll));
        if (forAll.deadline() != Allowance.NO_DEADLINE && lifting.mayGain()) {
            // Refining bounds never sets an answer aside as costly, so lifted inference goes first, for half the time.
            long halfway = forAll.deadline() - (forAll.deadline() - System.nanoTime()) / 2;
            candidates.add(lifted.forAll(new Limits(forAll.work(), forAll.trialWork(), halfway)));
        }
        candidates.add(new Candidate<>(() -> "the lineage of all answers", Cost.of(1), allowance -> {
            Lineage lineage = route.lineage();
            Limits limits = forEach.apply(lineage);
            if (limits == null) {
                return Attempt.declined("Sampling costs less");
            }
            EachOutput each =
                    new EachOutput(BlockEncoding.encode(lineage, budget), precision, method.solvers(), limits, budget);
            outputs = each;
            return Attempt.prepared(each.candidates(lifted.before(costly, each), explanation));
        }));
        return Planner.each(candidates, precision.forAll(), forAll.deadline(), explanation, budget);
    }

    @Override
    public void close() {
        if (outputs != null) {
            outputs.close();
        }
        route.close();
    }
}
