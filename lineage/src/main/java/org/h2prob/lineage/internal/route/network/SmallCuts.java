package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Incidence;
import org.h2prob.lineage.internal.route.network.model.Network;
import org.h2prob.lineage.internal.route.network.model.Verdicts;

/**
 * Finds why a question about a network is unlikely: sets of independent facts, no two of which overlap, such that it holds only if each set has a
 * fact that is present. Sampling given that does not have to wait for a rare link.
 *
 * <p>A region grows backwards from the marks along its likeliest entrance, as in Prim's algorithm, until it meets the source. The entrances at each moment
 * are a cut, and the least likely of those is taken. Then its facts count as certain, and the search starts again.
 */
public final class SmallCuts {
    private static final int NO_FACT = -1;

    /** The weight of an entrance with no fact to blame, which makes its cut useless. */
    private static final double CERTAIN = 1;

    private final Network network;
    private final Incidence incidence;
    private final IntList marks;
    private final BitSet used = new BitSet();
    private final IntVector conjuncts;
    private final Budget budget;

    /** For each vertex, its place in the order in which the region has grown, from 1; or 0. */
    private final int[] ranks;

    private record Entrance(int from, double weight) {}

    private SmallCuts(Network network, int flag, Budget budget) {
        this.network = network;
        this.budget = budget;
        incidence = new Incidence(network, budget);
        marks = IntArrayList.toList(IntStream.range(0, network.itemCount())
                .filter(item -> !network.isEdge(item) && network.flagBit(item) == flag));
        conjuncts = new IntVector(budget);
        ranks = budget.ints(incidence.source + 1L);
    }

    /** Takes a network with one question. There is no cut if that can hold with none of its marks reached. */
    public static List<int[]> of(Network network, Budget budget) {
        int all = (1 << network.verdicts.flagCount) - 1;
        int flag = IntStream.range(0, network.verdicts.flagCount)
                .map(number -> 1 << number)
                .filter(one ->
                        (network.verdicts.missed & one) == 0 && network.verdicts.of(0, all & ~one) == Verdicts.FAILS)
                .findFirst()
                .orElse(0);
        List<int[]> cuts = new ArrayList<>();
        try (Budget scope = budget.scope()) {
            scope.reserve(32L * network.itemCount());
            SmallCuts search = new SmallCuts(network, flag, scope);
            while (flag != 0 && cuts.size() < Tuning.MAX_SMALL_CUTS) {
                int[] cut = search.cutAround(search.bestRegion());
                if (cut.length == 0
                        || cut[0] == NO_FACT
                        || Arrays.stream(cut)
                                        .mapToDouble(network.conditions::present)
                                        .sum()
                                > Tuning.SMALL_CUT) {
                    break;
                }
                Arrays.stream(cut).forEach(search.used::set);
                cuts.add(cut);
            }
        }
        return cuts;
    }

    /** Grows the region, and returns how many vertices it had when its entrances were least likely. */
    private int bestRegion() {
        Arrays.fill(ranks, 0);
        PriorityQueue<Entrance> entrances =
                new PriorityQueue<>(Comparator.comparingDouble(Entrance::weight).reversed());
        marks.forEach((int mark) -> entrances.add(new Entrance(incidence.tail(mark), weight(mark))));
        Int2DoubleOpenHashMap weightFrom = new Int2DoubleOpenHashMap();
        entrances.forEach(entrance -> weightFrom.addTo(entrance.from, entrance.weight));
        double total = entrances.stream().mapToDouble(Entrance::weight).sum();
        double least = Double.POSITIVE_INFINITY;
        int best = 0;
        for (int size = 0; !entrances.isEmpty(); ) {
            Entrance likeliest = entrances.remove();
            if (ranks[likeliest.from] != 0) {
                continue;
            }
            // The running sum loses small weights to rounding.
            double weight = Math.max(likeliest.weight, Math.min(total, likeliest.weight * (1 + entrances.size())));
            best = weight < least ? size : best;
            least = Math.min(least, weight);
            if (likeliest.from == incidence.source) {
                break;
            }
            ranks[likeliest.from] = ++size;
            total -= weightFrom.remove(likeliest.from);
            for (int i = incidence.start(likeliest.from); i < incidence.end(likeliest.from); i++) {
                if (incidence.leads(i, false) && ranks[incidence.other(i)] == 0) {
                    Entrance entrance = new Entrance(incidence.other(i), weight(incidence.item(i)));
                    entrances.add(entrance);
                    weightFrom.addTo(entrance.from, entrance.weight);
                    total += entrance.weight;
                }
            }
            budget.tick(size);
        }
        return best;
    }

    /** Returns in ascending order the facts of the entrances that the region had at some size. */
    private int[] cutAround(int size) {
        IntPredicate isOutside = vertex -> ranks[vertex] == 0 || ranks[vertex] > size;
        IntStream edges = IntStream.range(0, incidence.source)
                .filter(isOutside.negate())
                .flatMap(vertex -> IntStream.range(incidence.start(vertex), incidence.end(vertex)))
                .filter(i -> incidence.leads(i, false) && isOutside.test(incidence.other(i)))
                .map(incidence::item);
        return IntStream.concat(edges, marks.intStream().filter(mark -> isOutside.test(incidence.tail(mark))))
                .map(this::rarestFact)
                .sorted()
                .distinct()
                .toArray();
    }

    private double weight(int item) {
        int fact = rarestFact(item);
        return fact == NO_FACT ? CERTAIN : network.conditions.present(fact);
    }

    /** Returns the least likely independent fact that an item needs, and that no cut has yet. */
    private int rarestFact(int item) {
        ArcConditions conditions = network.conditions;
        conditions.conjuncts(network.condition(item), conjuncts);
        int rarest = NO_FACT;
        for (int i = 0; i < conjuncts.size(); i++) {
            int fact = conditions.isFact(conjuncts.get(i)) && !Circuit.isNegated(conjuncts.get(i))
                    ? conditions.factOf(conjuncts.get(i))
                    : NO_FACT;
            if (fact != NO_FACT
                    && conditions.choiceOf(fact) == fact
                    && !used.get(fact)
                    && (rarest == NO_FACT || conditions.present(fact) < conditions.present(rarest))) {
                rarest = fact;
            }
        }
        return rarest;
    }
}
