package org.h2prob.compiler.internal.cnf;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.KnowledgeCompiler;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.compiler.internal.circuit.WeightedCircuit;
import org.h2prob.compiler.internal.circuit.Weights;
import org.h2prob.compiler.internal.cnf.structure.Components;
import org.h2prob.compiler.internal.cnf.structure.Subformula;
import org.h2prob.compiler.internal.cnf.topdown.ClauseSearch;
import org.h2prob.compiler.internal.cnf.topdown.DecisionLevels;
import org.h2prob.compiler.internal.cnf.topdown.Preprocessor;
import org.h2prob.compiler.internal.cnf.topdown.SatSearch;
import org.h2prob.compiler.internal.cnf.topdown.Tally;
import org.h2prob.compiler.internal.nnf.Compiled;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.planner.Attempt;
import org.h2prob.compiler.internal.planner.Candidate;
import org.h2prob.compiler.internal.planner.Cost;
import org.h2prob.compiler.internal.planner.Limits;
import org.h2prob.compiler.internal.questions.ExactCount;
import org.h2prob.compiler.internal.questions.Smoothing;
import org.h2prob.compiler.internal.questions.WeightedCount;
import org.h2prob.compiler.internal.solve.Precision;
import org.h2prob.compiler.internal.solve.Solver;
import org.h2prob.compiler.internal.solve.Solvers;
import org.h2prob.compiler.internal.tables.LeafWeights;
import org.jspecify.annotations.Nullable;

/**
 * Counts the models of a formula without keeping a circuit. So it may change the formula as long as the count stays,
 * and its search needs memory only for a cache.
 */
public final class ModelCounter<V> {
    private final Numbers<V> numbers;

    /** A kind of result. Weights are given for each literal. */
    private interface Numbers<V> {
        Tally<V> tally(IntFunction<Extended> weights);

        V of(Nnf circuit, IntFunction<Extended> weights, Budget budget);

        V times(Extended factor, V value);

        /** Adds variables that may have either value. */
        V withFree(BitSet variables, IntFunction<Extended> weights, V rest);

        default List<Candidate<V>> withoutCircuit(Cnf cnf, IntFunction<Extended> weights, DecisionLevels levels) {
            return List.of();
        }
    }

    private static final class Counts implements Numbers<BigInteger> {
        @Override
        public Tally<BigInteger> tally(IntFunction<Extended> weights) {
            return new Tally.Count();
        }

        @Override
        public BigInteger of(Nnf circuit, IntFunction<Extended> weights, Budget budget) {
            return ExactCount.overAllVariables(circuit, budget);
        }

        @Override
        public BigInteger times(Extended factor, BigInteger value) {
            assert factor.equals(Extended.ONE) : "all weights are 1";
            return value;
        }

        @Override
        public BigInteger withFree(BitSet variables, IntFunction<Extended> weights, BigInteger rest) {
            return rest.shiftLeft(variables.cardinality());
        }
    }

    private static final class Sums implements Numbers<Extended> {
        /** A count is printed with all its digits, so methods that only close their bounds get no trial. */
        private static final Limits EXACT_TABLES = new Limits(Tuning.FORMULA_TABLES_WORK, 0, Allowance.NO_DEADLINE);

        @Override
        public Tally<Extended> tally(IntFunction<Extended> weights) {
            return new Tally.Weight(weights);
        }

        @Override
        public Extended of(Nnf circuit, IntFunction<Extended> weights, Budget budget) {
            return WeightedCount.of(
                    Smoothing.smooth(circuit, null, budget),
                    literal -> weights.apply(2 * Nnf.variable(literal) + (Nnf.isPositive(literal) ? 0 : 1)),
                    budget);
        }

        @Override
        public Extended times(Extended factor, Extended value) {
            return factor.times(value);
        }

        @Override
        public Extended withFree(BitSet variables, IntFunction<Extended> weights, Extended rest) {
            return variables.stream()
                    .mapToObj(variable -> tally(weights).withFree(variable, Extended.ONE))
                    .reduce(rest, Extended::times);
        }

        @Override
        public List<Candidate<Extended>> withoutCircuit(Cnf cnf, IntFunction<Extended> weights, DecisionLevels levels) {
            double work = Math.scalb((double) cnf.clauseCount(), levels.width());
            return work > Tuning.FORMULA_TABLES_WORK
                    ? List.of()
                    : List.of(new Candidate<>(
                            () -> "tables of numbers",
                            Cost.of(work),
                            allowance -> onTables(cnf, weights, allowance.budget())));
        }

