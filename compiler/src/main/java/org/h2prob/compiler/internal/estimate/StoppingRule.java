package org.h2prob.compiler.internal.estimate;

import java.util.Locale;
import org.h2prob.compiler.LimitExceededException;

/**
 * Estimates the chance that an experiment succeeds, within a relative error, with no bound on it known in advance.
 *
 * <p>The rule is that of Dagum, Karp, Luby and Ross, "An optimal algorithm for Monte Carlo estimation": run until the
 * successes reach 1 + (1 + ε)·4(e − 2)·ln(2/δ)/ε². It is wasteful when nearly all experiments succeed, as they do in
 * Karp and Luby's estimator on a rare event. So a pilot first bounds the chance of failure, and if Bernstein's
 * inequality then asks for fewer draws, a fixed number is made. The pilot and the estimate each get half of δ.
 */
final class StoppingRule {
    /** The run is given up when the chance of its finishing is below e to the minus this. */
    private static final double GIVE_UP_CONFIDENCE = 20;

    private enum Phase {
        PILOT,
        FIXED,
        SEQUENTIAL,
        DONE
    }

    private final Guarantee guarantee;
    private final double epsilon;
    private final double confidence;
    private final double target;
    private Phase phase = Phase.PILOT;

    /** The draws that the phase takes, if it knows them in advance. */
    private double planned;

    private long earlierDraws;
    private long draws;
    private long successes;
    private double mean;

    StoppingRule(Guarantee guarantee) {
        this.guarantee = guarantee;
        epsilon = guarantee.epsilon();
        confidence = Math.log(4) - Math.log(guarantee.delta());
        target = 1 + (1 + epsilon) * 4 * (Math.E - 2) * confidence / (epsilon * epsilon);
        plan(4 * confidence / epsilon);
    }

    boolean isDone() {
        return phase == Phase.DONE;
    }

    /** Returns the estimate, once it is done. */
    double mean() {
        return mean;
    }

    /** Takes the outcomes of 64 more independent experiments. */
    void add(long word) {
        if (phase == Phase.SEQUENTIAL) {
            addUntilTarget(word);
        } else if (phase != Phase.DONE) {
            successes += Long.bitCount(word);
            draws += Long.SIZE;
            if (draws >= planned && phase == Phase.PILOT) {
                endPilot();
            } else if (draws >= planned) {
                finish((double) successes / (double) draws);
            }
        }
    }

    private void endPilot() {
        double rate = (double) successes / planned;
        double failureRate = upperBound((double) (draws - successes), confidence) / planned;
        // Bernstein: the error is εμ or more with probability at most 2·exp(−n·ε²·μ / (2(1 − μ) + 2ε/3)).
        double fixed = (2 * failureRate + 2 * epsilon / 3) * confidence / (epsilon * epsilon * (1 - failureRate));
        earlierDraws = draws;
        draws = 0;
        successes = 0;
        phase = failureRate < 1 && fixed * rate < target ? Phase.FIXED : Phase.SEQUENTIAL;
        if (phase == Phase.FIXED) {
            plan(fixed);
        }
    }

    private void addUntilTarget(long word) {
        long missing = (long) Math.ceil(target) - successes;
        double bestRate = Math.min(1, upperBound((double) successes, GIVE_UP_CONFIDENCE) / (double) Math.max(1, draws));
        allow((double) draws + (double) missing / bestRate);
        if (Long.bitCount(word) < missing) {
            successes += Long.bitCount(word);
            draws += Long.SIZE;
            return;
        }
        long rest = word;
        for (; missing > 1; missing--) {
            rest &= rest - 1;
        }
        finish(target / (double) (draws + Long.numberOfTrailingZeros(rest) + 1));
    }

    private void plan(double count) {
        planned = Math.ceil(count / Long.SIZE) * Long.SIZE;
        allow(planned);
    }

    private void allow(double drawsOfPhase) {
        if ((double) earlierDraws + drawsOfPhase > guarantee.maxSamples()) {
            throw refusal((double) earlierDraws + drawsOfPhase);
        }
    }

    private void finish(double estimate) {
        mean = estimate;
        phase = Phase.DONE;
    }

    /** By Chernoff's bound, the expected count is above this with probability at most exp(−confidence). */
    private static double upperBound(double count, double confidence) {
        return count + confidence + Math.sqrt(confidence * (confidence + 2 * count));
    }

    private LimitExceededException refusal(double needed) {
        return new LimitExceededException(String.format(
                Locale.ROOT,
                "The estimate needs at least %.0f samples for epsilon %s and delta %s, and may take %d. Allow more samples"
                        + " (@PROB_MAX_SAMPLES) or a larger epsilon. A rare event with negation or recursion needs very many",
                Math.ceil(needed),
                epsilon,
                guarantee.delta(),
                guarantee.maxSamples()));
    }
}
