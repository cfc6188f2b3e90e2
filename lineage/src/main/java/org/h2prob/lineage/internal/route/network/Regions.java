package org.h2prob.lineage.internal.route.network;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.lineage.internal.route.network.model.ArcConditions;
import org.h2prob.lineage.internal.route.network.model.Incidence;
import org.h2prob.lineage.internal.route.network.model.Network;

/**
 * Small networks that bound a large one, for any width.
 *
 * <p>With only some of its vertices, a network reaches less in every world. With all but some merged into one, it reaches more. The first is
 * closest if it keeps the likeliest paths to the marks and what lies beside them. The second is closest if it keeps the surroundings of the
 * source and of the marks, where the small cuts are.
 */
final class Regions {
    private static final int NONE = -1;

    /** Among paths that are equally likely, this favours the shorter. */
    private static final double LENGTH_OF_A_HOP = 1e-3;

    /** For each unit of growth, this many vertices are taken for being near the source or a mark. */
    private static final int NEAR_ENDS = 3;

    private static final double SHARE_OF_NEXT_STEP = 0.3;

    private final Network network;
    private final Incidence incidence;
    private final Budget budget;

    /** For each item, a rough probability that it exists. */
    private final double[] strengths;

    /** For each vertex, the one before it on the likeliest path from the source. */
    private final int[] previous;

    private final IntList marks = new IntArrayList();

    /** The vertices of the region that is being built, and for each vertex its number there plus one. */
    private final IntVector members;

    private final int[] numbers;
    private long work;

    private record Entry(int vertex, double key) {}

    Regions(Network network, Budget budget) {
        this.network = network;
        this.budget = budget;
        incidence = new Incidence(network, budget);
        strengths = budget.doubles(network.itemCount());
        IntVector conjuncts = new IntVector(budget);
        Arrays.setAll(strengths, item -> strength(item, conjuncts));
        previous = likeliestPaths();
        IntStream.range(0, network.itemCount())
                .filter(item -> network.kind(item) == Network.Kind.MARK)
                .forEach(marks::add);
        // The marks with the fewest links are the likeliest to be cut off.
        marks.sort(IntComparator.comparingInt(
                mark -> incidence.end(incidence.tail(mark)) - incidence.start(incidence.tail(mark))));
        members = new IntVector(budget);
        numbers = budget.ints(incidence.source + 1L);
    }

    /** Returns the number of items that have been looked at since the last call. */
    long takeWork() {
        long done = work;
        work = 0;
        return done;
    }

    /**
     * Returns a network that reaches no more than the whole.
     *
     * @param probe stands for the answer that is asked for, or is negative if there is one question
     * @param growth the number of vertices beside the paths, for each one on them
     */
    Network inner(int probe, double growth, Budget scope) {
        IntList asked = asked(probe);
        admit(incidence.source);
        for (int mark : asked) {
            for (int vertex = incidence.tail(mark); vertex != NONE && numbers[vertex] == 0; vertex = previous[vertex]) {
                admit(vertex);
            }
        }
        int size = (int) Math.min(incidence.source + 1, members.size() + growth * (members.size() + 2));
        int onPaths = members.size();
        surroundings(asked, asked.size() + 1 + (int) Math.min(size - onPaths, NEAR_ENDS * growth))
                .forEach((int vertex) -> {
                    if (members.size() < size) {
                        admit(vertex);
                    }
                });
        thicken(size);
        return extract(asked, false, scope);
    }

    /** Returns a network that reaches no less than the whole, and keeps this many of its vertices apart. */
    Network outer(int probe, int size, Budget scope) {
        IntList asked = asked(probe);
        surroundings(asked.subList(0, Math.min(asked.size(), size)), size + 2).forEach(this::admit);
        return extract(asked, true, scope);
    }

    private IntList asked(int probe) {
        IntList asked = new IntArrayList(marks);
        if (probe >= 0) {
            asked.add(0, probe);
        }
        work += asked.size();
        return asked;
    }

    /** Returns the source, the marked vertices, and then those nearest to them. Each of the two kinds gets half of the rest. */
    private IntList surroundings(IntList asked, int size) {
        IntSet found = new IntLinkedOpenHashSet();
        found.add(incidence.source);
        asked.intStream().map(incidence::tail).forEach(found::add);
        search(new IntArrayList(found).subList(1, found.size()), false, (found.size() + size + 1) / 2, found);
        search(IntList.of(incidence.source), true, size, found);
        return new IntArrayList(found);
    }

    private void search(IntList starts, boolean away, int size, IntSet found) {
        IntList queue = new IntArrayList(starts);
        for (int next = 0; next < queue.size(); next++) {
            int vertex = queue.getInt(next);
            for (int i = incidence.start(vertex); i < incidence.end(vertex) && found.size() < size; i++) {
                if (incidence.leads(i, away) && found.add(incidence.other(i))) {
                    queue.add(incidence.other(i));
                }
                work++;
            }
        }
    }

