package org.h2prob.lineage.internal.route.recursion;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.estimate.Estimator;
import org.h2prob.compiler.internal.estimate.Guarantee;
import org.h2prob.compiler.internal.estimate.WorldFunction;
import org.h2prob.lineage.internal.route.network.SmallCuts;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.recursion.draft.Draft;

/**
 * Estimates literals of a draft by following its arcs in random worlds, at any width.
 *
 * <p>They share their worlds, so the rarest decides how many are drawn. One that a short pilot hardly ever sees is therefore estimated alone, in worlds that
 * pass its {@link SmallCuts}, and multiplied by the probability of those.
 */
final class RecursionSampler {
    /** The pilot only has to tell rare from common. */
    private static final Guarantee PILOT = new Guarantee(0.3, 0.2, Long.MAX_VALUE);

    private final Draft draft;
    private final Distribution facts;
    private final Guarantee guarantee;
    private final long seed;
    private final Budget budget;

    RecursionSampler(Draft draft, Distribution facts, Guarantee guarantee, long seed, Budget budget) {
        this.draft = draft;
        this.facts = facts;
        this.guarantee = guarantee;
        this.seed = seed;
        this.budget = budget;
    }

    /** Takes whether the literals are monotone, so that what needs an impossible fact is seen to be 0. */
    double[] estimate(int[] literals, boolean monotone) {
        double[] estimates = budget.doubles(literals.length);
        int[] possible = monotone
                ? trueInFullestWorld(literals)
                : IntStream.range(0, literals.length).toArray();
        double[] rough = pilot(pick(literals, possible));
        IntList shared = new IntArrayList();
        for (int i = 0; i < possible.length; i++) {
            OptionalDouble alone =
                    rough[i] < 2 * Tuning.RARE_ANSWER ? alone(literals[possible[i]]) : OptionalDouble.empty();
            if (alone.isPresent()) {
                estimates[possible[i]] = alone.getAsDouble();
            } else {
                shared.add(possible[i]);
            }
        }
        Estimator.Variables variables =
                new Estimator.Variables(facts.factCount(), facts.probabilities(), facts.blocks());
        double[] means =
                sample(pick(literals, shared.toIntArray()), variables, guarantee, seed, UnaryOperator.identity());
        IntStream.range(0, means.length).forEach(i -> estimates[shared.getInt(i)] = means[i]);
        return estimates;
    }

    private static int[] pick(int[] literals, int[] indexes) {
        return Arrays.stream(indexes).map(index -> literals[index]).toArray();
    }

    private int[] trueInFullestWorld(int[] literals) {
        try (Budget scope = budget.scope()) {
            long[] world = scope.longs(facts.factCount());
            Arrays.setAll(world, fact -> facts.probabilities()[fact] > 0 ? 1 : 0);
            long[] holds = scope.longs(literals.length);
            new FixedPoint(draft, literals, scope).evaluate(world, holds, 0);
            return IntStream.range(0, literals.length)
                    .filter(i -> (holds[i] & 1) != 0)
                    .toArray();
        }
    }

    /** Estimates each literal or a coin that is just rare, which ends soon even for a literal that never holds. */
    private double[] pilot(int[] literals) {
        try (Budget scope = budget.scope()) {
            int coin = facts.factCount();
            Estimator.Variables variables = withMoreVariables(1, scope);
            variables.probabilities()[coin] = Tuning.RARE_ANSWER;
            return sample(literals, variables, PILOT, ~seed, function -> (world, outcomes, offset) -> {
                function.evaluate(world, outcomes, offset);
                for (int i = 0; i < literals.length; i++) {
                    outcomes[offset + i] |= world[coin];
                }
            });
        }
    }

    /** Each cut gets a block of new variables, which says which of its facts is the first that is present. */
    private OptionalDouble alone(int literal) {
        try (Budget scope = budget.scope()) {
            Network network = NetworkReader.read(draft, new int[] {literal}, Circuit.TRUE, facts, scope);
            List<int[]> cuts = network == null ? List.of() : SmallCuts.of(network, scope);
            Estimator.Variables variables =
                    withMoreVariables(cuts.stream().mapToInt(cut -> cut.length).sum(), scope);
            double logOfCuts = 0;
            int next = facts.factCount();
            for (int[] cut : cuts) {
                logOfCuts += Math.log(weighFirstFacts(cut, next, variables));
                next += cut.length;
            }
            if (logOfCuts > Math.log(Tuning.RARE_CUTS)) {
                return OptionalDouble.empty();
            }
            if (logOfCuts == Double.NEGATIVE_INFINITY) {
                return OptionalDouble.of(0);
            }
            double given = sample(
                    new int[] {literal},
                    variables,
                    guarantee,
                    seed + literal,
                    function -> (world, outcomes, offset) -> {
                        pass(cuts, world);
                        function.evaluate(world, outcomes, offset);
                    })[0];
            return OptionalDouble.of(Math.max(Double.MIN_VALUE, Math.exp(logOfCuts) * given));
        }
    }

    /** Fills in the variables of a cut, from one on, and returns the probability that it has a fact at all. */
    private double weighFirstFacts(int[] cut, int first, Estimator.Variables variables) {
        double[] probabilities = variables.probabilities();
        double none = 1;
        double some = 0;
        for (int i = 0; i < cut.length; i++) {
            probabilities[first + i] = none * probabilities[cut[i]];
            some += probabilities[first + i];
            none *= 1 - probabilities[cut[i]];
        }
        for (int i = 0; i < cut.length && some > 0; i++) {
            probabilities[first + i] /= some;
            Objects.requireNonNull(variables.blocks())[first + i] = facts.rests().length + first - facts.factCount();
        }
        return some;
    }

    /** Makes the facts of each cut absent up to its first, and that one present. The later ones stay as they were drawn. */
    private void pass(List<int[]> cuts, long[] world) {
        int next = facts.factCount();
        for (int[] cut : cuts) {
            long isPastFirst = 0;
            for (int fact : cut) {
                world[fact] = world[next] | (isPastFirst & world[fact]);
                isPastFirst |= world[next++];
            }
        }
    }

    private Estimator.Variables withMoreVariables(int more, Budget scope) {
        Distribution longer = Selectors.withMoreFacts(facts, more, 0, scope);
        int[] blocks = longer.blocks();
        if (blocks == null) {
            blocks = scope.ints(longer.factCount());
            Arrays.fill(blocks, Distribution.NO_BLOCK);
        }
        return new Estimator.Variables(longer.factCount(), longer.probabilities(), blocks);
    }

    private double[] sample(
            int[] literals,
            Estimator.Variables variables,
            Guarantee needed,
            long from,
            UnaryOperator<WorldFunction> wrapper) {
        try (Budget scope = budget.scope()) {
            long work = (long) draft.graph.size() + draft.graph.arcCount();
            return literals.length == 0
                    ? new double[0]
                    : Estimator.probabilities(
                            () -> wrapper.apply(new FixedPoint(draft, literals, scope)),
                            literals.length,
                            work,
                            variables,
                            needed,
                            from,
                            scope);
        }
    }
}
