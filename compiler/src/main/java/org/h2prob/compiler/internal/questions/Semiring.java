package org.h2prob.compiler.internal.questions;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * A table of values from a commutative semiring, all zero at first, and the two passes that fill it.
 *
 * <p>Read with sums for disjunctions and products for conjunctions, a circuit is a polynomial in its literals. The
 * passes evaluate and differentiate it (Darwiche, "A Differential Approach to Inference in Bayesian Networks"). Values
 * are named by their slots, so that each semiring keeps them in primitive arrays.
 */
abstract class Semiring {
    abstract boolean isZero(int slot);

    abstract void setOne(int slot);

    /** Adds the product of two slots to a third. */
    abstract void addProduct(int target, int a, int b);

    /** Given the value of each literal in the slot of its node, does the same for the gates up to the last. */
    final void evaluate(Nnf nnf, int last, Budget budget) {
        setOne(Nnf.TRUE);
        for (int gate = nnf.firstGate(); gate <= last; gate++) {
            for (int element = nnf.start(gate), end = nnf.end(gate); element < end; element++) {
                addProduct(gate, nnf.left(element), nnf.right(element));
            }
            budget.tick(gate);
        }
    }

    /** After {@link #evaluate}, puts the root's derivative by each node in slot {@code nnf.size() + node}. */
    final void differentiate(Nnf nnf, Budget budget) {
        int offset = nnf.size();
        setOne(offset + nnf.root());
        for (int gate = nnf.root(); gate >= nnf.firstGate(); gate--) {
            if (!isZero(offset + gate)) {
                for (int element = nnf.start(gate), end = nnf.end(gate); element < end; element++) {
                    int left = nnf.left(element);
                    int right = nnf.right(element);
                    addProduct(offset + left, offset + gate, right);
                    addProduct(offset + right, offset + gate, left);
                }
            }
            budget.tick(gate);
        }
    }
}
