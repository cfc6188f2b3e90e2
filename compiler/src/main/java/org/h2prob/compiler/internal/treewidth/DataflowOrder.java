package org.h2prob.compiler.internal.treewidth;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.tape.Machine;
import org.h2prob.compiler.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Takes the gates in the order in which they were made. Parts that have not met yet are subtrees of their own.
 *
 * <p>No gate is read before it is known, so nothing is guessed, and the states are just the values that the live gates
 * can have together. A builder that knows a good order thus needs no decomposition, and may keep far more gates live
 * than a dense table could, as long as they are correlated. Takes near-linear time.
 */
final class DataflowOrder {
    /** A gate with more inputs than this takes each as soon as it is ready, and others take them all at their turn. */
    private static final int FEW_INPUTS = 4;

    /** A part of this many wires is run in line, as a join would cost more. */
    private static final int SMALL_PART = 6;

    /** In a deep cone, parts that read one variable this many wires apart stay apart, and one of them guesses it. */
    private static final int LONG_AGO = 512;

    private static final int NONE = -1;

    private final Cone cone;
    private final Budget budget;
    private final int[] support = new int[Cone.MAX_TERM + 2];

    /** The wires of each part are a linked list. */
    private final int[] nexts;

    private final int[] gates;

    /** Whether a subtree starts at a wire, in the lowest bit, and how many end there. Their depth is logarithmic. */
    private final byte[] marks;

    /** A union-find over nodes: a parent plus one, or at a root minus the number of wires in the part. */
    private final int[] parents;

    private final int[] firsts;
    private final int[] lasts;

    private final @Nullable Fold fold;

    /** For each late gate, the number of its wires that have been placed. */
    private final int[] placed;

    /** For each late gate, a list of the parts that wait for it: pairs of a node and the next pair's place, from 2. */
    private final int[] firstWaiters;

    /** For each leaf of a deep cone, the part that read it last, and how many wires had been placed by then. */
    private final int[] readers;

    private final int[] readTimes;
    private final boolean deep;
    private int time;
    private int[] waiters = {};
    private int waitersEnd = 2;

    private DataflowOrder(Cone cone, @Nullable Fold fold, boolean deep, Budget budget) {
        this.deep = deep;
        readers = budget.ints(deep ? cone.size : 0);
        readTimes = budget.ints(readers.length);
        this.fold = fold;
        placed = budget.ints(fold == null ? 0 : cone.size);
        firstWaiters = budget.ints(placed.length);
        this.cone = cone;
        this.budget = budget;
        nexts = budget.ints(cone.wireCount());
        gates = budget.ints(cone.wireCount());
        marks = budget.bytes(cone.wireCount());
        parents = budget.ints(cone.size);
        firsts = budget.ints(cone.size);
        lasts = budget.ints(cone.size);
    }

    static Tape slice(Cone cone, Machine machine, Budget budget) {
        try (Budget scope = budget.scope()) {
            boolean deep = cone.isDeep();
            Cone chosen = deep ? cone.withoutDistantTerms(FEW_INPUTS, scope) : cone;
            return new DataflowOrder(chosen, null, deep, scope).run(machine, budget);
        }
    }

