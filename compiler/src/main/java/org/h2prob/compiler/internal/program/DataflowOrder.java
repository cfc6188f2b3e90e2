package org.h2prob.compiler.internal.program;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.DisjointSets;
import org.h2prob.compiler.internal.cone.Cone;

/**
 * Takes the gates in the order in which they were made. Parts that have not met yet are subtrees of their own.
 *
 * <p>No gate is read before it is known, so nothing is guessed, and the states are just the values that the live gates
 * can have together. That suits the circuit of a query plan, which has no decomposition but is made bottom up. Takes
 * near-linear time.
 */
public final class DataflowOrder {
    /** A gate with more inputs than this takes each as soon as it is ready, and others take them all at their turn. */
    static final int FEW_INPUTS = 4;

    /** A part of this many wires is run in line, as a join would cost more. */
    private static final int SMALL_PART = 6;

    private static final int NONE = -1;

    private final Cone cone;
    private final Budget budget;
    private final int[] support = new int[Cone.MAX_TERM + 2];
    private final DisjointSets parts;

    /** The wires of each part are a linked list. Its ends and its length are kept at the part's leader. */
    private final int[] nexts;

    private final int[] firsts;
    private final int[] lasts;
    private final int[] lengths;
    private final int[] gates;

    /** Whether a subtree starts at a wire, in the lowest bit, and how many end there. Their depth is logarithmic. */
    private final byte[] marks;

    private DataflowOrder(Cone cone, Budget budget) {
        this.cone = cone;
        this.budget = budget;
        parts = new DisjointSets(cone.size, budget);
        nexts = budget.ints(cone.wireCount());
        gates = budget.ints(cone.wireCount());
        marks = budget.bytes(cone.wireCount());
        firsts = budget.ints(cone.size);
        lasts = budget.ints(cone.size);
        lengths = budget.ints(cone.size);
    }

    public static BagProgram slice(Cone cone, TransitionCache cache, Budget budget) {
        try (Budget scope = budget.scope()) {
            DataflowOrder order = new DataflowOrder(cone, scope);
            order.link();
            return order.emit(new BagConstruction(cone, false, cache, budget));
        }
    }

    private void link() {
        // Early wires wait in lists by the node after which they are due, plus one.
        int[] waiting = budget.ints(cone.size);
        for (int gate = cone.output(); gate >= 0; gate--) {
            for (int wire = cone.starts[gate + 1] - 1; isEager(gate) && wire >= cone.starts[gate]; wire--) {
                int due = dueAfter(cone.inputs[wire] >> 1);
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
        return gate == cone.output() || (cone.inputCount(gate) > FEW_INPUTS && !cone.isTerm(gate));
    }

    /** A term is due after the last gate that it reads, so that it keeps none of them waiting. */
    private int dueAfter(int node) {
        int due = NONE;
        for (int i = cone.isTerm(node) ? cone.support(node, support, 0) : 0; i > 0; i--) {
            due = cone.isLeaf(support[i - 1]) ? due : Math.max(due, support[i - 1]);
        }
        return due == NONE ? node : due;
    }

    /** Merges the parts that a wire touches, and puts it at their end. The output links no parts. */
    private void append(int wire) {
        int gate = gates[wire];
        int count = cone.support(cone.inputs[wire] >> 1, support, 0);
        if (gate != cone.output() || count == 0) {
            support[count++] = gate;
        }
        int part = parts.leader(support[0]);
        for (int i = 1; i < count; i++) {
            part = merge(part, parts.leader(support[i]));
        }
        if (lengths[part]++ == 0) {
            firsts[part] = wire;
        } else {
            nexts[lasts[part]] = wire;
        }
        nexts[wire] = NONE;
        lasts[part] = wire;
    }

    /** The smaller part follows the larger, as a subtree of its own unless it is very small. */
    private int merge(int a, int b) {
        if (a == b) {
            return a;
        }
        int large = lengths[a] >= lengths[b] ? a : b;
        int small = a + b - large;
        if (lengths[small] > SMALL_PART) {
            marks[firsts[small]] |= 1;
            marks[lasts[small]] = (byte) (marks[lasts[small]] + 2);
        }
        if (lengths[small] > 0) {
            nexts[lasts[large]] = firsts[small];
            lasts[large] = lasts[small];
        }
        parts.unite(a, b);
        int leader = parts.leader(a);
        int length = lengths[a] + lengths[b];
        firsts[leader] = firsts[large];
        lasts[leader] = lasts[large];
        lengths[a + b - leader] = 0;
        lengths[leader] = length;
        return leader;
    }

    /** Parts that never meet leave no bit behind, so they follow one another. */
    private BagProgram emit(BagConstruction construction) {
        for (int part = 0; part < cone.size; part++) {
            for (int wire = lengths[part] > 0 ? firsts[part] : NONE; wire != NONE; wire = nexts[wire]) {
                if ((marks[wire] & 1) != 0) {
                    construction.open();
                }
                construction.wire(gates[wire], wire);
                for (int joins = marks[wire] >> 1; joins > 0; joins--) {
                    construction.join();
                }
            }
        }
        return construction.finish();
    }
}
