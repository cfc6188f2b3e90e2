package org.h2prob.lineage.internal.worlds;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Ddnnf;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.number.Extended;
import org.h2prob.compiler.internal.questions.BestModels;
import org.h2prob.compiler.internal.questions.Cursor;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.questions.Enumeration;
import org.h2prob.compiler.internal.questions.ExactCount;
import org.h2prob.compiler.internal.questions.Relevance;
import org.h2prob.compiler.internal.questions.Sampling;
import org.h2prob.compiler.internal.questions.Shapley;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.questions.Weights;
import org.h2prob.lineage.internal.Method;
import org.jspecify.annotations.Nullable;

/**
 * A lineage as a d-SDNNF, with the questions that it answers. Immutable.
 *
 * <p>Streams are lazy, and use their budget for as long as they are read.
 */
public final class CompiledLineage {
    private final OneHot encoding;
    private final Compilation compiled;
    private final int[] facts;

    /** The worlds in which the query fails, if they need a compilation of their own. Few questions ask for it. */
    private final AtomicReference<@Nullable Nnf> failing;

    /** For each row, its probability given the query (NaN if that cannot hold), and its influence on the query. */
    public record Importance(double[] posteriors, double[] influences) {}

    private CompiledLineage(
            OneHot encoding, Compilation compiled, int[] facts, AtomicReference<@Nullable Nnf> failing) {
        this.encoding = encoding;
        this.compiled = compiled;
        this.facts = facts;
        this.failing = failing;
    }

    public static CompiledLineage of(OneHot encoding, Budget budget) {
        return of(encoding, Method.BY_COST, budget);
    }

    /** Compiles a lineage and finds its facts. */
    public static CompiledLineage of(OneHot encoding, Method method, Budget budget) {
        Compilation compiled = Compilation.of(encoding.holds(), method, budget);
        BitSet facts = new BitSet();
        try (Budget scope = budget.scope()) {
            Relevance relevance = new Relevance(compiled.smooth(), scope);
            for (int row = 0; row < encoding.rowCount(); row++) {
                facts.set(
                        row,
                        relevance.differ(
                                Nnf.literal(row, true), encoding.chances().emptyBlock(row)));
            }
        }
        OneHot reduced = encoding.with(encoding.chances().withOnly(facts, budget));
        return new CompiledLineage(reduced, compiled, facts.stream().toArray(), new AtomicReference<>());
    }

    /** Returns the lineage, in which the rows that are not facts have probability 0. */
    public OneHot encoding() {
        return encoding;
    }

    public Ddnnf circuit() {
        return compiled.circuit();
    }

    /** Returns the rows that can change whether the query holds, in ascending order. The caller does not change them. */
    public int[] facts() {
        return facts;
    }

    /**
     * Returns the same circuit with another probability for one fact.
     *
     * @throws IllegalArgumentException if that is no probability, or takes a block over 1
     */
    public CompiledLineage withProbability(int fact, double probability, Budget budget) {
        Chances changed = encoding.chances().with(fact, probability, budget);
        return new CompiledLineage(encoding.with(changed), compiled, facts, failing);
    }

    public double probability(Budget budget) {
        if (!hasNegation()) {
            return Math.min(
                    1, WeightedCount.of(compiled.smooth(), weights(), budget).doubleValue());
        }
        int[] roots = {compiled.smooth().root(), compiled.negation()};
        Extended[] sides = WeightedCount.of(compiled.smooth(), weights(), roots, budget);
        // The sum is 1 but for rounding. Dividing by it keeps a certain query at exactly 1.
        return sides[0].dividedBy(sides[0].plus(sides[1])).doubleValue();
    }

    public double logProbability(Budget budget) {
        Extended holds = WeightedCount.of(compiled.smooth(), weights(), budget);
        if (holds.doubleValue() <= 0.5) {
            return holds.log();
        }
        return Math.log1p(-WeightedCount.of(failing(budget), weights(), budget).doubleValue()) + 0.0;
    }

