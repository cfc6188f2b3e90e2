package org.h2prob.compiler.internal.cnf.resolution;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Fraction;
import org.h2prob.compiler.internal.base.Allowance;
import org.jspecify.annotations.Nullable;

/**
 * Sums the product of weighted constraints with default values over all assignments, by eliminating one variable after
 * another (Capelli, sections 5.2 and 5.3, Algorithm 9).
 *
 * <p>The constraints of a variable give way to one constraint for each union of their scopes. Its weights are chosen so
 * that the new constraints within any such union multiply to the old ones within it, summed over the variable. At a
 * nest point the unions are the scopes themselves, and this is the rule of section 5.2.3. Weights must not be negative.
 *
 * <p>The thesis puts the size of the domain into every default. Here it is counted once, in the constraint of the empty
 * scope, which is always made.
 *
 * <pre>
 * (x ∨ a) ∧ (x ∨ b), summed over x, is 2 if a and b are true, and otherwise 1. That is the product of
 * {}      2
 * {a}     1/2 if a is false, and likewise {b}
 * {a, b}  2 if both are false
 * </pre>
 */
public final class WeightedResolution {
    /**
     * A function of some variables that takes its default wherever the table has no row.
     *
     * @param scope the variables, as ascending ranks in the order of elimination
     */
    public record Constraint(IntList scope, Map<IntList, Fraction> table, Fraction otherwise) {
        Fraction weight(Int2IntMap assignment) {
            int[] row = scope.intStream().map(assignment::get).toArray();
            return table.getOrDefault(IntArrayList.wrap(row), otherwise);
        }
    }

    /** Values of some variables, which ascend. */
    private record Row(IntList scope, IntList values) {}

    private final int domainSize;
    private final int variable;
    private final List<Constraint> constraints;
    private final Allowance effort;
    private final Budget budget;

    private WeightedResolution(int domainSize, int variable, List<Constraint> constraints, Budget budget) {
        this.domainSize = domainSize;
        this.variable = variable;
        this.constraints = constraints;
        this.budget = budget;
        effort = Allowance.unlimited(budget);
    }

    /** Eliminates the variables 0, 1, 2 and so on. */
    public static Fraction weight(int variableCount, int domainSize, List<Constraint> constraints, Budget budget) {
        try (Budget scope = budget.scope()) {
            scope.reserve(64L * variableCount);
            // The last bucket is for the constraints with no variable.
            List<List<Constraint>> buckets = new ArrayList<>();
            IntStream.rangeClosed(0, variableCount).forEach(rank -> buckets.add(new ArrayList<>()));
            Consumer<Constraint> file =
                    constraint -> buckets.get(constraint.scope.isEmpty() ? variableCount : constraint.scope.getInt(0))
                            .add(constraint);
            constraints.forEach(constraint -> {
                scope.reserve(bytes(constraint));
                file.accept(constraint);
            });
            Fraction weight = Fraction.ONE;
            for (int rank = 0; rank <= variableCount; rank++) {
                scope.check();
                for (Constraint constant : buckets.set(variableCount, new ArrayList<>())) {
                    weight = weight.times(constant.weight(new Int2IntOpenHashMap()));
                    scope.release(bytes(constant));
                }
                List<Constraint> bucket = buckets.set(rank, new ArrayList<>());
                for (Constraint made : rank < variableCount ? resolvent(domainSize, rank, bucket, scope) : bucket) {
                    scope.reserve(bytes(made));
                    file.accept(made);
                }
                bucket.forEach(used -> scope.release(bytes(used)));
            }
            return weight;
        }
    }

    /** Returns what replaces the constraints whose first variable is the given one. */
    static List<Constraint> resolvent(int domainSize, int variable, List<Constraint> constraints, Budget budget) {
        try (Budget scope = budget.scope()) {
            return new WeightedResolution(domainSize, variable, constraints, scope).resolve();
        }
    }

