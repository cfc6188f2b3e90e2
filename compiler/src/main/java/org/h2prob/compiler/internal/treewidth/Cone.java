package org.h2prob.compiler.internal.treewidth;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.tape.Binding;
import org.h2prob.compiler.internal.tape.Leaves;
import org.h2prob.compiler.internal.tape.WiringBuilder;

/**
 * What one output of a circuit reads, with read-once parts folded into leaves.
 *
 * <p>Every gate is a disjunction of literals, since a conjunction is the negation of one. The last node is the output.
 * A <em>wire</em> is one input of one gate. A <em>term</em> is a small gate with one reader, and is evaluated where it
 * is read; the wires of all other gates are the ones that a schedule places.
 */
final class Cone {
    /** The most leaves and other gates that a term reads, through the terms below it. */
    static final int MAX_TERM = WiringBuilder.MAX_CHOICES;

    private static final int WIRES_PER_LEAF = 7;

    final int size;
    final int[] starts;
    final int[] inputs;
    final int[] fanouts;

    /** For each leaf, its literal in the binding's leaves. */
    final int[] literals;

    /** For each node, the circuit's node that it stands for. */
    final int[] origins;

    /** For each node, 0 unless it is a term, and then the number of nodes that it reads in the end. */
    final byte[] termSizes;

    final Binding binding;

    Cone(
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
        termSizes = budget.bytes(size);
        for (int node = 0; node < size; node++) {
            int reads = 0;
            for (int wire = starts[node]; fanouts[node] == 1 && wire < starts[node + 1] && reads <= MAX_TERM; wire++) {
                reads += Math.max(1, termSizes[inputs[wire] >> 1]);
            }
            termSizes[node] = (byte) (reads <= MAX_TERM ? reads : 0);
        }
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
     * Returns the same cone, where a gate that reads other gates is no term if a leaf comes between it and a reader of
     * at most so many inputs. Putting it off would carry all that it reads into the next bag, in place of its one bit.
     */
    Cone withoutDistantTerms(int readerInputs, Budget budget) {
        byte[] sizes = budget.bytes(size);
        BitSet distant = new BitSet(size);
        BitSet readsGate = new BitSet(size);
        int lastLeaf = -1;
        for (int node = 0; node < output(); node++) {
            lastLeaf = isLeaf(node) ? node : lastLeaf;
            for (int wire = starts[node]; inputCount(node) <= readerInputs && wire < starts[node + 1]; wire++) {
                if (inputs[wire] >> 1 < lastLeaf) {
                    distant.set(inputs[wire] >> 1);
                }
            }
        }
        for (int node = 0; node < size; node++) {
            int reads = 0;
            for (int wire = starts[node]; fanouts[node] == 1 && wire < starts[node + 1] && reads <= MAX_TERM; wire++) {
                int input = inputs[wire] >> 1;
                reads += Math.max(1, sizes[input]);
                if (readsGate.get(input) || (sizes[input] == 0 && !isLeaf(input))) {
                    readsGate.set(node);
                }
            }
            sizes[node] = (byte) (reads <= MAX_TERM && !(distant.get(node) && readsGate.get(node)) ? reads : 0);
            budget.tick(node);
        }
        return new Cone(this, sizes);
    }

    /** Returns whether there are many wires to a leaf, so that the live gates must be strongly correlated. */
    boolean isDeep() {
        int leaves = 0;
        for (int node = 0; node < size; node++) {
            leaves += isLeaf(node) ? 1 : 0;
        }
        return wireCount() > (long) WIRES_PER_LEAF * leaves;
    }

    /** Lets every gate be placed on its own, as a decomposition of the wires alone requires. Returns this cone. */
    Cone withoutTerms() {
        Arrays.fill(termSizes, (byte) 0);
        return this;
    }

    int output() {
        return size - 1;
    }

    int wireCount() {
        return starts[size];
    }

    int inputCount(int node) {
        return starts[node + 1] - starts[node];
    }

    boolean isLeaf(int node) {
        return starts[node] == starts[node + 1];
    }

    boolean isTerm(int node) {
        return termSizes[node] != 0;
    }

    /** Returns whether the whole cone was folded into its one leaf, node 0. */
    boolean isReadOnce() {
        return wireCount() == 1;
    }

    /**
     * Appends what reading a node reads in the end, except leaves that nothing else reads: the nodes that must be live.
     *
     * @return the new number of entries
     */
    int support(int node, int[] found, int count) {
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
