package org.h2prob.compiler.internal.planner;

import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Tries candidates until one meets a requirement. Every choice of a method is made here.
 *
 * <p>The cheapest candidate of known cost goes next. Before it, those that might be far cheaper than they look get a
 * trial, for a small share of its work; of those that give bounds, the one that has got furthest gets most. A
 * candidate that overruns comes again later with a larger allowance, and one that prepares something brings new
 * candidates. So the whole takes a small multiple of what the best method takes.
 *
 * <pre>{@code
 * candidates   decompose (cost 1e5), search (unknown, first trial 1e6)
 * decompose    prepares tables (cost 1e9)
 * search       is tried with up to 1e9 / 32, and its bounds stay too far apart
 * tables       give the result
 * }</pre>
 */
public final class Planner<R> {
    private final Requirement<R> requirement;
    private final Explanation explanation;
    private final Budget budget;
    private final List<Contender<R>> queue = new ArrayList<>();

    /** The memory of what has been prepared. */
    private final List<Budget> scopes = new ArrayList<>();

    private Limits limits;
    private @Nullable R best;
    private boolean isMet;
    private boolean isDone;
    private double spent;
    private double spentOnTrials;

    private Planner(Requirement<R> requirement, Limits limits, Explanation explanation, Budget budget) {
        this.requirement = requirement;
        this.limits = limits;
        this.explanation = explanation;
        this.budget = budget;
    }

    /** Returns the first result that any candidate gives. They keep to limits of their own. */
    public static <R> Outcome<R> first(List<Candidate<R>> candidates, Explanation explanation, Budget budget) {
        return run(candidates, Requirement.any(), Limits.NONE, explanation, budget);
    }

    /** Runs candidates that keep to limits of their own, each once, until their results together will do or time is up. */
    public static <R> Outcome<R> each(
            List<Candidate<R>> candidates,
            Requirement<R> requirement,
            long deadline,
            Explanation explanation,
            Budget budget) {
        return run(candidates, requirement, new Limits(Double.MAX_VALUE, 0, deadline), explanation, budget);
    }

    /** Runs the candidates. All that they claim through their allowances is given back at the end. */
    public static <R> Outcome<R> run(
            List<Candidate<R>> candidates,
            Requirement<R> requirement,
            Limits limits,
            Explanation explanation,
            Budget budget) {
        Planner<R> planner = new Planner<>(requirement, limits, explanation, budget);
        try {
            planner.enqueue(candidates);
            while (!planner.isDone && planner.tryNext()) {
                planner.isDone |= Allowance.hasPassed(limits.deadline());
            }
            return planner.outcome();
        } finally {
            planner.scopes.forEach(Budget::close);
        }
    }

    private void enqueue(List<Candidate<R>> candidates) {
        for (Candidate<R> candidate : candidates) {
            queue.add(new Contender<>(candidate, limits));
        }
    }

    /** Returns false if nothing is left to try. */
    private boolean tryNext() {
        Contender<R> known = cheapestKnown(null);
        Contender<R> trial = shortestTrial(known);
        double share = known == null ? limits.trialWork() : Math.min(limits.trialWork(), Tuning.trialWork(known.work));
        // However many methods there are to try, their trials together stay within a limit.
        share = Math.min(share, Tuning.TRIALS_IN_ALL * limits.trialWork() - spentOnTrials);
        if (trial != null && (trial.isEager || (known == null ? trial.trial : trial.turn()) <= share)) {
            boolean isAlone = !trial.isEager && shortestTrial(trial) == null;
            attempt(trial, true, isAlone ? share : trial.trial);
        } else if (known != null) {
            Contender<R> rival = cheapestKnown(known);
            double allowed = rival == null ? limits.work() : Math.max(Tuning.OVERRUN * known.work, rival.work / 2);
            attempt(known, false, Math.min(limits.work(), Math.max(Tuning.MIN_ALLOWANCE, allowed)));
        } else {
            return false;
        }
        return true;
    }

    private @Nullable Contender<R> cheapestKnown(@Nullable Contender<R> except) {
        Contender<R> cheapest = null;
        for (Contender<R> contender : queue) {
            if (contender != except
                    && contender.work <= limits.work()
                    && (cheapest == null || contender.work < cheapest.work)) {
                cheapest = contender;
            }
        }
        return cheapest;
    }

    private @Nullable Contender<R> shortestTrial(@Nullable Contender<R> except) {
        Contender<R> shortest = null;
        for (Contender<R> contender : queue) {
            if (contender != except && contender.trial <= limits.work()) {
                if (contender.isEager) {
                    return contender;
                }
                shortest = shortest == null || contender.turn() < shortest.turn() ? contender : shortest;
            }
        }
        return shortest;
    }

    private void attempt(Contender<R> contender, boolean isTrial, double allowed) {
        Budget scope = budget.scope();
        scopes.add(scope);
        Allowance allowance = new Allowance(allowed, limits.work(), limits.deadline(), scope);
        Attempt<R> attempt = call(contender.candidate, allowance);
        spent += allowance.spent();
        spentOnTrials += isTrial && !contender.isEager ? allowance.spent() : 0;
        if (attempt instanceof Attempt.Prepared<R> prepared) {
            contender.succeed();
            enqueue(prepared.next());
            return;
        }
        R before = best;
        if (attempt instanceof Attempt.Answered<R> answered) {
            accept(contender, answered, isTrial, allowed);
        } else if (attempt instanceof Attempt.GaveUp<R> gaveUp) {
            contender.fail(gaveUp, isTrial, allowed, limits);
            explanation.addTimed(
                    "Tried",
                    () -> contender.candidate.name().get() + ". "
                            + gaveUp.reason().get().getMessage());
        }
        if (before != null && !isMet && allowance.spent() > allowed / Tuning.OVERRUN) {
            contender.rank(!before.equals(best));
        }
        scopes.remove(scopes.size() - 1).close();
    }

    /** The one place where a method's giving up becomes a value. */
    private Attempt<R> call(Candidate<R> candidate, Allowance allowance) {
        try {
            return candidate.method().apply(allowance);
        } catch (LimitExceededException limit) {
            // It may be the caller's own signal to stop.
            budget.check();
            double expected = limit instanceof Allowance.Exhausted exhausted
                    ? exhausted.expectedWork()
                    : Double.POSITIVE_INFINITY;
            return new Attempt.GaveUp<>(Cost.NO_WIDTH, expected, () -> limit);
        }
    }

    private void accept(Contender<R> contender, Attempt.Answered<R> answered, boolean wasTrial, double allowed) {
        R merged = best == null ? answered.result() : requirement.merge(best, answered.result());
        boolean isNews = !merged.equals(best);
        best = merged;
        if (!requirement.isMet(merged)) {
            contender.fallShort(wasTrial, allowed, limits);
            if (isNews) {
                explanation.addTimed(
                        "Tried", () -> contender.candidate.name().get() + ". " + requirement.describe(merged));
            }
            return;
        }
        contender.succeed();
        explanation.addTimed("Solved", contender.candidate.name());
        isDone = isMet || answered.workToImprove() == 0;
        isMet = true;
        if (!isDone) {
            limits = limits.upTo(answered.workToImprove());
        }
    }

    private Outcome<R> outcome() {
        String shown = isMet || best == null ? "" : requirement.describe(best);
        return new Outcome<>(best, isMet ? null : Diagnosis.of(queue, shown, limits), spent);
    }
}
