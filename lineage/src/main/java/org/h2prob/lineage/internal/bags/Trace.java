package org.h2prob.lineage.internal.bags;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.graph.Elimination;
import org.h2prob.compiler.internal.treewidth.BagTree;
import org.h2prob.lineage.internal.relation.Buckets;

/**
 * The walk over the bags, as a list of operations. Each event is taken as late as possible: just before the first of
 * its vertices is forgotten. A bag's vertices are kept in the order in which they will go.
 */
final class Trace implements BagTree.Visitor {
    /** Stands in the place of an operation where a subtree starts. */
    static final int OPEN = -1;

    /** Sorting the events of a bag makes more bags alike, and is worth it only for a few. */
    private static final int MAX_SORTED = 16;

    private final Events events;
    private final Operations operations;
    private final Budget budget;

    /** The events by the rank of their first vertex, and those without vertices last. */
    private final Buckets byBag;

    /** For each event, the ranks of its vertices. */
    private final int[] ranks;

    private final int arity;

    /** The ranks of the vertices of all open subtrees, each ascending; those of the current one start at {@code base}. */
    private int[] live = new int[4 * Operations.MAX_POSITIONS];

    private final int[] merged = new int[2 * Operations.MAX_POSITIONS];
    private int base;
    private int top;
    private Operation last;
    private final List<Shape> suspended = new ArrayList<>();
    private final IntArrayList bases = new IntArrayList();

    int[] steps;
    int size;

    /** The labels of the events, in the order in which they are taken. */
    final int[] labels;

    private int labelCount;

    private Trace(Events events, Elimination order, Operations operations, Budget budget, Budget scope) {
        this.events = events;
        this.operations = operations;
        this.budget = budget;
        arity = events.arity();
        last = operations.start();
        ranks = scope.ints((long) events.size * arity);
        int[] bags = scope.ints(events.size);
        for (int event = 0; event < events.size; event++) {
            int bag = order.size();
            for (int index = 0; index < arity; index++) {
                int vertex = events.vertex(event, index);
                int rank = vertex == Events.NONE ? Integer.MAX_VALUE : order.rank(vertex);
                ranks[event * arity + index] = rank;
                bag = Math.min(bag, rank);
            }
            bags[event] = bag;
            scope.tick(event);
        }
        byBag = Buckets.of(bags, events.size, order.size() + 1, scope);
        labels = budget.ints(events.size);
        steps = budget.ints((long) labels.length + order.size() + 16);
    }

    static Trace of(Events events, Elimination order, Operations operations, Budget budget) {
        try (Budget scope = budget.scope()) {
            Trace trace = new Trace(events, order, operations, budget, scope);
            BagTree.of(order, scope).walk(trace);
            trace.takeAll(order.size());
            return trace;
        }
    }

    @Override
    public void open() {
        suspended.add(last.result);
        bases.add(base);
        base = top;
        live = budget.grow(live, top + 2L * Operations.MAX_POSITIONS);
        last = operations.start();
        append(OPEN);
    }

    @Override
    public void join() {
        int middle = base;
        base = bases.popInt();
        long leftPositions = 0;
        long rightPositions = 0;
        int count = 0;
        for (int i = base, j = middle; i < middle || j < top; count++) {
            int rank = Math.min(i < middle ? live[i] : Integer.MAX_VALUE, j < top ? live[j] : Integer.MAX_VALUE);
            if (i < middle && live[i] == rank) {
                leftPositions |= 1L << count;
                i++;
            }
            if (j < top && live[j] == rank) {
                rightPositions |= 1L << count;
                j++;
            }
            merged[count] = rank;
        }
        System.arraycopy(merged, 0, live, base, count);
        top = base + count;
        apply(operations.join(suspended.remove(suspended.size() - 1), last.result, leftPositions, rightPositions));
    }

    @Override
    public void visit(int bag) {
        takeAll(bag);
        int position = positionOf(bag);
        top--;
        for (int i = base + position; i < top; i++) {
            live[i] = live[i + 1];
        }
        apply(operations.forget(last, position));
    }

    private void takeAll(int bag) {
        int[] rows = byBag.rows();
        int start = byBag.start(bag);
        int end = byBag.end(bag);
        for (int i = start + 1; i < end && end - start <= MAX_SORTED && arity > 1; i++) {
            int event = rows[i];
            int j = i;
            for (; j > start && sortKey(rows[j - 1]) > sortKey(event); j--) {
                rows[j] = rows[j - 1];
            }
            rows[j] = event;
        }
        for (int i = start; i < end; i++) {
            take(rows[i]);
        }
    }

    private int sortKey(int event) {
        return Math.max(ranks[event * arity], ranks[event * arity + 1]);
    }

    private void take(int event) {
        int first = event * arity;
        int count = 0;
        int fresh = 0;
        for (; count < arity && ranks[first + count] != Integer.MAX_VALUE; count++) {
            fresh |= insert(ranks[first + count]) ? 1 << count : 0;
        }
        long placement = 0;
        for (int index = 0; index < count; index++) {
            long place = 2L * positionOf(ranks[first + index]) + ((fresh >> index) & 1);
            placement |= place << (Operations.PLACE_BITS * index);
        }
        labels[labelCount++] = events.labels[event];
        apply(operations.take(last, events.kindOf[event], placement));
    }

    /** Makes a vertex live, and returns whether it is new. */
    private boolean insert(int rank) {
        int at = base + positionOf(rank);
        if (at < top && live[at] == rank) {
            return false;
        }
        for (int i = top++; i > at; i--) {
            live[i] = live[i - 1];
        }
        live[at] = rank;
        return true;
    }

    private int positionOf(int rank) {
        int at = base;
        while (at < top && live[at] < rank) {
            at++;
        }
        return at - base;
    }

    private void apply(Operation operation) {
        last = operation;
        append(operation.number);
    }

    private void append(int step) {
        if (size == steps.length) {
            steps = budget.grow(steps, size + 1L);
        }
        budget.tick(size);
        steps[size++] = step;
    }
}
