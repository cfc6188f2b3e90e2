package org.h2prob.lineage.internal.route.recursion.draft;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Placement;

/**
 * The circuit that a draft becomes. Parts of the draft are copied when they are first needed, so that a fact and the gates
 * on it lie next to the part of the graph that reads them.
 */
public final class FinalCircuit {
    public final Circuit.Builder gates;
    public final Placement.Recorder placement;

    private final Draft draft;
    private final CircuitCopy copy;

    /** The literal that each vertex's placeholder has become, plus one. */
    private final int[] reached;

    public FinalCircuit(Draft draft, Circuit.Builder gates, Placement.Recorder placement, Budget budget) {
        this.draft = draft;
        this.gates = gates;
        this.placement = placement;
        reached = budget.ints(draft.graph.size());
        copy = new CircuitCopy(() -> draft.gates.build(Circuit.FALSE), gates, this::variable, budget);
    }

    /** Sets the literal that takes the place of a vertex's placeholder. */
    public void defineVertex(int vertex, int literal) {
        reached[vertex] = literal + 1;
    }

    /** Sets the literal that takes the place of one of the draft, and of all below it. */
    public void defineLiteral(int literal, int image) {
        copy.define(literal, image);
    }

    public int copy(int literal) {
        return copy.onDemand(literal);
    }

    public int[] copyAll(int[] literals) {
        return copy.inOrder(literals);
    }

    private int variable(int variable) {
        int index = Draft.index(variable);
        if (!Draft.isPlaceholder(variable)) {
            return gates.variable(index);
        }
        if (draft.graph.seed(index) == Circuit.TRUE) {
            return Circuit.TRUE;
        }
        if (reached[index] == 0) {
            throw new IllegalStateException("A placeholder is read before its circuit is built");
        }
        return reached[index] - 1;
    }
}
