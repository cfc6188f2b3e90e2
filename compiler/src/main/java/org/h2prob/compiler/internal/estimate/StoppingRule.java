package org.h2prob.compiler.internal.estimate;

import java.util.Locale;
import java.util.function.LongSupplier;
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
    private static final double DESPAIR = 20;

    private final LongSupplier words;
    private final Guarantee guarantee;
    private final double epsilon;
    private long draws;

    /** Takes the outcomes of independent experiments, 64 to a word. */
    StoppingRule(LongSupplier words, Guarantee guarantee) {
        this.words = words;
        this.guarantee = guarantee;
        this.epsilon = guarantee.epsilon();
    }

    double mean() {
        double confidence = Math.log(4) - Math.log(guarantee.delta());
        double target = 1 + (1 + epsilon) * 4 * (Math.E - 2) * confidence / (epsilon * epsilon);
        double pilot = wholeWords(4 * confidence / epsilon);
        if (pilot > guarantee.maxSamples()) {
            throw refusal(pilot);
        }
        double failures = pilot - successesIn(pilot);
        double failureRate = upperBound(failures, confidence) / pilot;
        // Bernstein: the error is εμ or more with probability at most 2·exp(−n·ε²·μ / (2(1 − μ) + 2ε/3)).
        double fixed =
                wholeWords((2 * failureRate + 2 * epsilon / 3) * confidence / (epsilon * epsilon * (1 - failureRate)));
        if (failureRate < 1 && fixed * (1 - failures / pilot) < target) {
            if (draws + fixed > guarantee.maxSamples()) {
                throw refusal(draws + fixed);
            }
            return successesIn(fixed) / fixed;
        }
        return target / drawsUntil((long) Math.ceil(target));
    }

    private long successesIn(double count) {
        long successes = 0;
        for (long end = draws + (long) count; draws < end; draws += Long.SIZE) {
            successes += Long.bitCount(words.getAsLong());
        }
        return successes;
    }

    private long drawsUntil(long target) {
        long start = draws;
        long missing = target;
        while (true) {
            double bestRate =
                    Math.min(1, upperBound((double) (target - missing), DESPAIR) / (double) Math.max(1, draws - start));
            double needed = (double) draws + (double) missing / bestRate;
            if (needed > guarantee.maxSamples()) {
                throw refusal(needed);
            }
            long word = words.getAsLong();
            if (Long.bitCount(word) >= missing) {
                for (; missing > 1; missing--) {
                    word &= word - 1;
                }
                return draws - start + Long.numberOfTrailingZeros(word) + 1;
            }
            missing -= Long.bitCount(word);
            draws += Long.SIZE;
        }
    }

    /** By Chernoff's bound, the expected count is above this with probability at most exp(−confidence). */
    private static double upperBound(double count, double confidence) {
        return count + confidence + Math.sqrt(confidence * (confidence + 2 * count));
    }

    private static double wholeWords(double count) {
        return Math.ceil(count / Long.SIZE) * Long.SIZE;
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
