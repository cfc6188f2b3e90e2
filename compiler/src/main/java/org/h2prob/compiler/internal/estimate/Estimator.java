package org.h2prob.compiler.internal.estimate;

import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/** Estimates the probability of a circuit's output. The result depends on the seed, and not on the number of threads. */
public final class Estimator {
    private static final int PILOT_WORDS = 4;

    /** An event that this many of the pilot's 256 worlds show is common enough for plain sampling. */
    private static final int COMMON = 64;

    private Estimator() {}

    /**
     * Returns an estimate with the guarantee. Only the nodes that the output reads cost anything.
     *
     * <p>If none of them is negated, the draws needed do not grow as the event gets rarer. Otherwise they grow with the
     * inverse of its probability.
     *
     * @param probabilities the probability of each variable
     * @param blocks null if all variables are independent, or else the block of each, negative for none; the variables
     *     of a block exclude each other
     * @throws LimitExceededException if the draws allowed cannot give the guarantee
     */
    public static double probability(
            Circuit circuit,
            double[] probabilities,
            int @Nullable [] blocks,
            Guarantee guarantee,
            long seed,
            Budget budget) {
        try (Budget scope = budget.scope()) {
            Event event = Event.of(circuit, probabilities, blocks, scope);
            SplittableRandom seeds = new SplittableRandom(seed);
            Derivations derivations = Derivations.none(event);
            if (!event.isConstant() && event.isMonotone() && !isCommon(derivations, seeds.nextLong(), scope)) {
                derivations = Derivations.of(event, scope);
            }
            if (derivations.event().isConstant()) {
                return derivations.event().circuit().output() == Circuit.TRUE ? 1 : 0;
            }
            budget.stage("sampling");
            Draws draws = new Draws(derivations, seeds.nextLong(), scope);
            double successRate = new StoppingRule(draws::next, guarantee).mean();
            return Math.exp(derivations.logWeight()) * successRate;
        }
    }

    private static boolean isCommon(Derivations none, long seed, Budget budget) {
        try (Budget scope = budget.scope()) {
            Draws pilot = new Draws(none, seed, scope);
            int successes = 0;
            for (int i = 0; i < PILOT_WORDS; i++) {
                successes += Long.bitCount(pilot.next());
            }
            return successes >= COMMON;
        }
    }
}
