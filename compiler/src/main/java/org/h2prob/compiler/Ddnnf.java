package org.h2prob.compiler;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.questions.BestModels;
import org.h2prob.compiler.internal.questions.Derivatives;
import org.h2prob.compiler.internal.questions.Enumeration;
import org.h2prob.compiler.internal.questions.ExactCount;
import org.h2prob.compiler.internal.questions.Relevance;
import org.h2prob.compiler.internal.questions.Sampling;
import org.h2prob.compiler.internal.questions.Shapley;
import org.h2prob.compiler.internal.questions.SignedCount;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.jspecify.annotations.Nullable;

/**
 * A deterministic DNNF: no assignment satisfies two sides of a disjunction. Immutable.
 *
 * <p>Models assign all {@link #variableCount} variables, and are given as their true variables in ascending order.
 * Probabilities are those of independent variables being true, one for each variable. A question costs a pass or two
 * over the circuit unless it says otherwise. Streams are lazy, and use their budget for as long as they are read.
 *
 * <pre>{@code
 * try (Budget budget = Budget.standard()) {
 *     BigInteger count = circuit.count(budget);
 *     List<int[]> best = circuit.mostProbableModels(probabilities, budget).limit(3).toList();
 * }
 * }</pre>
 */
public final class Ddnnf extends Dnnf {
    private final boolean smooth;

    Ddnnf(Nnf nnf, @Nullable Vtree vtree) {
        this(nnf, vtree, false);
    }

    private Ddnnf(Nnf nnf, @Nullable Vtree vtree, boolean smooth) {
        super(nnf, vtree);
        this.smooth = smooth;
    }

    @Override
    public Ddnnf condition(int[] literals, Budget budget) {
        return stillDeterministic(super.condition(literals, budget));
    }

    @Override
    public Ddnnf complete(Budget budget) {
        return stillDeterministic(super.complete(budget));
    }

    @Override
    public Ddnnf compress(Budget budget) {
        return stillDeterministic(super.compress(budget));
    }

    /** As {@link Dnnf#and}. The conjunction of two deterministic circuits is deterministic. */
    public Ddnnf and(Ddnnf other, Vtree common, Budget budget) {
        return stillDeterministic(super.and(other, common, budget));
    }

    private static Ddnnf stillDeterministic(Dnnf circuit) {
        return new Ddnnf(circuit.nnf, circuit.vtree().orElse(null));
    }

    /**
     * Returns an equivalent circuit, without a vtree, in which all sides of a disjunction read the same variables and
     * the root reads them all. Questions about single models or variables start with this, so call it once to ask many.
     */
    public Ddnnf smooth(Budget budget) {
        return smooth ? this : new Ddnnf(Smoothing.smooth(nnf, vtree().orElse(null), budget), null, true);
    }

    /** Returns the number of models. Each step of its pass is on numbers of up to a bit for each variable. */
    public BigInteger count(Budget budget) {
        return ExactCount.overAllVariables(nnf, budget);
    }

    /**
     * Returns the sum, over the models, of the product of their literals' weights, with the precision of a double and
     * no limit on the range.
     *
     * @param present for each variable, the non-negative weight of its being true
     * @param absent for each variable, the non-negative weight of its being false
     */
    public BigDecimal weightedCount(double[] present, double[] absent, Budget budget) {
        Weights weights = new Weights(checked(present, Double.MAX_VALUE), checked(absent, Double.MAX_VALUE));
        try (Budget scope = budget.scope()) {
            return WeightedCount.of(smooth(scope).nnf, weights, scope).toBigDecimal();
        }
    }

    /**
     * As {@link #weightedCount(double[], double[], Budget)}, for weights that may be negative. The result has 16 right
     * digits however many cancel, and takes passes with as many digits as that needs.
     */
    public BigDecimal weightedCount(BigDecimal[] present, BigDecimal[] absent, Budget budget) {
        checkLength(present.length);
        checkLength(absent.length);
        try (Budget scope = budget.scope()) {
            return SignedCount.of(
                    smooth(scope).nnf,
                    literal -> (Nnf.isPositive(literal) ? present : absent)[Nnf.variable(literal)],
                    scope);
        }
    }

