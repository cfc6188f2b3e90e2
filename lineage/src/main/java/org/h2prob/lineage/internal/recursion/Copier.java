package org.h2prob.lineage.internal.recursion;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Copies parts of the draft into the final circuit when they are first needed, so that a fact and the gates on it lie
 * next to the part of the graph that reads them.
 */
final class Copier {
    private final Draft draft;
    private final Circuit.Builder gates;
    private final Budget budget;

    /** The literal that each node of the draft, and each placeholder by its vertex, has become, plus one. */
    private int[] copies = {Circuit.FALSE + 1};

    private final int[] reached;
    private int[] stack = new int[16];
    private int[] inputs = new int[16];

    Copier(Draft draft, Circuit.Builder gates, Budget budget) {
        this.draft = draft;
        this.gates = gates;
        this.budget = budget;
        reached = budget.ints(draft.graph.size());
    }

    /** Returns the builder of the final circuit. */
    Circuit.Builder gates() {
        return gates;
    }

    /** Sets the literal of the final circuit that takes the place of a vertex's placeholder. */
    void defineVertex(int vertex, int literal) {
        reached[vertex] = literal + 1;
    }

    /** Sets the literal of the final circuit that takes the place of one of the draft, and of all below it. */
    void defineLiteral(int literal, int image) {
        copies = budget.grow(copies, Circuit.node(literal) + 1L);
        copies[Circuit.node(literal)] = (image ^ (literal & 1)) + 1;
    }

    /** Returns the copy of a literal, and makes depth first what is missing of it. */
    int copy(int literal) {
        int top = Circuit.node(literal);
        copies = budget.grow(copies, top + 1L);
        if (copies[top] != 0) {
            return copied(literal);
        }
        Circuit circuit = draft.upTo(literal);
        int depth = 0;
        stack[depth++] = top;
        while (depth > 0) {
            int node = stack[depth - 1];
            int before = depth;
            for (int i = circuit.inputCount(node) - 1; i >= 0 && copies[node] == 0; i--) {
                int input = Circuit.node(circuit.input(node, i));
                if (copies[input] == 0) {
                    stack = budget.grow(stack, depth + 1L);
                    stack[depth++] = input;
                }
            }
            if (depth == before) {
                make(circuit, stack[--depth]);
            }
        }
        return copied(literal);
    }

    /** Replaces literals by their copies, and makes what is missing in the order of the draft. */
    void copyAll(int[] literals) {
        int last = Arrays.stream(literals).max().orElse(Circuit.FALSE);
        Circuit circuit = draft.upTo(last);
        copies = budget.grow(copies, Circuit.node(last) + 1L);
        BitSet needed = new BitSet();
        Arrays.stream(literals).forEach(literal -> needed.set(Circuit.node(literal)));
        for (int node = needed.length() - 1; node > 0; node = needed.previousSetBit(node - 1)) {
            for (int i = 0; copies[node] == 0 && i < circuit.inputCount(node); i++) {
                needed.set(Circuit.node(circuit.input(node, i)));
            }
        }
        needed.stream().forEach(node -> make(circuit, node));
        Arrays.setAll(literals, i -> copied(literals[i]));
    }

    private void make(Circuit circuit, int node) {
        if (copies[node] != 0) {
            return;
        }
        int count = circuit.inputCount(node);
        inputs = budget.grow(inputs, count);
        for (int i = 0; i < count; i++) {
            inputs[i] = copied(circuit.input(node, i));
        }
        copies[node] = 1
                + switch (circuit.kind(node)) {
                    case AND -> gates.andRange(inputs, 0, count);
                    case OR -> gates.orRange(inputs, 0, count);
                    default -> variable(circuit.variable(node));
                };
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

    private int copied(int literal) {
        return (copies[Circuit.node(literal)] - 1) ^ (literal & 1);
    }
}
