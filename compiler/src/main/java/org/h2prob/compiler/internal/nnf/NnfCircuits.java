package org.h2prob.compiler.internal.nnf;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.jspecify.annotations.Nullable;

/** Translates between {@link Circuit} and {@link Nnf}, gate by gate and in linear time. */
public final class NnfCircuits {
    private NnfCircuits() {}

    public static Circuit toCircuit(Nnf nnf, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Circuit.Builder out = Circuit.builder(budget);
            out.declareVariables(nnf.variableCount());
            int[] literals = scratch.ints(nnf.size());
            int[] inputs = new int[2];
            literals[Nnf.TRUE] = Circuit.TRUE;
            BitSet reached = nnf.reachable();
            for (int node = reached.nextSetBit(Nnf.TRUE + 1); node >= 0; node = reached.nextSetBit(node + 1)) {
                if (nnf.isLiteral(node)) {
                    int variable = out.variable(Nnf.variable(node));
                    literals[node] = Nnf.isPositive(node) ? variable : Circuit.not(variable);
                    continue;
                }
                int count = nnf.end(node) - nnf.start(node);
                inputs = scratch.grow(inputs, count);
                for (int i = 0; i < count; i++) {
                    int element = nnf.start(node) + i;
                    inputs[i] = out.and(literals[nnf.left(element)], literals[nnf.right(element)]);
                }
                literals[node] = out.orRange(inputs, 0, count);
            }
            return out.build(literals[nnf.root()]);
        }
    }

    /**
     * Returns the same gates as an {@link Nnf}, or null if the output reads the negation of a gate. An AND of many
     * inputs becomes nested ones, with its literals outermost.
     */
    public static @Nullable Nnf toNnf(Circuit circuit, Budget budget) {
        try (Budget scratch = budget.scope()) {
            NnfBuilder out = new NnfBuilder(circuit.variableCount(), budget);
            int[] nodes = scratch.ints(2L * circuit.size());
            nodes[Circuit.TRUE] = Nnf.TRUE;
            BitSet reached = reachable(circuit);
            for (int literal = reached.nextSetBit(2); literal >= 0; literal = reached.nextSetBit(literal + 1)) {
                int node = Circuit.node(literal);
                if (!circuit.isGate(node)) {
                    nodes[literal] = Nnf.literal(circuit.variable(node), !Circuit.isNegated(literal));
                } else if (Circuit.isNegated(literal)) {
                    return null;
                } else if (circuit.kind(node) == Circuit.Kind.OR) {
                    for (int i = 0; i < circuit.inputCount(node); i++) {
                        out.element(nodes[circuit.input(node, i)], Nnf.TRUE);
                    }
                    nodes[literal] = out.gate();
                } else {
                    int gates = conjoin(circuit, node, true, Nnf.TRUE, nodes, out);
                    nodes[literal] = conjoin(circuit, node, false, gates, nodes, out);
                }
            }
            return out.build(nodes[circuit.output()]);
        }
    }

    /** Returns the output and the literals that it reads, directly or not. */
    public static BitSet reachable(Circuit circuit) {
        BitSet reached = new BitSet();
        reached.set(circuit.output());
        for (int literal = circuit.output(); literal >= 0; literal = reached.previousSetBit(literal - 1)) {
            for (int i = 0; i < circuit.inputCount(Circuit.node(literal)); i++) {
                reached.set(circuit.input(Circuit.node(literal), i));
            }
        }
        return reached;
    }

    private static int conjoin(Circuit circuit, int node, boolean gates, int rest, int[] nodes, NnfBuilder out) {
        int result = rest;
        for (int i = circuit.inputCount(node) - 1; i >= 0; i--) {
            int input = circuit.input(node, i);
            if (circuit.isGate(Circuit.node(input)) == gates) {
                result = out.and(nodes[input], result);
            }
        }
        return result;
    }
}