    private List<Constraint> resolve() {
        Map<IntList, Fraction> defaults = new LinkedHashMap<>();
        for (Constraint constraint : constraints) {
            defaults.merge(rest(constraint.scope), constraint.otherwise, Fraction::times);
        }
        Map<IntList, Constraint> made = new LinkedHashMap<>();
        defaults.forEach((scope, otherwise) -> made.put(scope, new Constraint(scope, new HashMap<>(), otherwise)));
        for (Row row : support()) {
            Int2IntMap assignment = new Int2IntOpenHashMap(row.scope.toIntArray(), row.values.toIntArray());
            Fraction smaller = Fraction.ONE;
            for (Constraint other : made.values()) {
                if (other.scope.size() < row.scope.size() && isAssigned(other.scope, assignment)) {
                    smaller = smaller.times(other.weight(assignment));
                }
            }
            Fraction weight = smaller.isZero()
                    ? Fraction.ZERO
                    : sumOverVariable(assignment).over(smaller);
            budget.reserve(bytes(weight));
            made.computeIfAbsent(row.scope, scope -> new Constraint(scope, new HashMap<>(), Fraction.ONE))
                    .table
                    .put(row.values, weight);
        }
        return List.copyOf(made.values());
    }

    /** Returns all joins of rows of the tables, without the variable, shortest first (Proposition 5.24). */
    private List<Row> support() {
        Set<Row> joins = new LinkedHashSet<>(List.of(new Row(IntList.of(), IntList.of())));
        for (Constraint constraint : constraints) {
            List<Row> earlier = List.copyOf(joins);
            IntList scope = rest(constraint.scope);
            for (IntList values : constraint.table.keySet()) {
                Row row = new Row(scope, rest(values));
                for (Row other : earlier) {
                    Row joined = join(row, other);
                    if (joined != null && joins.add(joined)) {
                        budget.reserve(300 + 4L * Integer.BYTES * joined.scope.size());
                    }
                }
            }
        }
        return joins.stream()
                .sorted(Comparator.comparingInt(row -> row.scope.size()))
                .toList();
    }

    private @Nullable Row join(Row a, Row b) {
        effort.spend(1L + a.scope.size() + b.scope.size());
        Row joined = new Row(new IntArrayList(), new IntArrayList());
        int i = 0;
        int j = 0;
        while (i < a.scope.size() || j < b.scope.size()) {
            int fromA = i < a.scope.size() ? a.scope.getInt(i) : Integer.MAX_VALUE;
            int fromB = j < b.scope.size() ? b.scope.getInt(j) : Integer.MAX_VALUE;
            if (fromA == fromB && a.values.getInt(i) != b.values.getInt(j)) {
                return null;
            }
            joined.scope.add(Math.min(fromA, fromB));
            joined.values.add(fromA <= fromB ? a.values.getInt(i) : b.values.getInt(j));
            i += fromA <= fromB ? 1 : 0;
            j += fromB <= fromA ? 1 : 0;
        }
        return joined;
    }

    private Fraction sumOverVariable(Int2IntMap assignment) {
        assignment.put(variable, 0);
        List<Constraint> within = constraints.stream()
                .filter(c -> isAssigned(c.scope, assignment))
                .toList();
        Fraction sum = Fraction.ZERO;
        for (int value = 0; value < domainSize; value++) {
            effort.spend(1L + within.size());
            assignment.put(variable, value);
            Fraction product = Fraction.ONE;
            for (Constraint constraint : within) {
                product = product.times(constraint.weight(assignment));
            }
            sum = sum.plus(product);
        }
        return sum;
    }

    private boolean isAssigned(IntList scope, Int2IntMap assignment) {
        effort.spend(1L + scope.size());
        return scope.intStream().allMatch(assignment::containsKey);
    }

    private static IntList rest(IntList list) {
        return new IntArrayList(list.subList(1, list.size()));
    }

    private static long bytes(Constraint constraint) {
        long row = 100 + 2L * Integer.BYTES * constraint.scope.size();
        return 2 * row
                + constraint.table.values().stream()
                        .mapToLong(weight -> row + bytes(weight))
                        .sum();
    }

    private static long bytes(Fraction weight) {
        return 150
                + (weight.numerator().bitLength() + (long) weight.denominator().bitLength()) / Byte.SIZE;
    }
}
