package org.h2prob.compiler.internal.sums;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Buckets;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.base.Tuning;

/**
 * The {@link SumCircuit} of terms that are present if their vertex is connected to the source of a network.
 *
 * <p>The links are taken one by one. A state says, for each vertex that has both earlier and later links, whether it
 * will turn out to be reached, and which of those that will are connected so far. That is a guess, made when the vertex
 * enters: a link between a reached and an unreached vertex must be down, and a reached one may not leave cut off. Each
 * world agrees with exactly one sequence of guesses, and a vertex's terms are known to be present when it leaves.
 */
public final class ReachedTerms {
    public static final int SOURCE = -1;

    // A state has four bits for each vertex, and above those one for each fact that several links read.
    private static final int VERTEX_SLOTS = 12;
    private static final int FACT_SLOTS = 15;
    private static final int FIRST_FACT_BIT = 4 * VERTEX_SLOTS;

    // The parts of a state. A free slot is unreached too.
    private static final int UNREACHED = 0;
    private static final int SOURCE_PART = 1;
    private static final int NEW_PART = 15;

    /** A lighter state could underflow, so the network is left to other methods. */
    private static final double LEAST_WEIGHT = 1e-280;

    private final double[] probabilities;
    private final SumCircuit result;
    private final Budget budget;
    private final Slots vertices;
    private final Slots facts;
    private Long2ObjectMap<Entry> table = new Long2ObjectLinkedOpenHashMap<>();
    private double entries;

    /**
     * A two-way link.
     *
     * @param literals it is up if all of these are true. Each is twice an independent fact, plus one if negated
     */
    public record Link(int a, int b, int[] literals) {}

    private record Entry(int node, double weight) {}

    /** Gives a place in the state to each vertex, or each fact, from its first link to its last. */
    private static final class Slots {
        final Int2IntOpenHashMap linksLeft = new Int2IntOpenHashMap();
        final Int2IntMap slots = new Int2IntOpenHashMap();
        final BitSet taken = new BitSet();
        final int capacity;

        Slots(int capacity) {
            this.capacity = capacity;
        }

        int take(int key) {
            int slot = taken.nextClearBit(0);
            if (slot == capacity) {
                throw tooWide();
            }
            taken.set(slot);
            slots.put(key, slot);
            return slot;
        }

        /** Counts one link off, and returns the slot if that frees it, or else -1. */
        int release(int key) {
            if (linksLeft.addTo(key, -1) > 1 || !slots.containsKey(key)) {
                return -1;
            }
            taken.clear(slots.get(key));
            return slots.remove(key);
        }
    }

    private ReachedTerms(double[] probabilities, Budget budget) {
        this.probabilities = probabilities;
        this.budget = budget;
        result = new SumCircuit(budget);
        result.clear();
        vertices = new Slots(VERTEX_SLOTS);
        facts = new Slots(FACT_SLOTS);
        table.put(0L, new Entry(SumCircuit.EMPTY, 1));
    }

    /**
     * Returns the circuit.
     *
     * @param vertexOfTerm may be {@link #SOURCE}
     * @throws TooWideException if there would be too many states
     */
    public static SumCircuit of(
            int vertexCount, List<Link> links, int[] vertexOfTerm, double[] probabilities, Budget budget) {
        ReachedTerms sweep = new ReachedTerms(probabilities, budget);
        for (Link link : links) {
            IntStream.of(link.a, link.b).forEach(vertex -> sweep.vertices.linksLeft.addTo(vertex, 1));
            Arrays.stream(link.literals).forEach(literal -> sweep.facts.linksLeft.addTo(literal >> 1, 1));
        }
        Buckets terms = Buckets.of(
                Arrays.stream(vertexOfTerm).map(vertex -> vertex + 1).toArray(),
                vertexOfTerm.length,
                vertexCount + 1,
                budget);
        int[] positions = LinkOrder.positions(vertexCount, links, budget);
        IntUnaryOperator position = vertex -> vertex == SOURCE ? vertexCount : positions[vertex];
        links.stream()
                .sorted(Comparator.comparingInt(
                        link -> Math.min(position.applyAsInt(link.a), position.applyAsInt(link.b))))
                .forEach(link -> sweep.take(link, terms));
        Entry all = Objects.requireNonNull(sweep.table.get(0L));
        sweep.result.addChild(sweep.withTerms(all.node, SOURCE, terms), 1);
        sweep.result.endProduct();
        return sweep.result;
    }

    private static TooWideException tooWide() {
        return new TooWideException("The network is too wide for the distribution of what is reached");
    }