        /** Tables take probabilities, so the weights of each variable are divided by their sum. */
        private static Attempt<Extended> onTables(Cnf cnf, IntFunction<Extended> weights, Budget budget) {
            Weights shares = new Weights(budget.doubles(cnf.variableCount()), budget.doubles(cnf.variableCount()));
            Extended total = Extended.ONE;
            for (int literal = 0; literal < 2 * cnf.variableCount(); literal++) {
                Extended weight = weights.apply(literal);
                Extended sum = weight.plus(weights.apply(Cnf.not(literal)));
                double share = weight.isZero() ? 0 : weight.dividedBy(sum).doubleValue();
                if (sum.isZero() || (share < LeafWeights.TINY && !weight.isZero())) {
                    return Attempt.declined("Its weights are too far apart for doubles");
                }
                (Cnf.isNegated(literal) ? shares.absent() : shares.present())[Cnf.variable(literal)] = share;
                total = Cnf.isNegated(literal) ? total.times(sum) : total;
            }
            Circuit circuit = cnf.toCircuit(budget);
            WeightedCircuit weighted = new WeightedCircuit(circuit, new int[] {circuit.output()}, shares, null, null);
            Bounds bounds = Solvers.solve(Precision.RATIO, Solver.TABLES, weighted, EXACT_TABLES, budget)
                    .orElseThrow();
            return bounds.gap().isZero()
                    ? Attempt.answered(bounds.value().times(total))
                    : Attempt.declined("Only bounds were found");
        }
    }

    private ModelCounter(Numbers<V> numbers) {
        this.numbers = numbers;
    }

    public static BigInteger count(Cnf cnf, Budget budget) {
        return new ModelCounter<>(new Counts()).byComponent(cnf, literal -> Extended.ONE, null, budget);
    }

    /** Takes weights of at least 0. */
    public static Extended weigh(Cnf cnf, Weights weights, Budget budget) {
        IntFunction<Extended> given =
                literal -> Extended.of(weights.of(Nnf.literal(Cnf.variable(literal), !Cnf.isNegated(literal))));
        return new ModelCounter<>(new Sums()).byComponent(cnf, given, null, budget);
    }

    public static boolean isSatisfiable(Cnf cnf, Budget budget) {
        return SatSearch.hasModel(cnf, budget);
    }

    /**
     * Propagates units, and multiplies the values of the components and of the variables that are in none.
     *
     * @param gone the variables that preprocessing has removed, or null if there has been none
     */
    private V byComponent(Cnf cnf, IntFunction<Extended> weights, @Nullable BitSet gone, Budget budget) {
        Tally<V> tally = numbers.tally(weights);
        try (Budget scope = budget.scope()) {
            Components components = new Components(cnf, scope);
            if (components.isContradictory()) {
                return tally.zero();
            }
            scope.reserve(cnf.variableCount() / Byte.SIZE);
            BitSet free = gone == null ? new BitSet() : (BitSet) gone.clone();
            free.flip(0, cnf.variableCount());
            V factor = tally.one();
            for (int unit : components.units()) {
                factor = tally.withLiteral(unit, factor);
                free.clear(Cnf.variable(unit));
            }
            BalancedProduct<V> product = new BalancedProduct<>(tally.one(), tally::times);
            product.add(factor);
            for (int i = 0; i < components.count() && !factor.equals(tally.zero()); i++) {
                try (Budget own = budget.scope()) {
                    own.tick(i);
                    Subformula part = components.part(i, own);
                    int[] names = part.variables();
                    Arrays.stream(names).forEach(free::clear);
                    Part goal = new Part(
                            part.cnf(),
                            literal -> weights.apply(2 * names[literal >> 1] + (literal & 1)),
                            gone != null);
                    factor = FormulaChoice.solve(part.cnf(), goal, own);
                    product.add(factor);
                }
            }
            return numbers.withFree(free, weights, product.value());
        }
    }

    /** One component, and what is wanted of it. */
    private final class Part implements FormulaChoice.Goal<V> {
        private final Cnf cnf;
        private final IntFunction<Extended> weights;
        private final boolean isPreprocessed;

        Part(Cnf cnf, IntFunction<Extended> weights, boolean isPreprocessed) {
            this.cnf = cnf;
            this.weights = weights;
            this.isPreprocessed = isPreprocessed;
        }

        @Override
        public boolean negates() {
            return false;
        }

        @Override
        public V fromCircuit(Compiled compiled, KnowledgeCompiler.Method method, Budget budget) {
            return numbers.of(compiled.nnf(), weights, budget);
        }

        @Override
        public V bySearch(DecisionLevels levels, Allowance allowance) {
            return ClauseSearch.run(cnf, levels, numbers.tally(weights), allowance);
        }

        @Override
        public List<Candidate<V>> others(DecisionLevels levels) {
            List<Candidate<V>> candidates = new ArrayList<>(numbers.withoutCircuit(cnf, weights, levels));
            if (!isPreprocessed && levels.width() > Tuning.NARROW_FORMULA) {
                candidates.add(Candidate.of(
                        "preprocessing", Tuning.PREPROCESSING_WORK, allowance -> preprocessed(allowance.budget())));
            }
            return candidates;
        }

        private V preprocessed(Budget budget) {
            budget.reserve(80L * cnf.variableCount());
            Extended[] given = IntStream.range(0, 2 * cnf.variableCount())
                    .mapToObj(weights)
                    .toArray(Extended[]::new);
            Preprocessor.Result simpler =
                    Preprocessor.run(cnf, given, new Allowance(Tuning.PREPROCESSING_WORK, budget));
            return numbers.times(
                    simpler.factor(),
                    byComponent(simpler.cnf(), literal -> simpler.weights()[literal], simpler.gone(), budget));
        }
    }
}