    /** Returns the probability that the circuit is true. */
    public double probability(double[] probabilities, Budget budget) {
        return Math.min(1, extendedProbability(probabilities, budget).doubleValue());
    }

    /** Returns the natural logarithm of the probability, also where that is too small for a double. */
    public double logProbability(double[] probabilities, Budget budget) {
        return Math.min(0, extendedProbability(probabilities, budget).log());
    }

    /**
     * Returns the probability of each variable given that the circuit is true.
     *
     * @throws ArithmeticException if the circuit has probability 0
     */
    public double[] posteriors(double[] probabilities, Budget budget) {
        try (Budget scope = budget.scope()) {
            Derivatives derivatives = new Derivatives(smooth(scope).nnf, weights(probabilities, scope), scope);
            if (derivatives.total().isZero()) {
                throw new ArithmeticException("Nothing has a posterior given a circuit of probability 0");
            }
            return byVariable(derivatives::marginal, budget);
        }
    }

    /**
     * Returns, for each variable, the circuit's probability if it is true less that if it is false. The two are rounded
     * first, so an influence far below them loses digits. If they are near 1, ask the {@linkplain #negate negation}.
     */
    public double[] influences(double[] probabilities, Budget budget) {
        try (Budget scope = budget.scope()) {
            Derivatives derivatives = new Derivatives(nnf, weights(probabilities, scope), scope);
            return byVariable(derivatives::slope, budget);
        }
    }

    /**
     * Returns each variable's Shapley value among the true variables, averaged over assignments. It takes about 5√s
     * passes, where s is the sum of the probabilities.
     */
    public double[] shapleyValues(double[] probabilities, Budget budget) {
        return Shapley.values(nnf, checked(probabilities, 1), budget);
    }

    /** Returns the variables that can change the circuit's value. Each is missed with a chance below n / 2^60. */
    public BitSet relevantVariables(Budget budget) {
        try (Budget scope = budget.scope()) {
            Relevance relevance = new Relevance(smooth(scope).nnf, scope);
            BitSet relevant = new BitSet();
            IntStream.range(0, variableCount())
                    .filter(variable -> relevance.differ(Nnf.literal(variable, true), Nnf.literal(variable, false)))
                    .forEach(relevant::set);
            return relevant;
        }
    }

    /** Returns all models. After a first pass, the time for each depends only on its number of true variables. */
    public Stream<int[]> models(Budget budget) {
        double[] ones = byVariable(variable -> 1, budget);
        return new Enumeration(smooth(budget).nnf, new Weights(ones, ones), variableCount(), budget).stream();
    }

    /** Returns the models of probability above 0, the most probable first. */
    public Stream<int[]> mostProbableModels(double[] probabilities, Budget budget) {
        return new BestModels(smooth(budget).nnf, weights(probabilities, budget), budget).stream();
    }

    /** Returns endless independent draws given that the circuit is true, or none if its probability is 0. */
    public Stream<int[]> samples(double[] probabilities, long seed, Budget budget) {
        return new Sampling(smooth(budget).nnf, weights(probabilities, budget), seed, Sampling.A_FEW, budget).stream();
    }

    private Extended extendedProbability(double[] probabilities, Budget budget) {
        try (Budget scope = budget.scope()) {
            return WeightedCount.of(nnf, weights(probabilities, scope), scope);
        }
    }

    private double[] byVariable(IntToDoubleFunction value, Budget budget) {
        double[] values = budget.doubles(variableCount());
        Arrays.setAll(values, value);
        return values;
    }

    private Weights weights(double[] probabilities, Budget budget) {
        return Weights.ofProbabilities(checked(probabilities, 1), budget);
    }

    private void checkLength(int weights) {
        if (weights != variableCount()) {
            throw new IllegalArgumentException(
                    "The circuit has " + variableCount() + " variables, but " + weights + " weights were given");
        }
    }

    private double[] checked(double[] values, double max) {
        checkLength(values.length);
        for (int variable = 0; variable < values.length; variable++) {
            if (!(values[variable] >= 0 && values[variable] <= max)) {
                throw new IllegalArgumentException(
                        "The weight of variable " + variable + " is " + values[variable] + ", not from 0 to " + max);
            }
        }
        return values;
    }
}
