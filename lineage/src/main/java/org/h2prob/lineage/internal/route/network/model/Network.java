package org.h2prob.lineage.internal.route.network.model;

import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.planner.Explanation;

/**
 * A graph that depends on the world, and a question about the vertices that its {@link #SOURCE} reaches.
 *
 * <p>It is a list of <em>items</em>, each of which exists in the worlds where its condition holds. The question is a
 * function of flags, which marks on vertices raise. "Vertex 7 is reached" has one mark, and "some vertex is cut off" has one
 * on each vertex.
 *
 * <p>Many answers are as many questions that differ in one flag, the last: each answer has marks of its own for it, which are called probes.
 *
 * <pre>
 * ARC   SOURCE → 0   always
 * LINK  0 – 1        if fact a
 * LINK  1 – 2        if fact b
 * MARK  2, flag 0    always       The question "flag 0 is up" then holds where a ∧ b does.
 * </pre>
 */
public final class Network {
    /** The vertex that is always reached. A mark on it raises its flag, whichever kind that is. */
    public static final int SOURCE = -1;

    /** A lighter weight would lose digits to underflow, so every method that works in doubles counts it into its gap. */
    public static final double FLOOR = 1e-290;

    private static final Kind[] KINDS = Kind.values();
    private static final int STRIDE = 4;

    /** What an item is. */
    public enum Kind {
        /** Leads from its tail to its head. An arc that has an opposite one lies next to it in the list. */
        ARC,
        /** Leads both ways. */
        LINK,
        /** Marks its tail for the flag that is its head. */
        MARK,
        /** Marks its tail for the answer that is its head. */
        PROBE
    }

    public final ArcConditions conditions;
    public final Verdicts verdicts;
    private final int[] places;
    private final IntVector items;
    private final int answerCount;
    private final boolean isAcyclic;

    /**
     * Takes items that were listed by {@link #add}.
     *
     * @param places a number for each vertex, less than their count. Vertices with the same are copies of one place in the data,
     *     which read the same facts and are best eliminated together
     * @param answerCount is 0 if there is one question, with no probes
     */
    public Network(
            int[] places,
            IntVector items,
            int answerCount,
            boolean isAcyclic,
            Verdicts verdicts,
            ArcConditions conditions) {
        this.isAcyclic = isAcyclic;
        this.places = places;
        this.items = items;
        this.answerCount = answerCount;
        this.verdicts = verdicts;
        this.conditions = conditions;
    }

    /** Adds an item to a list, unless it never exists. */
    @SuppressWarnings("EnumOrdinal") // Items are ints, so that there is no object for each.
    public static void add(IntVector items, Kind kind, int tail, int head, int condition) {
        if (condition != Circuit.FALSE) {
            items.add(kind.ordinal());
            items.add(tail);
            items.add(head);
            items.add(condition);
        }
    }

    public int vertexCount() {
        return places.length;
    }

    public int itemCount() {
        return items.size() / STRIDE;
    }

    public boolean isAcyclic() {
        return isAcyclic;
    }

    /** See {@link Causes#suitStates}. */
    public boolean suitsStates(Budget budget) {
        if (verdicts.missed == 0) {
            return true;
        }
        try (Budget scope = budget.scope()) {
            Causes causes = Causes.of(this, true, scope);
            return causes != null && causes.suitStates();
        }
    }

    /** Returns 1 if reaching more vertices never makes the question fail, −1 if it never makes it hold, and else 0. */
    public int direction() {
        return verdicts.direction(flagsMarked(false));
    }

    /** Returns whether an answer fails unless its flag is up. */
    public boolean needsProbe() {
        return answerCount > 0 && verdicts.of(0, (1 << probeFlag()) - 1) == Verdicts.FAILS;
    }

    public int answerCount() {
        return answerCount;
    }

    /** Returns the number of probabilities that are asked for. */
    public int resultCount() {
        return Math.max(1, answerCount);
    }

    public int place(int vertex) {
        return places[vertex];
    }

    public Kind kind(int item) {
        return KINDS[items.get(STRIDE * item)];
    }

    /** Returns whether an item is an arc or a link, so that its head is a vertex. */
    public boolean isEdge(int item) {
        return kind(item) == Kind.ARC || kind(item) == Kind.LINK;
    }

    public int tail(int item) {
        return items.get(STRIDE * item + 1);
    }

    public int head(int item) {
        return items.get(STRIDE * item + 2);
    }

    public int condition(int item) {
        return items.get(STRIDE * item + 3);
    }

    /** Returns the flag that answers have their own marks for. */
    public int probeFlag() {
        return verdicts.flagCount - 1;
    }

    /** Returns the flag of a mark or a probe, as a set. */
    public int flagBit(int item) {
        return 1 << (kind(item) == Kind.MARK ? head(item) : probeFlag());
    }

    /** Returns the set of flags that have a mark on the source, or of those that have one elsewhere. */
    public int flagsMarked(boolean onSource) {
        int flags = 0;
        for (int item = 0; item < itemCount(); item++) {
            flags |= !isEdge(item) && (tail(item) == SOURCE) == onSource ? flagBit(item) : 0;
        }
        return flags;
    }

    /** Returns the same question about other items. */
    public Network with(int[] otherPlaces, IntVector otherItems, int otherAnswerCount) {
        return new Network(otherPlaces, otherItems, otherAnswerCount, isAcyclic, verdicts, conditions);
    }

    @Override
    public String toString() {
        return Explanation.count(vertexCount(), "node") + " and "
                + Explanation.count(
                        IntStream.range(0, itemCount()).filter(this::isEdge).count(), "link")
                + (isAcyclic ? ", with no cycle" : "");
    }
}
