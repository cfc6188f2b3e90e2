package org.h2prob.lineage.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.internal.base.TooWideException;
import org.h2prob.compiler.internal.circuit.Lineage;
import org.h2prob.lineage.internal.aggregate.GroupMoments;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.data.ForwardingDatabase;
import org.h2prob.lineage.internal.data.Numbers;
import org.h2prob.lineage.internal.data.Rows;
import org.h2prob.lineage.internal.method.Method;
import org.h2prob.lineage.internal.normal.Normaliser;
import org.h2prob.lineage.internal.query.Aggregation;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Relation;
import org.h2prob.lineage.internal.query.Rule;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.query.Statistic;
import org.h2prob.lineage.internal.query.View;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Keys;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.plan.SumProduct;
import org.jspecify.annotations.Nullable;

/**
 * The means or the standard deviations of the columns of an aggregate query, in each group that some world has.
 *
 * <p>The mean of a count or sum needs only the probability of each row, and over a plain join not even that ({@link
 * SumProduct}). MIN and MAX go by their distributions, and all else by {@link GroupMoments}.
 */
public final class GroupStatistics {
    private final Rule query;
    private final Goal.Atom atom;
    private final Aggregation aggregation;
    private final View rows;
    private final Database database;
    private final Inference inference;
    private final Budget budget;
    private final @Nullable SumProduct join;

    /** The possible groups, in columns named 0, 1, and so on. */
    private final Table groups;

    /** For each group, the columns of the query that do not depend on the world, named by their variables. */
    private final Table fixed;

    private final Map<Integer, double[]> means = new HashMap<>();
    private @Nullable WeighedAnswers listedRows;
    private @Nullable GroupMoments joint;

    /** Takes a view of one rule, which reads one aggregation and computes nothing from its aggregates. */
    public GroupStatistics(View view, Database stored, Settings settings, Budget budget) {
        this.budget = budget;
        query = view.rules().get(0);
        atom = (Goal.Atom) query.goals().stream()
                .filter(Goal.Atom.class::isInstance)
                .findFirst()
                .orElseThrow();
        aggregation = (Aggregation) atom.relation();
        rows = Normaliser.normalise(aggregation.rows());
        database = readingOnce(stored);
        inference = new Inference(database, settings, budget);
        join = settings.method() == Method.BY_COST ? SumProduct.of(rows, database, budget) : null;
        groups = aggregation.keepsEmptyGroups() ? Table.scalar(Circuit.TRUE) : possibleGroups();
        Table known = groups.bind(Arrays.copyOf(atom.variables(), groups.arity()), budget);
        Conditions conditions = new Conditions(database, labels -> true);
        for (Goal goal : query.goals()) {
            known = goal instanceof Goal.Call ? conditions.apply(goal, known, query.domains(), budget) : known;
        }
        fixed = known;
    }

    /** Each statistic may evaluate the rows in its own way, and all read the same scans. */
    private static Database readingOnce(Database stored) {
        Map<Scan, Rows> read = new HashMap<>();
        return new ForwardingDatabase(stored) {
            @Override
            public Rows read(Scan scan) {
                return read.computeIfAbsent(scan, stored::read);
            }
        };
    }

    private Table possibleGroups() {
        int[] keys = IntStream.range(0, aggregation.keys().length).toArray();
        if (join != null) {
            return Projection.possible(
                    join.expected(aggregation.keys(), Goal.NONE, code -> 1, budget)
                            .rows(),
                    keys,
                    budget);
        }
        WeighedAnswers listed = listedRows();
        Table candidates = Projection.possible(listed.rows(), keys, budget);
        if (!listed.truncation().hidesValues()
                || !Truncation.holdsValues(
                        select(rows, Arrays.stream(aggregation.keys())).answerForm())) {
            return candidates;
        }
        double[] sizes = listed.sumsBy(candidates, row -> 1, budget);
        return candidates.filter(group -> !Truncation.isNegligible(sizes[group]), budget);
    }

