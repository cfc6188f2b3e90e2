package org.h2prob.compiler.internal.tables;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.program.Transition;
import org.h2prob.compiler.internal.program.Wiring;

/** The product of a sparse table with a {@link Transition}. */
record SparseProduct(
        Transition transition, int outBits, double[] values, double[] factors, Arithmetic arithmetic, Budget budget)
        implements Product {
    /** Writes the weight of each target state, and after them the weight that is accepted. */
    static void multiply(
            Transition transition, double[] values, double[] factors, double[] out, Arithmetic arithmetic) {
        int[] entries = transition.entries;
        for (int row = 0, at = 0, size = transition.target.size(); row <= size; row++) {
            double sum = 0;
            for (int end = transition.starts[row + 1]; at < end; at += 2) {
                sum = arithmetic.addProduct(sum, values[entries[at]], factors[entries[at + 1]]);
            }
            out[row] = sum;
        }
    }

    @Override
    public double[] transpose(Adjoint adjoint, double byEveryState, double byAccepted) {
        double[] byTarget = adjoint.sparse(transition.target, outBits, budget);
        double[] byValue = new double[transition.left.size()];
        double[] byFactor = new double[factors.length];
        int[] entries = transition.entries;
        for (int row = 0, at = 0, size = transition.target.size(); row <= size; row++) {
            double above = row == size ? byAccepted : arithmetic.plus(byTarget[row], byEveryState);
            for (int end = transition.starts[row + 1]; at < end; at += 2) {
                int value = entries[at];
                int factor = entries[at + 1];
                byValue[value] = arithmetic.addProduct(byValue[value], above, factors[factor]);
                byFactor[factor] = arithmetic.addProduct(byFactor[factor], above, values[value]);
            }
        }
        adjoint.become(transition.left, byValue);
        return byFactor;
    }

    @Override
    public Origin bestOrigin(long target) {
        long[] states = transition.target.values;
        int[] entries = transition.entries;
        int best = 0;
        double most = -1;
        for (int row = 0; row <= states.length; row++) {
            boolean wanted =
                    row == states.length ? target == Wiring.ACCEPTED : target == ANY_STATE || target == states[row];
            for (int at = transition.starts[row]; wanted && at < transition.starts[row + 1]; at += 2) {
                double weight = values[entries[at]] * factors[entries[at + 1]];
                best = weight > most ? at : best;
                most = Math.max(most, weight);
            }
        }
        return new Origin(transition.left.values[entries[best]], entries[best + 1]);
    }
}
