package org.h2prob.compiler.internal.tables;

/**
 * The multiplication that one bag does, kept so that a run can go back through it. It takes a table and some
 * <em>factors</em>: the weights of a step's guards, or those of the other table of a join.
 */
sealed interface Product permits SparseProduct, DenseProduct {
    /** Stands in the place of a target state where any will do. */
    long ANY_STATE = -2;

    /** The entry that gives a target most of its weight: a state of the table, and the index of a factor. */
    record Origin(long state, int factor) {}

    /** Turns the derivatives by the result into those by the table, and returns those by the factors. */
    double[] transpose(Adjoint adjoint, double byEveryState, double byAccepted);

    /** Takes a state, {@link #ANY_STATE} or {@link Wiring#ACCEPTED}, which some entry must reach. */
    Origin bestOrigin(long target);
}
