package org.h2prob.compiler;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.cnf.resolution.CoverWidth;
import org.h2prob.compiler.internal.cnf.resolution.ResolutionOrder;
import org.h2prob.compiler.internal.cnf.resolution.WeightedResolution;
import org.h2prob.compiler.internal.cnf.structure.Subformula;

/**
 * Weighted constraints with default values over variables with one finite domain (Capelli, <i>Structural restrictions
 * of CNF-formulas</i>, Definition 5.9). Immutable.
 *
 * <p>A constraint lists the weights of some rows of values, and gives all other rows its default. A clause is one row
 * of weight 0 with the default 1; a relation is rows of weight 1 with the default 0.
 */
public final class WeightedCsp {
    private final int variableCount;
    private final int domainSize;
    private final List<Table> tables;

    private record Table(int[] variables, Map<List<Integer>, Fraction> rows, Fraction otherwise) {}

    private WeightedCsp(int variableCount, int domainSize, List<Table> tables) {
        this.variableCount = variableCount;
        this.domainSize = domainSize;
        this.tables = tables;
    }

    /** Returns a builder for the variables 0 to {@code variableCount - 1} with values 0 to {@code domainSize - 1}. */
    public static Builder builder(int variableCount, int domainSize) {
        return new Builder(variableCount, domainSize);
    }

    /** Returns constraints whose weight is the number of models of the formula (Lemma 5.10). */
    public static WeightedCsp of(Cnf cnf, Budget budget) {
        budget.reserve(200L * cnf.clauseCount() + 16L * cnf.size());
        Builder csp = builder(cnf.variableCount(), 2);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            if (!cnf.isTautology(clause)) {
                int[] literals = cnf.clause(clause);
                List<Integer> falsifying = Arrays.stream(literals)
                        .mapToObj(l -> Cnf.isNegated(l) ? 1 : 0)
                        .toList();
                csp.add(
                        Arrays.stream(literals).map(Cnf::variable).toArray(),
                        Map.of(falsifying, Fraction.ZERO),
                        Fraction.ONE);
            }
        }
        return csp.build();
    }

    /**
     * Returns the sum, over all assignments, of the product of the constraints, by weighted DP-resolution. The number
     * of arithmetic operations is polynomial at a fixed {@link #coverWidth}.
     */
    public Fraction weight(Budget budget) {
        try (Budget scope = budget.scope()) {
            Subformula scopes = scopes(scope);
            int[] order = ResolutionOrder.of(scopes.cnf(), scope);
            Int2IntOpenHashMap ranks = new Int2IntOpenHashMap();
            for (int rank = 0; rank < order.length; rank++) {
                ranks.put(scopes.variables()[order[rank]], rank);
            }
            List<WeightedResolution.Constraint> constraints =
                    tables.stream().map(table -> ranked(table, ranks)).toList();
            int unconstrained = variableCount - order.length;
            scope.reserve(4L * unconstrained);
            Fraction free = new Fraction(BigInteger.valueOf(domainSize).pow(unconstrained), BigInteger.ONE);
            return WeightedResolution.weight(order.length, domainSize, constraints, scope)
                    .times(free);
        }
    }

    /**
     * Returns 1 if the constraints are β-acyclic, and otherwise the cover-width, above 1, of the order in which {@link
     * #weight} eliminates variables. Every scope that it makes is a union of this many. Takes time exponential in that.
     */
    public int coverWidth(Budget budget) {
        try (Budget scope = budget.scope()) {
            return CoverWidth.of(scopes(scope).cnf(), scope);
        }
    }

    private Subformula scopes(Budget budget) {
        Cnf.Builder scopes = Cnf.builder(budget);
        tables.forEach(table ->
                scopes.add(Arrays.stream(table.variables).map(Cnf::positive).toArray()));
        return Subformula.of(scopes.build(), budget);
    }

    private static WeightedResolution.Constraint ranked(Table table, Int2IntOpenHashMap ranks) {
        int[] columns = IntStream.range(0, table.variables.length).toArray();
        IntArrays.quickSort(columns, (a, b) -> ranks.get(table.variables[a]) - ranks.get(table.variables[b]));
        Map<IntList, Fraction> rows = new HashMap<>();
        table.rows.forEach((row, weight) ->
                rows.put(IntArrayList.toList(Arrays.stream(columns).map(row::get)), weight));
        IntList scope = IntArrayList.toList(Arrays.stream(columns).map(column -> ranks.get(table.variables[column])));
        return new WeightedResolution.Constraint(scope, rows, table.otherwise);
    }

    /** Collects constraints. Not thread-safe. */
    public static final class Builder {
        private final int variableCount;
        private final int domainSize;
        private final List<Table> tables = new ArrayList<>();

        private Builder(int variableCount, int domainSize) {
            if (variableCount < 0 || variableCount > Cnf.MAX_VARIABLES || domainSize < 1) {
                throw new IllegalArgumentException(
                        "Expected 0 to " + Cnf.MAX_VARIABLES + " variables and at least 1 value");
            }
            this.variableCount = variableCount;
            this.domainSize = domainSize;
        }

        /**
         * Adds a constraint. No weight may be negative.
         *
         * @param variables distinct variables
         * @param rows the weights of some lists of their values
         * @param otherwise the weight of all other lists
         */
        public Builder add(int[] variables, Map<List<Integer>, Fraction> rows, Fraction otherwise) {
            if (Arrays.stream(variables)
                            .filter(v -> v >= 0 && v < variableCount)
                            .distinct()
                            .count()
                    != variables.length) {
                throw new IllegalArgumentException(
                        "Expected distinct variables below " + variableCount + ", found " + Arrays.toString(variables));
            }
            Map<List<Integer>, Fraction> copy = new HashMap<>();
            rows.forEach((row, weight) -> {
                if (row.size() != variables.length
                        || row.stream().anyMatch(value -> value < 0 || value >= domainSize)) {
                    throw new IllegalArgumentException(
                            "Expected " + variables.length + " values below " + domainSize + ", found " + row);
                }
                copy.put(List.copyOf(row), notNegative(weight));
            });
            tables.add(new Table(variables.clone(), copy, notNegative(otherwise)));
            return this;
        }

        /** Returns the constraints added so far. */
        public WeightedCsp build() {
            return new WeightedCsp(variableCount, domainSize, List.copyOf(tables));
        }

        private static Fraction notNegative(Fraction weight) {
            if (weight.numerator().signum() < 0) {
                throw new IllegalArgumentException("The weight " + weight + " is negative");
            }
            return weight;
        }
    }
}
