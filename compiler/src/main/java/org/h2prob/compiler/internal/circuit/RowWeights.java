package org.h2prob.compiler.internal.circuit;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * The probabilities of a lineage's rows, and the weights that stand for them in its {@link OneHot} form. Immutable.
 *
 * @param origins the number of each row in the distribution
 * @param priors each row's probability as it is stored
 * @param nones for each row, the variable for "no row of its block", or {@link #ALONE}
 */
public record RowWeights(int[] origins, double[] priors, int[] nones, Weights weights) {
    /** Marks a row that excludes no other row of the lineage. Its own negation says that its block is empty. */
    public static final int ALONE = -1;

    /** A block's sum within this of 1 counts as 1. */
    public static final double TOLERANCE = 1e-9;

    /** Returns the weights of some facts as if none were in a block. Their maker may then put them in blocks. */
    public static RowWeights independent(Distribution distribution, int[] facts, int variableCount, Budget budget) {
        double[] priors = budget.doubles(facts.length);
        int[] nones = budget.ints(facts.length);
        Weights weights = new Weights(budget.doubles(variableCount), budget.doubles(variableCount));
        for (int row = 0; row < facts.length; row++) {
            priors[row] = distribution.probabilities()[facts[row]];
            nones[row] = ALONE;
            weights.present()[row] = priors[row];
            weights.absent()[row] = 1 - priors[row];
        }
        return new RowWeights(facts, priors, nones, weights);
    }

    public int count() {
        return origins.length;
    }

    /** Returns whether there is no constraint, so that the weights of each variable sum to 1. */
    public boolean isUnconstrained() {
        return weights.present().length == origins.length;
    }

    /** Returns the literal that says that no row of a row's block is present. */
    public int emptyBlock(int row) {
        return nones[row] == ALONE ? Nnf.literal(row, false) : Nnf.literal(nones[row], true);
    }

    /** Returns whether no two of these rows are in one block. */
    public boolean areCompatible(int[] rows) {
        IntOpenHashSet blocks = null;
        for (int row : rows) {
            if (nones[row] != ALONE) {
                blocks = blocks == null ? new IntOpenHashSet(rows.length) : blocks;
                if (!blocks.add(nones[row])) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Returns the weights in which all other rows are never present. That changes no probability of a query that they
     * do not matter to, since their weight goes to the outcome that they cannot be told from.
     */
    public RowWeights withOnly(BitSet facts, Budget budget) {
        if (facts.cardinality() == priors.length) {
            return this;
        }
        RowWeights only = copy(budget);
        double[] present = only.weights.present();
        BitSet inhabited = new BitSet();
        facts.stream().filter(row -> nones[row] != ALONE).forEach(row -> inhabited.set(nones[row]));
        for (int row = facts.nextClearBit(0); row < priors.length; row = facts.nextClearBit(row + 1)) {
            if (nones[row] != ALONE) {
                present[nones[row]] = inhabited.get(nones[row]) ? present[nones[row]] + present[row] : 1;
            }
            only.priors[row] = 0;
            present[row] = 0;
            only.weights.absent()[row] = 1;
        }
        return only;
    }

    /** Returns the weights with one row's probability changed, at the expense of its block's being empty. */
    public RowWeights with(int row, double probability, Budget budget) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new IllegalArgumentException("A probability must be from 0 to 1, not " + probability);
        }
        RowWeights changed = copy(budget);
        double[] present = changed.weights.present();
        changed.priors[row] = probability;
        if (nones[row] == ALONE) {
            present[row] = probability;
            changed.weights.absent()[row] = 1 - probability;
            return changed;
        }
        int[] block = IntStream.range(0, priors.length)
                .filter(other -> nones[other] == nones[row])
                .toArray();
        double sum =
                Arrays.stream(block).mapToDouble(other -> changed.priors[other]).sum();
        if (sum > 1 + TOLERANCE) {
            throw new IllegalArgumentException("The facts of a block would have probabilities that sum to " + sum
                    + ". Lower another of them first");
        }
        boolean full = sum >= 1 - TOLERANCE;
        for (int other : block) {
            present[other] = full ? changed.priors[other] / sum : changed.priors[other];
        }
        present[nones[row]] = full ? 0 : 1 - sum;
        return changed;
    }

    private RowWeights copy(Budget budget) {
        budget.reserve(3L * Double.BYTES * weights.present().length);
        return new RowWeights(
                origins,
                priors.clone(),
                nones,
                new Weights(weights.present().clone(), weights.absent().clone()));
    }

    /** Returns the distribution that these weights stand for, over the same variables. Those for "no row" are never true. */
    public Distribution distribution(Budget budget) {
        int variables = weights.present().length;
        double[] probabilities = budget.doubles(variables);
        int[] blocks = budget.ints(variables);
        double[] rests = budget.doubles(variables);
        Arrays.fill(blocks, Distribution.NO_BLOCK);
        for (int row = 0; row < count(); row++) {
            probabilities[row] = weights.present()[row];
            blocks[row] = nones[row] == ALONE ? row : nones[row];
            rests[blocks[row]] = weights.of(emptyBlock(row));
        }
        return new Distribution(variables, probabilities, blocks, rests);
    }
}