    private void take(Link link, Buckets terms) {
        enter(link.a);
        enter(link.b);
        double up = 1;
        double down = 0;
        long mask = 0;
        long needed = 0;
        for (int literal : link.literals) {
            int fact = literal >> 1;
            if (facts.linksLeft.get(fact) > 1 || facts.slots.containsKey(fact)) {
                long bit = 1L << (FIRST_FACT_BIT + draw(fact));
                mask |= bit;
                needed |= (literal & 1) == 0 ? bit : 0;
            } else {
                down += up * probability(literal ^ 1);
                up *= probability(literal);
            }
        }
        connect(link, mask, needed, up, down);
        for (int literal : link.literals) {
            int slot = facts.release(literal >> 1);
            if (slot >= 0) {
                step((state, entry) -> add(state & ~(1L << (FIRST_FACT_BIT + slot)), entry.node, entry.weight));
            }
        }
        leave(link.a, terms);
        leave(link.b, terms);
    }

    private double probability(int literal) {
        return (literal & 1) == 0 ? probabilities[literal >> 1] : 1 - probabilities[literal >> 1];
    }

    private void enter(int vertex) {
        if (vertex != SOURCE && !vertices.slots.containsKey(vertex)) {
            int slot = vertices.take(vertex);
            step((state, entry) -> {
                add(state, entry.node, entry.weight);
                add(renamed(state | (long) NEW_PART << (4 * slot), 0, 0), entry.node, entry.weight);
            });
        }
    }

    /** Returns the slot of a fact that several links read, and decides it if this is the first. */
    private int draw(int fact) {
        if (!facts.slots.containsKey(fact)) {
            long bit = 1L << (FIRST_FACT_BIT + facts.take(fact));
            step((state, entry) -> {
                add(state, entry.node, entry.weight * probability(2 * fact + 1));
                add(state | bit, entry.node, entry.weight * probability(2 * fact));
            });
        }
        return facts.slots.get(fact);
    }

    private void connect(Link link, long mask, long needed, double up, double down) {
        step((state, entry) -> {
            int a = partOf(link.a, state);
            int b = partOf(link.b, state);
            if (a == b || (state & mask) != needed) {
                add(state, entry.node, entry.weight);
                return;
            }
            add(state, entry.node, entry.weight * down);
            if (a != UNREACHED && b != UNREACHED) {
                add(renamed(state, Math.max(a, b), Math.min(a, b)), entry.node, entry.weight * up);
            }
        });
    }

    private void leave(int vertex, Buckets terms) {
        int slot = vertex == SOURCE ? -1 : vertices.release(vertex);
        if (slot < 0) {
            return;
        }
        step((state, entry) -> {
            int part = part(state, slot);
            long rest = state & ~(0xFL << (4 * slot));
            if (part == UNREACHED) {
                add(rest, entry.node, entry.weight);
            } else if (part == SOURCE_PART
                    || IntStream.range(0, VERTEX_SLOTS).anyMatch(other -> part(rest, other) == part)) {
                add(renamed(rest, 0, 0), withTerms(entry.node, vertex, terms), entry.weight);
            }
        });
    }

    private int withTerms(int node, int vertex, Buckets terms) {
        if (terms.start(vertex + 1) == terms.end(vertex + 1)) {
            return node;
        }
        result.addChild(node, 1);
        for (int at = terms.start(vertex + 1); at < terms.end(vertex + 1); at++) {
            result.addLeaf(terms.rows()[at], 1, 0);
        }
        return result.endProduct();
    }

    private int partOf(int vertex, long state) {
        return vertex == SOURCE ? SOURCE_PART : part(state, vertices.slots.get(vertex));
    }

    private static int part(long state, int slot) {
        return (int) ((state >>> (4 * slot)) & 0xF);
    }

    /** Merges one part into another, and numbers those that are not the source's in the order of their slots. */
    private static long renamed(long state, int merged, int into) {
        long names = (long) SOURCE_PART << (4 * SOURCE_PART);
        long next = SOURCE_PART + 1;
        long renamed = state >>> FIRST_FACT_BIT << FIRST_FACT_BIT;
        for (int slot = 0; slot < VERTEX_SLOTS; slot++) {
            int part = part(state, slot) == merged ? into : part(state, slot);
            if (part != UNREACHED && part(names, part) == 0) {
                names |= next++ << (4 * part);
            }
            renamed |= (long) part(names, part) << (4 * slot);
        }
        return renamed;
    }

    private void step(BiConsumer<Long, Entry> transition) {
        Long2ObjectMap<Entry> before = table;
        entries += before.size();
        if (entries > Tuning.MAX_SUM_ENTRIES || !budget.allows(256L * before.size())) {
            throw tooWide();
        }
        table = new Long2ObjectLinkedOpenHashMap<>(before.size());
        before.long2ObjectEntrySet().forEach(row -> transition.accept(row.getLongKey(), row.getValue()));
        budget.check();
    }

    private void add(long state, int node, double weight) {
        if (weight == 0) {
            return;
        }
        if (weight < LEAST_WEIGHT) {
            throw tooWide();
        }
        Entry other = table.get(state);
        if (other == null || other.node == node) {
            table.put(state, new Entry(node, other == null ? weight : weight + other.weight));
            return;
        }
        double total = weight + other.weight;
        result.addChild(other.node, other.weight / total);
        result.addChild(node, weight / total);
        table.put(state, new Entry(result.endMixture(), total));
    }
}
