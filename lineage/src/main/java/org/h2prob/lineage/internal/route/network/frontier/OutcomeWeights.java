package org.h2prob.lineage.internal.route.network.frontier;

import java.util.SplittableRandom;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.route.network.model.Causes;

/**
 * The weight of each way in which a step can go: four for each item, and then one for each value of each variable.
 *
 * <p>Derivatives are numbered in the same way.
 */
final class OutcomeWeights {
    /** An item's own literal is false, or true. */
    static final int ABSENT = 0;

    static final int PRESENT = 1;

    /** Of two coupled arcs, only the likelier is there. */
    static final int ONE_WAY = 2;

    /** The item would change nothing, so its own fact is not drawn. The weight is 1. */
    static final int NEUTRAL = 3;

    private static final int PER_ITEM = 4;

    private final Causes causes;
    private final double[] weights;
    private final boolean keepsAll;
    private final long modulus;

    private OutcomeWeights(Causes causes, boolean keepsAll, long modulus, Budget budget) {
        this.keepsAll = keepsAll;
        this.modulus = modulus;
        this.causes = causes;
        weights = budget.doubles(
                (long) PER_ITEM * causes.network.itemCount() + causes.valuesBefore(causes.variableCount()));
    }

    /**
     * Returns the probabilities.
     *
     * @param keepsAll whether outcomes of probability 0 are followed too, as derivatives by them need
     */
    static OutcomeWeights probabilities(Causes causes, boolean keepsAll, Budget budget) {
        OutcomeWeights outcomes = new OutcomeWeights(causes, keepsAll, 0, budget);
        for (int item = 0; item < causes.network.itemCount(); item++) {
            int other = causes.isCoupledWithNext(item) ? item + 1 : item;
            double first = causes.ownProbability(item, true);
            double second = causes.ownProbability(other, true);
            double firstAbsent = causes.ownProbability(item, false);
            double secondAbsent = causes.ownProbability(other, false);
            outcomes.weights[ofItem(item, ABSENT)] = Math.min(firstAbsent, secondAbsent);
            outcomes.weights[ofItem(item, PRESENT)] = Math.min(first, second);
            outcomes.weights[ofItem(item, ONE_WAY)] =
                    Math.abs(first < 0.5 ? first - second : firstAbsent - secondAbsent);
            outcomes.weights[ofItem(item, NEUTRAL)] = 1;
        }
        for (int variable = 0; variable < causes.variableCount(); variable++) {
            for (int value = 0; value < causes.valueCount(variable); value++) {
                outcomes.weights[outcomes.ofValue(variable, value)] = causes.probability(variable, value);
            }
        }
        return outcomes;
    }

    /** Returns random residues modulo a prime below 2^26 in the place of probabilities. Those of one draw sum to 1. */
    static OutcomeWeights randomResidues(Causes causes, int prime, Budget budget) {
        OutcomeWeights outcomes = new OutcomeWeights(causes, true, prime, budget);
        SplittableRandom random = new SplittableRandom(prime);
        for (int item = 0; item < causes.network.itemCount(); item++) {
            int present = causes.own(item) == Circuit.TRUE ? 1 : random.nextInt(2, prime);
            outcomes.weights[ofItem(item, ABSENT)] = (prime + 1 - present) % prime;
            outcomes.weights[ofItem(item, PRESENT)] = present;
            outcomes.weights[ofItem(item, NEUTRAL)] = 1;
        }
        for (int variable = 0; variable < causes.variableCount(); variable++) {
            int rest = 1;
            for (int value = 1; value < causes.valueCount(variable); value++) {
                int present = random.nextInt(2, prime);
                outcomes.weights[outcomes.ofValue(variable, value)] = present;
                rest = Math.floorMod(rest - present, prime);
            }
            outcomes.weights[outcomes.ofValue(variable, 0)] = rest;
        }
        return outcomes;
    }

    static int ofItem(int item, int outcome) {
        return PER_ITEM * item + outcome;
    }

    int ofValue(int variable, int value) {
        return ofValue(causes, variable, value);
    }

    static int ofValue(Causes causes, int variable, int value) {
        return PER_ITEM * causes.network.itemCount() + causes.valuesBefore(variable) + value;
    }

    int count() {
        return weights.length;
    }

    double weight(int outcome) {
        return weights[outcome];
    }

    /**
     * Returns whether no state is left out. Then a variable's weight is multiplied in when it is forgotten. Otherwise that happens
     * when it is drawn, so that light states look light, and a join divides out what both sides have counted.
     */
    boolean keepsAll() {
        return keepsAll;
    }

    double times(double a, double b) {
        return modulus == 0 ? a * b : (double) ((long) a % modulus * ((long) b % modulus) % modulus);
    }
}
