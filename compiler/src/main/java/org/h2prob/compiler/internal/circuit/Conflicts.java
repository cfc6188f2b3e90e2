package org.h2prob.compiler.internal.circuit;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;

/**
 * Finds the blocks of which one output reads two rows.
 *
 * <p>To each output alone, the rows of any other block are as good as independent. That keeps apart the many small
 * lineages of a query with one answer for each alternative, which a chain would tie into one.
 */
final class Conflicts {
    /** Outputs that share more than this are not worth telling apart. */
    private static final int VISITS_PER_NODE = 16;

    private Conflicts() {}

    /** Returns at least those blocks, in linear time. */
    static BitSet find(Circuit circuit, int[] outputs, int[] blocks, int blockCount, Budget budget) {
        BitSet conflicts = new BitSet();
        try (Budget scratch = budget.scope()) {
            int[] nodeReadBy = scratch.ints(circuit.size());
            int[] blockReadBy = scratch.ints(blockCount);
            int[] stack = scratch.ints(circuit.size());
            long visits = 0;
            for (int output = 1; output <= outputs.length; output++) {
                if (visits > (long) VISITS_PER_NODE * circuit.size()) {
                    conflicts.set(0, blockCount);
                    break;
                }
                int height = 0;
                stack[height++] = Circuit.node(outputs[output - 1]);
                while (height > 0) {
                    int node = stack[--height];
                    budget.tick(visits++);
                    if (circuit.kind(node) == Circuit.Kind.VARIABLE
                            && blocks[circuit.variable(node)] != Distribution.NO_BLOCK) {
                        int block = blocks[circuit.variable(node)];
                        if (blockReadBy[block] == output) {
                            conflicts.set(block);
                        }
                        blockReadBy[block] = output;
                    }
                    for (int i = 0; i < circuit.inputCount(node); i++) {
                        int input = Circuit.node(circuit.input(node, i));
                        if (nodeReadBy[input] != output) {
                            nodeReadBy[input] = output;
                            stack[height++] = input;
                        }
                    }
                }
            }
        }
        return conflicts;
    }
}