    /** As {@link #slice}, with the gates after one node moved by a {@link Fold}. Only those are guessed. */
    static Tape sliceFolded(Cone cone, int turn, Machine machine, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new DataflowOrder(cone, new Fold(cone, turn, scope), true, scope).run(machine, budget);
        }
    }

    private Tape run(Machine machine, Budget result) {
        link();
        Slicer slicer = new Slicer(cone, false, machine, result);
        return emit(deep ? slicer.forCorrelatedGates() : slicer);
    }

    private void link() {
        // Early wires wait in lists by the node after which they are due, plus one.
        int[] waiting = budget.ints(cone.size);
        for (int gate = cone.output(); gate >= 0; gate--) {
            for (int wire = cone.starts[gate + 1] - 1; isEager(gate) && wire >= cone.starts[gate]; wire--) {
                int due = fold != null && fold.isLate(gate) ? fold.due(gate, wire) : dueAfter(cone.inputs[wire] >> 1);
                gates[wire] = gate;
                nexts[wire] = waiting[due];
                waiting[due] = wire + 1;
            }
            budget.tick(gate);
        }
        for (int node = 0; node < cone.size; node++) {
            if (!cone.isTerm(node) && !isEager(node)) {
                for (int wire = cone.starts[node]; wire < cone.starts[node + 1]; wire++) {
                    gates[wire] = node;
                    append(wire);
                }
            }
            for (int wire = waiting[node] - 1; wire != NONE; ) {
                int next = nexts[wire] - 1;
                append(wire);
                wire = next;
            }
            budget.tick(node);
        }
    }

    private boolean isEager(int gate) {
        return gate == cone.output() || isLate(gate) || (cone.inputCount(gate) > FEW_INPUTS && !cone.isTerm(gate));
    }

    private boolean isLate(int node) {
        return fold != null && fold.isLate(node);
    }

    private boolean isOpen(int node) {
        return isLate(node) && placed[node] < cone.inputCount(node);
    }

    /** A term is due after the last gate that it reads, so that it keeps none of them waiting. */
    private int dueAfter(int node) {
        int due = NONE;
        for (int i = cone.isTerm(node) ? cone.support(node, support, 0) : 0; i > 0; i--) {
            due = cone.isLeaf(support[i - 1]) ? due : Math.max(due, support[i - 1]);
        }
        return due == NONE ? node : due;
    }

    /**
     * Merges the parts that a wire touches, and puts it at their end. The output links no parts, and a late gate links
     * them only once it is complete.
     */
    private void append(int wire) {
        int gate = gates[wire];
        int count = cone.support(cone.inputs[wire] >> 1, support, 0);
        if (gate != cone.output() || count == 0) {
            support[count++] = gate;
        }
        boolean completes = isLate(gate) && ++placed[gate] == cone.inputCount(gate);
        int part = NONE;
        for (int i = 0; i < count; i++) {
            int linked = linkOf(support[i], gate);
            if (linked != NONE) {
                part = part == NONE ? find(linked) : union(part, find(linked));
            }
        }
        part = part == NONE ? find(gate) : part;
        time++;
        for (int i = 0; i < count && deep; i++) {
            readers[support[i]] = part;
            readTimes[support[i]] = time;
            if (isOpen(support[i])) {
                waiters = budget.grow(waiters, waitersEnd + 2L);
                waiters[waitersEnd] = part;
                waiters[waitersEnd + 1] = firstWaiters[support[i]];
                firstWaiters[support[i]] = waitersEnd;
                waitersEnd += 2;
            }
        }
        for (int at = completes ? firstWaiters[gate] : 0; at != 0; at = waiters[at + 1]) {
            part = union(part, find(waiters[at]));
        }
        if (parents[part] == 0) {
            firsts[part] = wire;
        } else {
            nexts[lasts[part]] = wire;
        }
        nexts[wire] = NONE;
        lasts[part] = wire;
        parents[part]--;
    }

    /** Returns a node of the part that a gate's wire must join for reading a node, or {@link #NONE}. */
    private int linkOf(int node, int gate) {
        if (!deep || !cone.isLeaf(node) || readTimes[node] == 0) {
            return isOpen(node) ? NONE : node;
        }
        return time - readTimes[node] < LONG_AGO || gate == cone.output() || isLate(gate) ? readers[node] : NONE;
    }

    private int find(int node) {
        int root = node;
        while (parents[root] > 0) {
            root = parents[root] - 1;
        }
        if (root != node) {
            parents[node] = root + 1;
        }
        return root;
    }

    private int union(int a, int b) {
        if (a == b) {
            return a;
        }
        int large = parents[a] <= parents[b] ? a : b;
        int small = a + b - large;
        if (parents[small] < 0) {
            if (-parents[small] > SMALL_PART) {
                marks[firsts[small]] |= 1;
                marks[lasts[small]] = (byte) (marks[lasts[small]] + 2);
            }
            nexts[lasts[large]] = firsts[small];
            lasts[large] = lasts[small];
        }
        parents[large] += parents[small];
        parents[small] = large + 1;
        return large;
    }

    /** Parts that never meet leave no bit behind, so they follow one another. */
    private Tape emit(Slicer slicer) {
        for (int part = 0; part < cone.size; part++) {
            for (int wire = parents[part] < 0 ? firsts[part] : NONE; wire != NONE; wire = nexts[wire]) {
                if ((marks[wire] & 1) != 0) {
                    slicer.open();
                }
                slicer.wire(gates[wire], wire);
                for (int joins = marks[wire] >> 1; joins > 0; joins--) {
                    slicer.join();
                }
            }
        }
        return slicer.finish();
    }
}
