package org.h2prob.compiler.internal.sums;

/**
 * A table over some Boolean variables. Each entry is a weight times a node of a {@link SumCircuit}; an entry of weight 0
 * is impossible. Bit i of an entry's index is the value of variable i.
 */
record Factor(int[] variables, double[] weights, int[] nodes) {
    /** Returns a table in which no term is present. */
    static Factor of(double[] weights, int... variables) {
        return new Factor(variables, weights, new int[weights.length]);
    }
}
