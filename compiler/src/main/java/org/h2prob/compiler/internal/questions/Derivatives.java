package org.h2prob.compiler.internal.questions;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;

/** The weighted count and its derivative by the weight of every literal, from one pass up and one down. */
public final class Derivatives {
    private final Nnf nnf;
    private final ExtendedReals values;

    public Derivatives(Nnf nnf, Weights weights, Budget budget) {
        this.nnf = nnf;
        this.values = new ExtendedReals(2L * nnf.size(), budget);
        recompute(weights, budget);
    }

    /** Starts again with other weights, in the same memory. */
    void recompute(Weights weights, Budget budget) {
        values.reset(nnf, weights);
        values.evaluate(nnf, nnf.root(), budget);
        values.differentiate(nnf, budget);
    }

    public Extended total() {
        return values.get(nnf.root());
    }

    /** Returns the derivative by a literal's weight: what its models weigh without it. */
    public double byLiteral(int literal) {
        return values.doubleValue(nnf.size() + literal);
    }

    /** As {@link #byLiteral}, however small. */
    public Extended extendedByLiteral(int literal) {
        return values.get(nnf.size() + literal);
    }

    /** Returns the derivative by a variable's probability, for which the circuit need not be smooth. */
    public double slope(int variable) {
        return byLiteral(Nnf.literal(variable, true)) - byLiteral(Nnf.literal(variable, false));
    }

    /** Returns the share of the total, which must not be zero, of the models in which a variable is true. */
    public double marginal(int variable) {
        int literal = Nnf.literal(variable, true);
        double present = values.share(literal, nnf.size() + literal, nnf.root());
        double absent = values.share(literal ^ 1, nnf.size() + (literal ^ 1), nnf.root());
        // The sum is 1 but for rounding. Dividing by it keeps a certain variable at exactly 1.
        return present == 0 ? 0 : present / (present + absent);
    }
}