    /**
     * Adds the vertex with the strongest links into the region, again and again. A link counts for less with each step away from the first members, so
     * that a long path grows into a band and not into a ball, which would be wider.
     */
    private void thicken(int size) {
        Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
        Int2DoubleOpenHashMap shares = new Int2DoubleOpenHashMap();
        PriorityQueue<Entry> queue = new PriorityQueue<>(Comparator.comparingDouble(Entry::key));
        for (int next = 0; members.size() < size; ) {
            for (; next < members.size(); next++) {
                int vertex = members.get(next);
                double share = shares.getOrDefault(vertex, 1);
                for (int i = incidence.start(vertex); i < incidence.end(vertex); i++) {
                    if (network.isEdge(incidence.item(i)) && numbers[incidence.other(i)] == 0) {
                        int other = incidence.other(i);
                        ties.addTo(other, share * strengths[incidence.item(i)]);
                        shares.put(other, Math.max(shares.get(other), share * SHARE_OF_NEXT_STEP));
                        queue.add(new Entry(other, -ties.get(other)));
                    }
                    budget.tick(work++);
                }
            }
            if (queue.isEmpty()) {
                return;
            }
            admit(queue.remove().vertex);
        }
    }

    private void admit(int vertex) {
        if (numbers[vertex] == 0) {
            members.add(vertex);
            numbers[vertex] = members.size();
        }
    }

    /** The source is the first member, so its number is free for the vertex that the rest are merged into. */
    private Network extract(IntList asked, boolean mergesRest, Budget scope) {
        IntVector edges = new IntVector(scope);
        for (int member = 0; member < members.size(); member++) {
            int vertex = members.get(member);
            for (int i = incidence.start(vertex); i < incidence.end(vertex); i++) {
                if (network.isEdge(incidence.item(i)) && (mergesRest || numbers[incidence.other(i)] != 0)) {
                    edges.add(incidence.item(i));
                }
                work++;
            }
        }
        edges.sortDistinct(0);
        IntVector items = new IntVector(scope);
        for (int i = 0; i < edges.size(); i++) {
            int edge = edges.get(i);
            Network.add(
                    items,
                    network.kind(edge),
                    image(network.tail(edge)),
                    image(network.head(edge)),
                    network.condition(edge));
        }
        for (int mark : asked) {
            int flag = Integer.numberOfTrailingZeros(network.flagBit(mark));
            Network.add(items, Network.Kind.MARK, image(network.tail(mark)), flag, network.condition(mark));
        }
        Network region = network.with(IntStream.range(0, members.size()).toArray(), items, 0);
        while (!members.isEmpty()) {
            numbers[members.pop()] = 0;
        }
        return region;
    }

    private int image(int vertex) {
        return vertex == Network.SOURCE ? vertex : Math.max(0, numbers[vertex] - 1);
    }

    private double strength(int item, IntVector conjuncts) {
        ArcConditions conditions = network.conditions;
        conditions.conjuncts(network.condition(item), conjuncts);
        double strength = 1;
        for (int i = 0; i < conjuncts.size(); i++) {
            strength *= conditions.isFact(conjuncts.get(i)) ? conditions.probability(conjuncts.get(i)) : 0.5;
        }
        return strength;
    }

    /** Dijkstra's algorithm, with the negated logarithms of the strengths as lengths. */
    private int[] likeliestPaths() {
        int[] before = budget.ints(incidence.source + 1L);
        Arrays.fill(before, NONE);
        try (Budget scope = budget.scope()) {
            double[] distances = scope.doubles(before.length);
            Arrays.fill(distances, 0, incidence.source, Double.POSITIVE_INFINITY);
            scope.reserve(32L * network.itemCount());
            PriorityQueue<Entry> queue = new PriorityQueue<>(Comparator.comparingDouble(Entry::key));
            queue.add(new Entry(incidence.source, 0));
            while (!queue.isEmpty()) {
                Entry nearest = queue.remove();
                for (int i = incidence.start(nearest.vertex);
                        i < incidence.end(nearest.vertex) && nearest.key == distances[nearest.vertex];
                        i++) {
                    double distance = nearest.key + LENGTH_OF_A_HOP - Math.log(strengths[incidence.item(i)]);
                    if (incidence.leads(i, true) && distance < distances[incidence.other(i)]) {
                        distances[incidence.other(i)] = distance;
                        before[incidence.other(i)] = nearest.vertex;
                        queue.add(new Entry(incidence.other(i), distance));
                    }
                    budget.tick(work++);
                }
            }
        }
        return before;
    }
}