    /** Returns the number of worlds of probability above 0 in which the query holds. */
    public BigInteger count(Budget budget) {
        return ExactCount.ofPossibleModels(compiled.smooth(), weights(), budget);
    }

    /** Returns {@link #count} to the precision of a double, in linear time. */
    public Extended roundedCount(Budget budget) {
        try (Budget scope = budget.scope()) {
            int count = weights().present().length;
            Weights possible = new Weights(scope.doubles(count), scope.doubles(count));
            Arrays.setAll(possible.present(), variable -> Math.signum(weights().present()[variable]));
            Arrays.setAll(possible.absent(), variable -> Math.signum(weights().absent()[variable]));
            return WeightedCount.of(compiled.smooth(), possible, scope);
        }
    }

    public Stream<RowSet> worlds(Budget budget) {
        return worldsOf(new Enumeration(compiled.smooth(), weights(), encoding.rowCount(), budget));
    }

    public Stream<RowSet> topWorlds(Budget budget) {
        return worldsOf(new BestModels(compiled.smooth(), weights(), budget)).map(RowSet.descending());
    }

    public Stream<RowSet> samples(long seed, Budget budget) {
        return samples(seed, Sampling.A_FEW, budget);
    }

    /** Returns the same draws, sooner if about so many are taken. */
    public Stream<RowSet> samples(long seed, long expected, Budget budget) {
        return worldsOf(new Sampling(compiled.smooth(), weights(), seed, expected, budget));
    }

    public Importance importance(Budget budget) {
        double[] posteriors = budget.doubles(encoding.rowCount());
        double[] influences = budget.doubles(encoding.rowCount());
        double probability;
        try (Budget scope = budget.scope()) {
            Derivatives holds = new Derivatives(compiled.smooth(), weights(), scope);
            boolean possible = !holds.total().isZero();
            probability = holds.total().doubleValue();
            for (int fact : facts) {
                posteriors[fact] = possible ? holds.marginal(fact) : Double.NaN;
                influences[fact] = influence(holds, fact);
            }
        }
        // For a nearly sure query both terms of an influence round to 1. Those of its negation keep their digits.
        if (probability > 0.99 && hasNegation()) {
            try (Budget scope = budget.scope()) {
                Derivatives fails = new Derivatives(failing(scope), weights(), scope);
                for (int fact : facts) {
                    influences[fact] = 0.0 - influence(fails, fact);
                }
            }
        }
        double least = encoding.monotone() ? 0 : -1;
        Arrays.setAll(influences, row -> Math.max(least, Math.min(1, influences[row])));
        return new Importance(posteriors, influences);
    }

    /** Returns the Shapley value of each row. No row may be in a block. */
    public double[] shapleyValues(Budget budget) {
        encoding.requireIndependence();
        return Shapley.values(compiled.smooth(), encoding.chances().priors(), budget);
    }

    private double influence(Derivatives derivatives, int row) {
        return derivatives.byLiteral(Nnf.literal(row, true))
                - derivatives.byLiteral(encoding.chances().emptyBlock(row));
    }

    /** Returns whether the circuit has a node for the worlds in which the query fails. */
    private boolean hasNegation() {
        return encoding.isUnconstrained() && compiled.negation() != Compilation.UNKNOWN;
    }

    private Nnf failing(Budget budget) {
        if (hasNegation()) {
            return compiled.smooth().withRoot(compiled.negation());
        }
        Nnf nnf = failing.get();
        if (nnf == null) {
            nnf = Compilation.of(encoding.fails(), Method.BY_COST, budget).smooth();
            failing.set(nnf);
        }
        return nnf;
    }

    private Stream<RowSet> worldsOf(Cursor models) {
        return models.stream().map(new WorldWeigher(encoding.chances())::world);
    }

    private Weights weights() {
        return encoding.chances().weights();
    }
}
