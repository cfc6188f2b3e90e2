package org.h2prob.internal.tools.report;

import java.util.HashMap;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.compiler.internal.circuit.OneHot;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.internal.h2.BoundQuery;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.worlds.CompiledLineage;

/**
 * Turns what is known of "the answer and the evidence both hold" into what holds of the answer given the evidence.
 *
 * <p>By Bayes' rule P(A | E, f) = P(A | E) · P(f | A, E) / P(f | E), and likewise for a row f that is false. So the
 * posteriors of the rows given both, and given the evidence alone, are all that an influence needs.
 */
final class GivenEvidence {
    /** A row that the evidence makes this close to certain or impossible is settled, and has no influence left. */
    private static final double SETTLED = 1e-9;

    /** The rounding in a posterior, below which a difference of two is no influence. */
    private static final double NOISE = 1e-12;

    private final double probability;
    private final Map<Integer, Double> posteriors = new HashMap<>();

    /** For a block, the sums of the priors and of the posteriors of those of its rows that the evidence depends on. */
    private final Map<Integer, double[]> blocks = new HashMap<>();

    GivenEvidence(BoundQuery evidence, Budget budget) {
        Lineage lineage = evidence.inference().lineage(evidence.prepared());
        OneHot encoding = OneHot.of(lineage, budget);
        CompiledLineage compiled =
                CompiledLineage.of(encoding, evidence.prepared().isMonotone(), Method.BY_COST, budget);
        probability = compiled.probability(Precision.VALUE, budget).value().doubleValue();
        if (probability < Double.MIN_NORMAL / NOISE) {
            throw new LimitExceededException("The evidence is too unlikely to explain answers under it");
        }
        double[] byRow = compiled.importance(budget).posteriors();
        for (int row : compiled.facts()) {
            int fact = encoding.rows().origins()[row];
            posteriors.put(fact, byRow[row]);
            int block = blockOf(fact, lineage.distribution());
            if (block != Distribution.NO_BLOCK) {
                double[] sums = blocks.computeIfAbsent(block, unused -> new double[2]);
                sums[0] += encoding.rows().priors()[row];
                sums[1] += byRow[row];
            }
        }
    }

    private static int blockOf(int fact, Distribution distribution) {
        return distribution.blocks() == null
                ? Distribution.NO_BLOCK
                : distribution.blocks()[fact];
    }

    /** Returns the probability, given the evidence, of something that implies it. */
    double condition(double joint) {
        return Math.min(1, joint / probability);
    }

    /** Returns a fact's probability given the evidence. One that it does not read shares what is left of its block. */
    double posterior(int fact, Distribution distribution) {
        double prior = distribution.probabilities()[fact];
        double[] sums = blocks.get(blockOf(fact, distribution));
        double unread = sums == null || sums[0] >= 1 ? prior : prior * Math.max(0, 1 - sums[1]) / (1 - sums[0]);
        return posteriors.getOrDefault(fact, unread);
    }

    /**
     * Returns P(A | E, f) − P(A | E, ¬f).
     *
     * @param answer P(A | E)
     * @param givenEvidence P(f | E)
     * @param givenBoth P(f | A, E)
     */
    static double influence(double answer, double givenEvidence, double givenBoth) {
        return givenEvidence < SETTLED || givenEvidence > 1 - SETTLED || !(Math.abs(givenBoth - givenEvidence) > NOISE)
                ? 0
                : answer * (givenBoth - givenEvidence) / (givenEvidence * (1 - givenEvidence));
    }
}
