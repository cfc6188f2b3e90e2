package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * A complete structured DNNF (Amarilli, Capelli, Monet and Senellart, "Connecting Knowledge Compilation Classes and
 * Width Parameters", section 3.4). It is a bottom-up tree automaton on its vtree, whose states are the gates.
 *
 * <p>Every gate belongs to a vtree node. At an inner node, it is a disjunction of elements, each of a gate of the left
 * child and a gate of the right child. At a leaf, it allows one value of the variable or both. Every gate has a model
 * and is read by the output, which is gate 0. The circuit that is never true has no gates.
 *
 * @param firstGates for each vtree node, the first of its gates, which are consecutive
 * @param starts for each gate, its first element; a gate of a leaf has one, which starts with the mask of its values
 * @param mergedOverlap whether disjuncts with a common model became one, so that the source was not deterministic
 */
public record CompleteNnf(
        VtreeIndex index,
        boolean isSatisfiable,
        int[] firstGates,
        int[] gateCounts,
        IntVector starts,
        PairVector elements,
        boolean mergedOverlap) {
    /** The mask of a leaf's gate that allows either value. */
    static final int BOTH = 3;

    static int mask(boolean value) {
        return value ? 2 : 1;
    }

    public Vtree vtree() {
        return index.vtree();
    }

    public int gateCount() {
        return starts.size() - 1;
    }

    public int firstGate(int node) {
        return firstGates[node];
    }

    /** Returns the gate after the last of a vtree node. */
    public int endGate(int node) {
        return firstGates[node] + gateCounts[node];
    }

    public int start(int gate) {
        return starts.get(gate);
    }

    public int end(int gate) {
        return starts.get(gate + 1);
    }

    public int left(int element) {
        return elements.first(element);
    }

    public int right(int element) {
        return elements.second(element);
    }

    /** Returns whether a gate of a leaf is true when the variable has this value. */
    public boolean allows(int gate, boolean value) {
        return (left(start(gate)) & mask(value)) != 0;
    }

    /** Returns the most gates that any vtree node has. */
    public int width() {
        return Arrays.stream(gateCounts).max().orElse(0);
    }

    /** Returns the circuit in the common form. It is smooth, and reads every variable of the vtree. */
    public Nnf toNnf(int variableCount, Budget budget) {
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        if (gateCount() == 0) {
            return out.build(isSatisfiable ? Nnf.TRUE : Nnf.FALSE);
        }
        try (Budget scratch = budget.scope()) {
            Vtree vtree = vtree();
            int[] copies = scratch.ints(gateCount());
            for (int node = 0; node < vtree.size(); node++) {
                for (int gate = firstGate(node); gate < endGate(node); gate++) {
                    if (vtree.isLeaf(node)) {
                        copies[gate] = out.or(
                                allows(gate, false) ? Nnf.literal(vtree.variable(node), false) : Nnf.FALSE,
                                allows(gate, true) ? Nnf.literal(vtree.variable(node), true) : Nnf.FALSE);
                        continue;
                    }
                    for (int element = start(gate); element < end(gate); element++) {
                        out.element(copies[left(element)], copies[right(element)]);
                    }
                    copies[gate] = out.gate();
                }
            }
            return out.build(copies[0]);
        }
    }
}
