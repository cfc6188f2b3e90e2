package org.h2prob.compiler.internal.questions;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Reads one model off a circuit, from the root down, given the element to take at each gate. */
final class Descent {
    private final Nnf nnf;
    private final Budget budget;
    private final BitSet trueVariables = new BitSet();
    private int[] stack = new int[16];
    private long steps;

    Descent(Nnf nnf, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
    }

    /** Returns the true variables. The same choices meet the same gates in the same order, and none twice. */
    int[] model(IntUnaryOperator elementOfGate) {
        trueVariables.clear();
        int depth = 0;
        stack[depth++] = nnf.root();
        while (depth > 0) {
            int node = stack[--depth];
            if (nnf.isGate(node)) {
                int element = elementOfGate.applyAsInt(node);
                if (depth + 2 > stack.length) {
                    stack = budget.grow(stack, depth + 2L);
                }
                // The older side goes first: along a chain it is the literal, and the stack stays short.
                stack[depth++] = Math.max(nnf.left(element), nnf.right(element));
                stack[depth++] = Math.min(nnf.left(element), nnf.right(element));
                budget.tick(steps++);
            } else if (nnf.isLiteral(node) && Nnf.isPositive(node)) {
                trueVariables.set(Nnf.variable(node));
            }
        }
        int[] model = new int[trueVariables.cardinality()];
        for (int i = 0, variable = -1; i < model.length; i++) {
            variable = trueVariables.nextSetBit(variable + 1);
            model[i] = variable;
        }
        return model;
    }
}
