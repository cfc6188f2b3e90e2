package org.h2prob.compiler.internal.questions;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Reads one model off a circuit, from the root down, given the element to take at each gate. */
final class Descent {
    /** Nodes: how far one descent goes before the next has its turn, while what it has loaded is still cached. */
    private static final int STRETCH = 1024;

    private final Nnf nnf;
    private final Budget budget;
    private final BitSet trueVariables = new BitSet();
    private int[] stack = new int[16];
    private int depth;

    Descent(Nnf nnf, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
        stack[depth++] = nnf.root();
    }

    /** Goes on for a short stretch, and returns whether there is more. The same choices meet the same gates in order. */
    boolean advance(IntUnaryOperator elementOfGate) {
        for (int step = 0; step < STRETCH && depth > 0; step++) {
            int node = stack[--depth];
            if (nnf.isGate(node)) {
                int element = elementOfGate.applyAsInt(node);
                if (depth + 2 > stack.length) {
                    stack = budget.grow(stack, depth + 2L);
                }
                // Along a chain the right side is the short one, and taking it first keeps the stack low.
                stack[depth++] = nnf.left(element);
                stack[depth++] = nnf.right(element);
            } else if (nnf.isLiteral(node) && Nnf.isPositive(node)) {
                trueVariables.set(Nnf.variable(node));
            }
        }
        budget.check();
        return depth > 0;
    }

    /** Finishes the descent, returns its true variables, and goes back to the root. */
    int[] model(IntUnaryOperator elementOfGate) {
        boolean unfinished = depth > 0;
        while (unfinished) {
            unfinished = advance(elementOfGate);
        }
        int[] model = new int[trueVariables.cardinality()];
        for (int i = 0, variable = -1; i < model.length; i++) {
            variable = trueVariables.nextSetBit(variable + 1);
            model[i] = variable;
        }
        trueVariables.clear();
        stack[depth++] = nnf.root();
        return model;
    }
}
