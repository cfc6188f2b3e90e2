package org.h2prob.compiler.internal.circuit;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * A non-negative weight for each literal. A model weighs the product of its literals' weights, and a literal of weight
 * 0 rules out its models. The arrays may be longer than needed, and nobody changes them.
 */
public record Weights(double[] present, double[] absent) {
    /** Returns the weights of independent variables that are true with these probabilities. */
    public static Weights ofProbabilities(double[] probabilities, Budget budget) {
        double[] absent = budget.doubles(probabilities.length);
        for (int variable = 0; variable < absent.length; variable++) {
            absent[variable] = 1 - probabilities[variable];
        }
        return new Weights(probabilities, absent);
    }

    /** Returns the weight of a literal of an {@link Nnf}. */
    public double of(int literal) {
        return (Nnf.isPositive(literal) ? present : absent)[Nnf.variable(literal)];
    }
}
