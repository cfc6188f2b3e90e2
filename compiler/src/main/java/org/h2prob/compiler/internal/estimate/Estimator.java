package org.h2prob.compiler.internal.estimate;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.LimitExceededException;
import org.jspecify.annotations.Nullable;

/** Estimates the probability of a circuit's output. The result depends on the seed, and not on the number of threads. */
public final class Estimator {
    private static final int PILOT_WORDS = 4;

    /** An event that this many of the pilot's 256 worlds show is common enough for plain sampling. */
    private static final int COMMON = 64;

    private static final int BYTES_PER_RULE = 112;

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
            SampledCircuit event = SampledCircuit.of(circuit, probabilities, blocks, scope);
            SplittableRandom seeds = new SplittableRandom(seed);
            Derivations derivations = Derivations.none(event);
            if (!event.isConstant() && event.isMonotone() && !isCommon(derivations, seeds.nextLong(), scope)) {
                derivations = Derivations.of(event, scope);
            }
            if (derivations.event().isConstant()) {
                return derivations.event().circuit().output() == Circuit.TRUE ? 1 : 0;
            }
            budget.stage("sampling");
            double successRate = means(Draws.of(derivations, seeds.nextLong(), scope), 1, guarantee, scope)[0];
            // An event that was seen is possible, even if its probability underflows.
            return Math.max(Math.exp(derivations.logWeight()) * successRate, successRate > 0 ? Double.MIN_VALUE : 0);
        }
    }

    /**
     * Returns an estimate of each of some events, with the guarantee for each, by plain sampling of worlds that they
     * share. Probabilities and blocks are as for {@link #probability}.
     *
     * @param work about how many nodes a circuit would have that costs as much as one evaluation
     */
    public static double[] probabilities(
            Supplier<WorldFunction> events,
            int eventCount,
            long work,
            Variables variables,
            Guarantee guarantee,
            long seed,
            Budget budget) {
        budget.stage("sampling");
        try (Budget scope = budget.scope()) {
            RandomWorlds worlds = new RandomWorlds(variables.count, variables.probabilities, variables.blocks, scope);
            Supplier<Experiment> experiments = () -> {
                WorldFunction function = events.get();
                long[] values = scope.longs(variables.count);
                return (random, outcomes, offset) -> {
                    Arrays.fill(values, 0);
                    worlds.complete(values, random);
                    function.evaluate(values, outcomes, offset);
                };
            };
            Draws draws = new Draws(
                    experiments, eventCount, work + variables.count, new SplittableRandom(seed).nextLong(), scope);
            return means(draws, eventCount, guarantee, scope);
        }
    }

    /** The first {@code count} entries of the arrays, which may be longer. */
    public record Variables(int count, double[] probabilities, int @Nullable [] blocks) {}

    private static double[] means(Draws draws, int count, Guarantee guarantee, Budget budget) {
        budget.reserve((long) BYTES_PER_RULE * count);
        StoppingRule[] rules = new StoppingRule[count];
        Arrays.setAll(rules, outcome -> new StoppingRule(guarantee));
        for (int firstOpen = 0; firstOpen < count; ) {
            draws.next();
            for (int outcome = firstOpen; outcome < count; outcome++) {
                rules[outcome].add(draws.outcome(outcome));
            }
            while (firstOpen < count && rules[firstOpen].isDone()) {
                firstOpen++;
            }
        }
        return Arrays.stream(rules).mapToDouble(StoppingRule::mean).toArray();
    }

    private static boolean isCommon(Derivations none, long seed, Budget budget) {
        try (Budget scope = budget.scope()) {
            Draws pilot = Draws.of(none, seed, scope);
            int successes = 0;
            for (int i = 0; i < PILOT_WORDS; i++) {
                successes += Long.bitCount(pilot.next());
            }
            return successes >= COMMON;
        }
    }
}
