package org.h2prob.tests.oracle;

import java.sql.SQLException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A query's answers in every world, and all that follows from them by definition. */
public final class Truth {
    private final Worlds worlds;
    private final Map<Integer, Set<List<String>>> answers = new HashMap<>();

    public Truth(Worlds worlds, Oracle oracle) throws SQLException {
        this.worlds = worlds;
        for (int world : worlds.all()) {
            answers.put(world, oracle.answers(BitSet.valueOf(new long[] {world})));
        }
    }

    public Worlds worlds() {
        return worlds;
    }

    public boolean holds(int world) {
        return !answers.get(world).isEmpty();
    }

    public double probability() {
        return worlds.probability(this::holds);
    }

    /** Takes the logarithm from whichever of P and its complement is the more exact. */
    public double logProbability() {
        return probability() < 0.5 ? Math.log(probability()) : Math.log1p(-worlds.probability(world -> !holds(world)));
    }

    /** Returns each possible answer with its probability, given that the evidence holds. */
    public Map<List<String>, Double> answersGiven(IntPredicate evidence) {
        double total = worlds.probability(evidence);
        Map<List<String>, Double> sums = new HashMap<>();
        for (int world : worlds.all()) {
            double probability = worlds.probability(world);
            if (probability > 0 && evidence.test(world)) {
                answers.get(world).forEach(answer -> sums.merge(answer, probability / total, Double::sum));
            }
        }
        return sums;
    }

    /** Returns the events that change whether the query holds when added to some world with no row of their block. */
    public int facts() {
        return IntStream.range(0, worlds.eventCount())
                .filter(event -> withoutBlockOf(event).anyMatch(world -> gain(world, event) != 0))
                .map(event -> 1 << event)
                .sum();
    }

    /** Returns the sets of facts in which the query holds, with their probabilities where those are above 0. */
    public Map<Integer, Double> listedWorlds() {
        int facts = facts();
        return worlds.all().stream()
                .filter(world -> holds(world) && worlds.probability(world) > 0)
                .collect(Collectors.toMap(world -> world & facts, worlds::probability, Double::sum));
    }

    /** Returns the minimal worlds in which a monotone query holds, with the probability that each is present. */
    public Map<Integer, Double> witnesses() {
        return worlds.all().stream()
                .filter(world -> holds(world) && Worlds.members(world).noneMatch(event -> holds(world ^ (1 << event))))
                .collect(Collectors.toMap(
                        world -> world,
                        world ->
                                Worlds.members(world).mapToDouble(worlds::prior).reduce(1, (a, b) -> a * b)));
    }

    public double posterior(int event) {
        return worlds.probability(world -> holds(world) && (world >> event & 1) != 0) / probability();
    }

    public double influence(int event) {
        int block = worlds.blockOf(event);
        return withoutBlockOf(event)
                .mapToDouble(world -> worlds.probabilityOutside(block, world) * gain(world, event))
                .sum();
    }

    /** Returns the event's Shapley value in the game among the present facts, averaged over worlds. */
    public double shapley(int event) {
        int others = facts() & ~(1 << event);
        Map<Integer, Double> games = worlds.all().stream()
                .filter(world -> (world >> event & 1) != 0)
                .collect(Collectors.toMap(world -> world & others, worlds::probability, Double::sum));
        return games.entrySet().stream()
                .mapToDouble(game -> game.getValue() * shapley(event, game.getKey()))
                .sum();
    }

    private double shapley(int event, int others) {
        int count = Integer.bitCount(others);
        double sum = 0;
        int before = others;
        do {
            int size = Integer.bitCount(before);
            sum += gain(before, event) * factorial(size) * factorial(count - size) / factorial(count + 1);
            before = (before - 1) & others;
        } while (before != others);
        return sum;
    }

    private static double factorial(int n) {
        return n == 0 ? 1 : n * factorial(n - 1);
    }

    private IntStream withoutBlockOf(int event) {
        int block = worlds.blockOf(event);
        return worlds.all().stream().mapToInt(Integer::intValue).filter(world -> (world & block) == 0);
    }

    private int gain(int world, int event) {
        return Boolean.compare(holds(world | (1 << event)), holds(world));
    }
}
