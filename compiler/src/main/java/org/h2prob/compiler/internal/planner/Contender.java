package org.h2prob.compiler.internal.planner;

import org.h2prob.compiler.internal.base.Tuning;
import org.jspecify.annotations.Nullable;

/** A candidate in the planner's queue, with what its attempts have shown. */
final class Contender<R> {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    final Candidate<R> candidate;

    /** What it is now expected to take. It is infinite if that is unknown, or if it will not run in full again. */
    double work;

    /** The allowance of its next trial. It is infinite if there will be none. */
    double trial;

    /** Whether that trial comes before all else. */
    boolean isEager;

    /** By how much its trials count as longer than they are, since others have got further. */
    private double handicap = 1;

    /** How its last attempt failed. */
    Attempt.@Nullable GaveUp<R> failure;

    /** Whether it has done what it could, and so is no reason for a refusal. */
    boolean hasSucceeded;

    Contender(Candidate<R> candidate, Limits limits) {
        this.candidate = candidate;
        work = candidate.cost().work();
        isEager = candidate.cost().isEager();
        trial = isEager
                ? Math.min(limits.work(), candidate.cost().trial())
                : candidate.cost().trial();
        if (!isEager && trial > limits.trialWork() && work <= limits.work()) {
            // A hope that is too costly to try must not put it ahead of methods that are expected to take less.
            trial = NEVER;
        }
        promote(limits);
    }

    void succeed() {
        hasSucceeded = true;
        retire();
    }

    /** Notes a result that will not do yet. The candidate comes again with more, until it has had the whole limit. */
    void fallShort(boolean wasTrial, double allowed, Limits limits) {
        double next = Tuning.TRIAL_GROWTH * allowed;
        isEager = false;
        trial = wasTrial && allowed < limits.trialWork() ? Math.min(limits.trialWork(), next) : NEVER;
        if (!wasTrial) {
            work = allowed < limits.work() && limits.trialWork() > 0 ? Math.min(limits.work(), next) : NEVER;
        }
    }

    /** Notes a failure. Unless that was final, the candidate comes again, in the end with the whole limit. */
    void fail(Attempt.GaveUp<R> gaveUp, boolean wasTrial, double allowed, Limits limits) {
        failure = gaveUp;
        isEager = false;
        double next = Math.min(
                limits.work(), Math.max(gaveUp.expectedWork(), wasTrial ? Tuning.TRIAL_GROWTH * allowed : allowed));
        if (gaveUp.expectedWork() == NEVER || allowed >= limits.work()) {
            retire();
        } else if (wasTrial) {
            trial = next;
            promote(limits);
        } else {
            work = next;
            trial = NEVER;
        }
    }

    /** Notes whether an attempt that took its time has told more than all before it. */
    void rank(boolean isAhead) {
        handicap = isAhead ? 1 : Math.min(Tuning.TRIAL_GROWTH * Tuning.TRIAL_GROWTH, Tuning.TRIAL_GROWTH * handicap);
    }

    /** Returns its place in the order of trials. */
    double turn() {
        return trial * handicap;
    }

    int width() {
        return Math.min(candidate.cost().width(), failure == null ? Cost.NO_WIDTH : failure.width());
    }

    /** A try that is too long for a trial waits for its turn among the methods of known cost. */
    private void promote(Limits limits) {
        if (trial > limits.trialWork() && !isEager) {
            work = candidate.cost().work() == NEVER ? NEVER : Math.min(work, trial);
            trial = NEVER;
        }
    }

    private void retire() {
        work = NEVER;
        trial = NEVER;
        isEager = false;
    }
}
