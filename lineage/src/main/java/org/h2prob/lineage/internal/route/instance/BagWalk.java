package org.h2prob.lineage.internal.route.instance;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.graph.BagTree;
import org.h2prob.compiler.internal.graph.Elimination;

/**
 * The bags of a decomposition in post-order, each with the events to take just before its vertex is forgotten.
 *
 * <p>Vertices are renamed after their bags' places in that order, and the events are copied into it. So the walk reads
 * memory from front to back, however the data was shuffled.
 */
final class BagWalk implements BagTree.Visitor {
    /** Stands in the place of a vertex that an event does not have. */
    static final int NO_VERTEX = Integer.MAX_VALUE;

    /** An event is these two fields, and then its vertices. */
    static final int KIND = 0;

    static final int LABEL = 1;
    static final int VERTICES = 2;

    /** Sorting the events of a bag makes more bags alike, and is worth it only for a few. */
    private static final int MAX_SORTED = 16;

    final int bagCount;
    final int stride;

    /** The events, bag after bag. Those without vertices are in one more bag. */
    final int[] events;

    private final int[] starts;

    /** For each bag: in the lowest bit whether a subtree starts at it, and above how many end. */
    private final byte[] marks;

    private final int[] places;
    private int visited;

    BagWalk(Events source, Elimination order, Budget budget) {
        bagCount = order.size();
        stride = VERTICES + source.arity();
        marks = budget.bytes(bagCount + 1L);
        places = budget.ints(bagCount);
        try (Budget scope = budget.scope()) {
            BagTree.of(order, scope).walk(this);
        }
        starts = budget.ints(bagCount + 3L);
        events = budget.ints((long) source.size * stride);
        try (Budget scope = budget.scope()) {
            int[] names = scope.ints(bagCount);
            Arrays.setAll(names, vertex -> places[order.rank(vertex)]);
            distribute(source, names, scope);
        }
        for (int bag = 0; bag < bagCount && source.arity() > 1; bag++) {
            sort(start(bag), end(bag));
        }
    }

    @Override
    public void open() {
        marks[visited] = 1;
    }

    @Override
    public void join() {
        marks[visited - 1] = (byte) (marks[visited - 1] + 2);
    }

    @Override
    public void visit(int bag) {
        places[bag] = visited++;
    }

    boolean opensAt(int bag) {
        return (marks[bag] & 1) != 0;
    }

    int joinsAfter(int bag) {
        return marks[bag] >> 1;
    }

    /** Returns where a bag's first event is in {@link #events}. */
    int start(int bag) {
        return starts[bag] * stride;
    }

    int end(int bag) {
        return starts[bag + 1] * stride;
    }

    /** A counting sort by the first vertex to go. */
    private void distribute(Events source, int[] names, Budget scope) {
        int[] bags = scope.ints(source.size);
        Arrays.fill(bags, bagCount);
        int[][] vertices = new int[source.arity()][];
        for (int index = 0; index < vertices.length; index++) {
            int[] renamed = source.vertices(index);
            for (int event = 0; event < source.size; event++) {
                renamed[event] = renamed[event] == 0 ? NO_VERTEX : names[renamed[event] - 1];
                bags[event] = Math.min(bags[event], renamed[event]);
            }
            vertices[index] = renamed;
            scope.check();
        }
        for (int bag : bags) {
            starts[bag + 2]++;
        }
        for (int bag = 2; bag < starts.length; bag++) {
            starts[bag] += starts[bag - 1];
        }
        for (int event = 0; event < source.size; event++) {
            int at = starts[bags[event] + 1]++ * stride;
            events[at + KIND] = source.kindOf[event];
            events[at + LABEL] = source.labels[event];
            for (int index = 0; index < vertices.length; index++) {
                events[at + VERTICES + index] = vertices[index][event];
            }
            scope.tick(event);
        }
    }

    private void sort(int start, int end) {
        for (int i = start + stride; i < end && end - start <= MAX_SORTED * stride; i += stride) {
            for (int at = i; at > start && sortKey(at - stride) > sortKey(at); at -= stride) {
                for (int field = at; field < at + stride; field++) {
                    int moved = events[field];
                    events[field] = events[field - stride];
                    events[field - stride] = moved;
                }
            }
        }
    }

    private int sortKey(int event) {
        return Math.max(events[event + VERTICES], events[event + VERTICES + 1]);
    }
}
