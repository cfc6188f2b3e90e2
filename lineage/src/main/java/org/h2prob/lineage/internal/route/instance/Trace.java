package org.h2prob.lineage.internal.route.instance;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.graph.Elimination;

/**
 * The walk over the bags, as a list of operations. Each event is taken as late as possible: just before the first of
 * its vertices is forgotten. A bag's vertices are kept in the order in which they will go.
 */
final class Trace {
    /** Stands in the place of an operation where a subtree starts. */
    static final int OPEN = -1;

    private final BagWalk walk;
    private final Operations operations;
    private final Budget budget;

    /** The vertices of all open subtrees, each ascending; those of the current one start at {@code base}. */
    private int[] live = new int[4 * Operations.MAX_POSITIONS];

    private final int[] merged = new int[2 * Operations.MAX_POSITIONS];
    private int base;
    private int top;
    private Operation last;
    private final List<MatchSet> suspended = new ArrayList<>();
    private final IntArrayList bases = new IntArrayList();

    int[] steps;
    int size;

    /** The labels of the events, in the order in which they are taken. */
    final int[] labels;

    private int labelCount;

    private Trace(BagWalk walk, int eventCount, Operations operations, Budget budget) {
        this.walk = walk;
        this.operations = operations;
        this.budget = budget;
        last = operations.start();
        labels = budget.ints(eventCount);
        steps = budget.ints((long) eventCount + walk.bagCount + 16);
    }

    /** Uses up the events. */
    static Trace of(Events events, Elimination order, Operations operations, Budget budget) {
        try (Budget scope = budget.scope()) {
            BagWalk walk = new BagWalk(events, order, scope);
            Trace trace = new Trace(walk, events.size, operations, budget);
            for (int bag = 0; bag < walk.bagCount; bag++) {
                trace.visit(bag);
            }
            trace.takeAll(walk.bagCount);
            return trace;
        }
    }

    private void visit(int bag) {
        if (walk.opensAt(bag)) {
            open();
        }
        takeAll(bag);
        forget(bag);
        for (int joins = walk.joinsAfter(bag); joins > 0; joins--) {
            join();
        }
    }

    private void open() {
        suspended.add(last.result);
        bases.add(base);
        base = top;
        live = budget.grow(live, top + 2L * Operations.MAX_POSITIONS);
        last = operations.start();
        append(OPEN);
    }

    private void join() {
        int middle = base;
        base = bases.popInt();
        long leftPositions = 0;
        long rightPositions = 0;
        int count = 0;
        for (int i = base, j = middle; i < middle || j < top; count++) {
            int vertex = Math.min(i < middle ? live[i] : Integer.MAX_VALUE, j < top ? live[j] : Integer.MAX_VALUE);
            if (i < middle && live[i] == vertex) {
                leftPositions |= 1L << count;
                i++;
            }
            if (j < top && live[j] == vertex) {
                rightPositions |= 1L << count;
                j++;
            }
            merged[count] = vertex;
        }
        System.arraycopy(merged, 0, live, base, count);
        top = base + count;
        apply(operations.join(suspended.remove(suspended.size() - 1), last.result, leftPositions, rightPositions));
    }

    private void forget(int vertex) {
        int position = positionOf(vertex);
        top--;
        for (int i = base + position; i < top; i++) {
            live[i] = live[i + 1];
        }
        apply(operations.forget(last, position));
    }

    private void takeAll(int bag) {
        for (int event = walk.start(bag); event < walk.end(bag); event += walk.stride) {
            take(walk.events, event);
        }
    }

    private void take(int[] events, int event) {
        int first = event + BagWalk.VERTICES;
        int count = 0;
        int fresh = 0;
        for (; first + count < event + walk.stride && events[first + count] != BagWalk.NO_VERTEX; count++) {
            fresh |= insert(events[first + count]) ? 1 << count : 0;
        }
        long placement = 0;
        for (int index = 0; index < count; index++) {
            long place = 2L * positionOf(events[first + index]) + ((fresh >> index) & 1);
            placement |= place << (Operations.PLACE_BITS * index);
        }
        labels[labelCount++] = events[event + BagWalk.LABEL];
        apply(operations.take(last, events[event + BagWalk.KIND], placement));
    }

    /** Makes a vertex live, and returns whether it is new. */
    private boolean insert(int vertex) {
        int at = base + positionOf(vertex);
        if (at < top && live[at] == vertex) {
            return false;
        }
        for (int i = top++; i > at; i--) {
            live[i] = live[i - 1];
        }
        live[at] = vertex;
        return true;
    }

    private int positionOf(int vertex) {
        int at = base;
        while (at < top && live[at] < vertex) {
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
