package org.h2prob.lineage.internal.aggregate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.circuit.CircuitCopy;
import org.h2prob.compiler.internal.circuit.Distribution;
import org.h2prob.compiler.internal.sums.Factoriser;
import org.h2prob.compiler.internal.sums.Moments;
import org.h2prob.compiler.internal.sums.SumCircuit;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.relation.Gates;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;

/** The moments that need the joint distribution of a group's rows: the variance of a sum, and both of an average. */
public final class GroupMoments {
    private final Table groups;
    private final Table rows;
    private final Distribution facts;
    private final Budget budget;
    private Circuit circuit;
    private Factoriser factoriser;

    /** The terms that each column gives under DISTINCT, and under {@link Goal#NONE} all rows. */
    private final Map<Integer, Groups> terms = new HashMap<>();

    /**
     * What one aggregate adds up.
     *
     * @param column that of its argument, or {@link Goal#NONE}
     * @param value gives the number for a code that is not NULL's
     */
    public record Summand(int column, boolean isDistinct, IntToDoubleFunction value) {}

    /**
     * Takes the rows of some groups.
     *
     * @param groups distinct, over the key columns of the rows, with the keys of each
     * @param rows labelled with literals of the circuit
     */
    public GroupMoments(Table groups, Table rows, Circuit circuit, Distribution facts, Budget budget) {
        this.groups = groups;
        this.rows = rows;
        this.circuit = circuit;
        this.facts = facts;
        this.budget = budget;
        factoriser = new Factoriser(circuit, facts, budget);
        terms.put(Goal.NONE, Groups.of(rows, groups, budget));
    }

    /**
     * Returns, for each group, the variance of a sum of multiples of aggregates and of its having a row.
     *
     * @param factors for each summand, its factor in each group
     * @param constants what each group adds if it has a row
     */
    public double[] variances(List<Summand> summands, double[][] factors, double[] constants) {
        List<Groups> sources = summands.stream().map(this::termsOf).toList();
        Groups all = Objects.requireNonNull(terms.get(Goal.NONE));
        double[] variances = budget.doubles(groups.size());
        for (int group = 0; group < variances.length; group++) {
            budget.tick(group);
            // Summands over the same terms add up their values. All rows are terms if it matters whether there is one.
            IdentityHashMap<Groups, Integer> starts = new IdentityHashMap<>();
            IntArrayList literals = new IntArrayList();
            for (Groups source : constants[group] == 0
                    ? sources
                    : Stream.concat(Stream.of(all), sources.stream()).toList()) {
                if (starts.putIfAbsent(source, literals.size()) == null) {
                    for (int i = 0; i < source.size(group); i++) {
                        literals.add(source.rows().labels()[source.row(group, i)]);
                    }
                }
            }
            double[] values = new double[literals.size()];
            for (int s = 0; s < summands.size(); s++) {
                Groups source = sources.get(s);
                int start = Objects.requireNonNull(starts.get(source));
                for (int i = 0; i < source.size(group); i++) {
                    int code = code(summands.get(s), source, source.row(group, i));
                    values[start + i] += code == 0
                            ? 0
                            : factors[s][group] * summands.get(s).value.applyAsDouble(code);
                }
            }
            variances[group] =
                    variance(factoriser.factorise(literals.elements(), values.length), values, constants[group]);
        }
        return variances;
    }

    /** The sum S is 0 unless some row is present, so its covariance with that event is E[S]·P(no row). */
    private double variance(SumCircuit sum, double[] values, double constant) {
        Moments moments = Moments.ofSum(sum, values, budget);
        if (constant == 0) {
            return moments.variance();
        }
        Bounds any = sum.any();
        double none = any.fails().doubleValue();
        return Math.max(
                0,
                moments.variance() + constant * none * (constant * any.holds().doubleValue() + 2 * moments.mean()));
    }

    /** Returns the mean or the variance of each group's average, or NaN if it never has one. */
    public double[] averages(Summand summand, boolean wantsVariance) {
        Groups source = termsOf(summand);
        double[] results = budget.doubles(groups.size());
        for (int group = 0; group < results.length; group++) {
            int[] literals = new int[source.size(group)];
            double[] values = new double[literals.length];
            int count = 0;
            for (int i = 0; i < literals.length; i++) {
                int code = code(summand, source, source.row(group, i));
                if (code != 0) {
                    literals[count] = source.rows().labels()[source.row(group, i)];
                    values[count++] = summand.value.applyAsDouble(code);
                }
            }
            Moments moments =
                    Moments.ofAverage(factoriser.factorise(literals, count), values, count, wantsVariance, budget);
            results[group] = wantsVariance ? moments.variance() : moments.mean();
            budget.tick(group);
        }
        return results;
    }

    private static int code(Summand summand, Groups source, int row) {
        return summand.column == Goal.NONE ? 1 : source.rows().column(summand.column)[row];
    }

    private Groups termsOf(Summand summand) {
        return terms.computeIfAbsent(summand.isDistinct ? summand.column : Goal.NONE, this::merge);
    }

    /** The rows of one value become a disjunction. The circuit is copied node for node, so its literals stay good. */
    private Groups merge(int column) {
        Circuit.Builder builder = Circuit.builder(budget);
        for (int node = 1; node < circuit.size(); node++) {
            int gate = node;
            int copy = circuit.isGate(node)
                    ? CircuitCopy.gateLike(
                            circuit,
                            node,
                            IntStream.range(0, circuit.inputCount(node))
                                    .map(i -> circuit.input(gate, i))
                                    .toArray(),
                            builder)
                    : builder.variable(circuit.variable(node));
            assert copy == 2 * node;
        }
        int[] kept = IntStream.concat(Arrays.stream(groups.variables()), IntStream.of(column))
                .distinct()
                .toArray();
        Table values = Projection.distinct(rows.keep(kept), new Gates(builder), budget);
        circuit = builder.build(Circuit.FALSE);
        factoriser = new Factoriser(circuit, facts, budget);
        return Groups.of(values, groups, budget);
    }
}
