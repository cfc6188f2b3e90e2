package org.h2prob.compiler.internal.nnf;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.jspecify.annotations.Nullable;

/**
 * A d-DNNF for a formula, and perhaps for its negation in the same nodes.
 *
 * @param negation the node of the negation, or {@link #NO_NEGATION}
 * @param vtree structures the circuit, if it is known to be structured
 * @param isSmooth whether all sides of each disjunction are known to read the same variables
 */
public record Compiled(Nnf nnf, int negation, @Nullable Vtree vtree, boolean isSmooth) {
    public static final int NO_NEGATION = -1;

    public Compiled(Nnf nnf, int negation, @Nullable Vtree vtree) {
        this(nnf, negation, vtree, false);
    }

    public static Compiled of(Nnf nnf, @Nullable Vtree vtree) {
        return new Compiled(nnf, NO_NEGATION, vtree);
    }

    public static Compiled constant(boolean value, int variableCount, Budget budget) {
        int root = value ? Nnf.TRUE : Nnf.FALSE;
        return new Compiled(
                new NnfBuilder(variableCount, budget).build(root),
                root ^ 1,
                Vtree.builder(budget).build(),
                true);
    }

    /** Returns the circuit of the negation, which must have been asked for. */
    public Nnf negated() {
        return nnf.withRoot(negation);
    }

    /** Returns the same nodes with the formula and its negation exchanged. */
    public Compiled swapped() {
        return new Compiled(negated(), nnf.root(), vtree, isSmooth);
    }

    /** Claims the circuit's memory from a budget that outlasts the one it was made in, and returns it. */
    public Compiled keptIn(Budget budget) {
        long gates = (long) nnf.size() - nnf.firstGate();
        budget.reserve(Integer.BYTES * (3L * nnf.elementCount() + 2 * gates + (vtree == null ? 0 : 4L * vtree.size())));
        return this;
    }
}