    private WeighedAnswers listedRows() {
        if (listedRows == null) {
            listedRows = inference.weighed(PreparedQuery.of(rows));
        }
        return listedRows;
    }

    public int size() {
        return groups.size();
    }

    /** Returns the code that each group has in a column of the query that reads no aggregate. */
    public int[] codes(int column) {
        return fixed.column(query.head()[column]);
    }

    /** Returns the mean in each group, or NaN where there is none. */
    public double[] means(Statistic statistic) {
        if (!(statistic instanceof Statistic.Linear linear)) {
            return conditional(statistic, false);
        }
        double[] sums = budget.doubles(size());
        for (Statistic.Multiple multiple : linear.multiples()) {
            double[] factors = factors(multiple);
            double[] own = means.computeIfAbsent(multiple.aggregate(), this::meansOf);
            Arrays.setAll(sums, group -> sums[group] + factors[group] * own[group]);
        }
        return sums;
    }

    /** Returns the standard deviation in each group, or NaN where there is none. */
    public double[] deviations(Statistic statistic) {
        try {
            double[] variances =
                    statistic instanceof Statistic.Linear linear ? variances(linear) : conditional(statistic, true);
            Arrays.setAll(variances, group -> Math.sqrt(variances[group]));
            return variances;
        } catch (TooWideException wide) {
            throw withAdvice(wide);
        }
    }

    private static TooWideException withAdvice(TooWideException wide) {
        return new TooWideException(wide.getMessage()
                + ". The mean of a COUNT or SUM has no such limit, and PROB_SIMULATE estimates any other");
    }

    private double[] factors(Statistic.Multiple multiple) {
        int[] codes = codes(multiple.factor());
        IntToDoubleFunction numbers = numbers(query.domains()[query.head()[multiple.factor()]]);
        double[] factors = budget.doubles(size());
        Arrays.setAll(factors, group -> codes[group] == 0 ? Double.NaN : numbers.applyAsDouble(codes[group]));
        return factors;
    }

    private IntToDoubleFunction numbers(int domain) {
        Numbers numbers = database.numbers();
        return code -> numbers.nearest(domain, code);
    }

    private GroupMoments.Summand summand(int index) {
        Aggregation.Aggregate aggregate = aggregation.aggregates().get(index);
        return new GroupMoments.Summand(
                aggregate.argument(),
                aggregate.isDistinct(),
                aggregate.kind() == Aggregation.Kind.COUNT ? code -> 1 : numbers(rows.domains()[aggregate.argument()]));
    }

    private double[] meansOf(int aggregate) {
        if (aggregate == Goal.NONE) {
            return aggregation.keepsEmptyGroups() ? new double[] {1} : expected(Goal.NONE, true, code -> 1);
        }
        GroupMoments.Summand summand = summand(aggregate);
        return expected(
                summand.column(),
                summand.isDistinct(),
                code -> code == 0 ? 0 : summand.value().applyAsDouble(code));
    }

    /** Returns, for each group, the expected sum of a column's values, or with no column the expected count. */
    private double[] expected(int column, boolean isDistinct, IntToDoubleFunction value) {
        int[] keys = aggregation.keys();
        if (join != null && !isDistinct) {
            return join.expected(keys, column, value, budget).sumsBy(groups, budget);
        }
        IntStream argument = column == Goal.NONE ? IntStream.empty() : IntStream.of(column);
        WeighedAnswers listed = isDistinct
                ? inference.weighed(select(rows, IntStream.concat(Arrays.stream(keys), argument)))
                : listedRows();
        int[] codes = column == Goal.NONE ? null : listed.rows().columns()[isDistinct ? keys.length : column];
        IntToDoubleFunction valueOfRow = row -> codes == null ? 1 : value.applyAsDouble(codes[row]);
        listed.requireExact(groups, valueOfRow, budget);
        return listed.sumsBy(groups, valueOfRow, budget);
    }

    private static PreparedQuery select(Relation relation, IntStream columns) {
        return PreparedQuery.of(View.of(relation, columns.toArray()));
    }

