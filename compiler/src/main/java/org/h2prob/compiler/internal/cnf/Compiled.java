package org.h2prob.compiler.internal.cnf;

import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.jspecify.annotations.Nullable;

/**
 * A d-DNNF for a formula, and perhaps for its negation in the same nodes.
 *
 * @param negation the node of the negation, or {@link #NO_NEGATION}
 * @param vtree structures the circuit, if it is known to be structured
 */
public record Compiled(Nnf nnf, int negation, @Nullable Vtree vtree) {
    static final int NO_NEGATION = -1;

    public static Compiled of(Nnf nnf, @Nullable Vtree vtree) {
        return new Compiled(nnf, NO_NEGATION, vtree);
    }

    /** Returns the circuit of the negation, which must have been asked for. */
    public Nnf negated() {
        return nnf.withRoot(negation);
    }

    /** Returns the same nodes with the formula and its negation exchanged. */
    Compiled swapped() {
        return new Compiled(negated(), nnf.root(), vtree);
    }
}
