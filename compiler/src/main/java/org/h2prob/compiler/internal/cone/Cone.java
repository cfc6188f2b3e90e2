package org.h2prob.compiler.internal.cone;

import java.util.BitSet;
import org.h2prob.compiler.Budget;

/**
 * What one output of a circuit reads, with read-once parts folded into leaves.
 *
 * <p>Every gate is a disjunction of literals, since a conjunction is the negation of one. The last node is the output.
 * A <em>wire</em> is one input of one gate. A <em>term</em> is a small gate with one reader, and is evaluated where it
 * is read; the wires of all other gates are the ones that are placed in bags.
 *
 * <pre>{@code
 * circuit  (a ∧ b) ∨ (b ∧ c ∧ d)    b is read twice, and the others once
 * leaves   b, ¬a, and ¬c ∨ ¬d       the last is one leaf, whose probability is multiplied out first
 * terms    s = ¬b ∨ ¬a              t = ¬b ∨ (¬c ∨ ¬d)
 * output   ¬s ∨ ¬t                  its two wires are all that is left to place
 * }</pre>
 */
public final class Cone {
    /** The most leaves and other gates that a term reads, through the terms below it. It is what one step can choose. */
    public static final int MAX_TERM = 5;

    public final int size;
    public final int[] starts;
    public final int[] inputs;
    public final int[] fanouts;

    /** For each leaf, its literal in the binding's leaves. */
    public final int[] literals;

    /** For each node, the circuit's node that it stands for. */
    public final int[] origins;

    /** For each node, 0 unless it is a term, and then the number of nodes that it reads in the end. */
    public final byte[] termSizes;

    public final Binding binding;

    public Cone(
            int size,
            int[] starts,
            int[] inputs,
            int[] literals,
            int[] origins,
            Leaves leaves,
            boolean negated,
            Budget budget) {
        this.size = size;
        this.starts = starts;
        this.inputs = inputs;
        this.literals = literals;
        this.origins = origins;
        binding = new Binding(leaves, literals, negated);
        fanouts = budget.ints(size);
        for (int wire = 0; wire < wireCount(); wire++) {
            fanouts[inputs[wire] >> 1]++;
        }
        termSizes = findTerms(new BitSet(), budget);
    }

    private Cone(Cone cone, byte[] termSizes) {
        size = cone.size;
        starts = cone.starts;
        inputs = cone.inputs;
        fanouts = cone.fanouts;
        literals = cone.literals;
        origins = cone.origins;
        binding = cone.binding;
        this.termSizes = termSizes;
    }

    /**
     * Returns the same cone, in which none of these gates is a term if it reads other gates. Putting one off would carry
     * all that it reads into a later bag, in place of its one bit.
     */
    public Cone withoutDistantTerms(BitSet distant, Budget budget) {
        return new Cone(this, findTerms(distant, budget));
    }

    /** Returns the same cone with no term at all, as a decomposition of the wires alone requires. */
    public Cone withoutTerms(Budget budget) {
        return new Cone(this, budget.bytes(size));
    }

    private byte[] findTerms(BitSet distant, Budget budget) {
        byte[] sizes = budget.bytes(size);
        BitSet readsGate = distant.isEmpty() ? null : new BitSet(size);
        for (int node = 0; node < size; node++) {
            int reads = 0;
            for (int wire = starts[node]; fanouts[node] == 1 && wire < starts[node + 1] && reads <= MAX_TERM; wire++) {
                int input = inputs[wire] >> 1;
                reads += Math.max(1, sizes[input]);
                if (readsGate != null && (readsGate.get(input) || (sizes[input] == 0 && !isLeaf(input)))) {
                    readsGate.set(node);
                }
            }
            boolean mustStay = readsGate != null && distant.get(node) && readsGate.get(node);
            sizes[node] = (byte) (reads <= MAX_TERM && !mustStay ? reads : 0);
            budget.tick(node);
        }
        return sizes;
    }

    public int output() {
        return size - 1;
    }

    public int wireCount() {
        return starts[size];
    }

    public int inputCount(int node) {
        return starts[node + 1] - starts[node];
    }

    public boolean isLeaf(int node) {
        return starts[node] == starts[node + 1];
    }

    public boolean isTerm(int node) {
        return termSizes[node] != 0;
    }

    /** Returns whether the whole cone was folded into its one leaf, node 0. */
    public boolean isReadOnce() {
        return wireCount() == 1;
    }

    /**
     * Appends what reading a node reads in the end, except leaves that nothing else reads: the nodes that must be live.
     *
     * @return the new number of entries
     */
    public int support(int node, int[] found, int count) {
        if (!isTerm(node)) {
            found[count] = node;
            return isLeaf(node) && fanouts[node] == 1 ? count : count + 1;
        }
        int total = count;
        for (int wire = starts[node]; wire < starts[node + 1]; wire++) {
            total = support(inputs[wire] >> 1, found, total);
        }
        return total;
    }
}