    private double[] variances(Statistic.Linear linear) {
        List<GroupMoments.Summand> summands = new ArrayList<>();
        List<double[]> factors = new ArrayList<>();
        double[] constants = budget.doubles(size());
        for (Statistic.Multiple multiple : linear.multiples()) {
            double[] own = factors(multiple);
            if (multiple.aggregate() != Goal.NONE) {
                summands.add(summand(multiple.aggregate()));
                factors.add(own);
            } else {
                // With no GROUP BY a constant is always added, and so changes no variance unless it is NULL.
                Arrays.setAll(
                        constants, group -> constants[group] + (aggregation.keepsEmptyGroups() ? 0 : 1) * own[group]);
            }
        }
        return joint().variances(summands, factors.toArray(double[][]::new), constants);
    }

    private GroupMoments joint() {
        if (joint == null) {
            AnswerLineages all = inference.lineages(PreparedQuery.of(rows));
            Lineage lineage = all.shared();
            Table labelled = new Table(
                    all.size(), IntStream.range(0, rows.arity()).toArray(), all.columns(), lineage.outputs(), true);
            int[] groupOfRow = Keys.positions(groups, labelled, budget);
            joint = new GroupMoments(
                    groups,
                    labelled.filter(row -> groupOfRow[row] >= 0, budget),
                    lineage.circuit(),
                    lineage.distribution(),
                    budget);
        }
        return joint;
    }

    /** Returns the mean or the variance of an average or an extreme, over the worlds in which it has a value. */
    private double[] conditional(Statistic statistic, boolean wantsVariance) {
        if (statistic instanceof Statistic.Mean mean) {
            try {
                return joint().averages(summand(mean.sum()), wantsVariance);
            } catch (TooWideException wide) {
                throw wantsVariance ? wide : withAdvice(wide);
            }
        }
        Aggregation.Aggregate extreme = aggregation.aggregates().get(((Statistic.Extreme) statistic).aggregate());
        int[] keys = aggregation.keys();
        View values = select(rows, IntStream.concat(Arrays.stream(keys), IntStream.of(extreme.argument())))
                .view();
        Aggregation alone = new Aggregation(
                values,
                keys,
                false,
                List.of(new Aggregation.Aggregate(
                        extreme.kind(), keys.length, false, extreme.domain(), true, List.of())));
        return moments(
                inference.weighed(select(alone, IntStream.rangeClosed(0, keys.length))),
                extreme.domain(),
                wantsVariance);
    }

    /** West's weighted update, in which nothing cancels and equal values have no variance at all. */
    private double[] moments(WeighedAnswers distribution, int domain, boolean wantsVariance) {
        int[] groupOfRow = Keys.positions(groups, distribution.rows(), budget);
        int[] codes = distribution.rows().columns()[groups.arity()];
        IntToDoubleFunction numbers = numbers(domain);
        double[] masses = budget.doubles(size());
        double[] averages = budget.doubles(size());
        double[] squares = budget.doubles(size());
        for (int row = 0; row < distribution.rows().size(); row++) {
            int group = groupOfRow[row];
            double probability = distribution.probabilities()[row];
            if (codes[row] != 0 && group >= 0 && probability > 0) {
                double distance = numbers.applyAsDouble(codes[row]) - averages[group];
                double share = probability / (masses[group] + probability);
                squares[group] += masses[group] * share * distance * distance;
                averages[group] += share * distance;
                masses[group] += probability;
            }
        }
        distribution.requireExact(groups, row -> codes[row] == 0 ? 0 : 1, budget);
        distribution.requireExact(
                groups,
                row -> {
                    if (codes[row] == 0 || groupOfRow[row] < 0) {
                        return 0;
                    }
                    double value = numbers.applyAsDouble(codes[row]);
                    return wantsVariance ? Math.pow(value - averages[groupOfRow[row]], 2) : value;
                },
                budget);
        double[] results = budget.doubles(size());
        Arrays.setAll(
                results,
                group -> masses[group] == 0
                        ? Double.NaN
                        : wantsVariance ? squares[group] / masses[group] : averages[group]);
        return results;
    }
}
