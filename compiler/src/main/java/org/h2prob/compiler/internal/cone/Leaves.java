package org.h2prob.compiler.internal.cone;

import org.h2prob.compiler.Budget;

/**
 * What the variables of a bag program stand for: variables of the circuit, or read-once formulas over them.
 *
 * <p>Leaves are numbered from the circuit's variables on, and a literal is twice a leaf, plus one if negated. A formula
 * over variables that nothing else reads is as good as a variable, and far cheaper than the bags it would take.
 */
public final class Leaves {
    private final int variableCount;
    private final Budget budget;

    /** Each formula is the disjunction of two earlier literals. */
    private int[] pairs = new int[16];

    private int formulaCount;

    public Leaves(int variableCount, Budget budget) {
        this.variableCount = variableCount;
        this.budget = budget;
    }

    /** Returns a copy to which more can be added. */
    public Leaves copy(Budget other) {
        Leaves copy = new Leaves(variableCount, other);
        copy.pairs = other.ints(2L * formulaCount + 16);
        System.arraycopy(pairs, 0, copy.pairs, 0, 2 * formulaCount);
        copy.formulaCount = formulaCount;
        return copy;
    }

    /** Returns the disjunction of two literals that nothing else reads. */
    public int or(int a, int b) {
        if (2 * formulaCount == pairs.length) {
            pairs = budget.grow(pairs, 2L * formulaCount + 2);
        }
        pairs[2 * formulaCount] = a;
        pairs[2 * formulaCount + 1] = b;
        return 2 * (variableCount + formulaCount++);
    }

    public int variableCount() {
        return variableCount;
    }

    public int formulaCount() {
        return formulaCount;
    }

    public int operand(int formula, int side) {
        return pairs[2 * formula + side];
    }
}
