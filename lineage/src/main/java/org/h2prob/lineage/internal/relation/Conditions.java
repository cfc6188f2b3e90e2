package org.h2prob.lineage.internal.relation;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.function.Predicate;
import org.h2prob.compiler.Budget;
import org.h2prob.lineage.internal.data.Database;
import org.h2prob.lineage.internal.query.Goal;

/** Evaluates the goals that read values and no relation: comparisons, tests for NULL, and calls. */
public final class Conditions {
    /** The result of a function that has failed. */
    private static final int FAILED = -2;

    private final Database database;
    private final Predicate<int[]> isAnyPossible;
    private final Int2ObjectOpenHashMap<Ranking> rankings = new Int2ObjectOpenHashMap<>(1);

    private record Ranking(int domainSize, int[] ranks) {}

    /** Takes a test of whether one of some labels is true in some possible world, for the {@link FailedRows}. */
    public Conditions(Database database, Predicate<int[]> isAnyPossible) {
        this.database = database;
        this.isAnyPossible = isAnyPossible;
    }

    /**
     * Applies such a goal to a table that has all the variables it needs. A call may add a column.
     *
     * @param domains the domain of each variable
     */
    public Table apply(Goal goal, Table table, int[] domains, Budget budget) {
        if (goal instanceof Goal.Call call) {
            return call(call, table, budget);
        }
        if (goal instanceof Goal.Comparison comparison) {
            return compare(
                    comparison,
                    notNull(notNull(table, comparison.left(), budget), comparison.right(), budget),
                    domains,
                    budget);
        }
        return notNull(table, ((Goal.NotNull) goal).variable(), budget);
    }

    /** See {@link Database#isCausedByValues}. */
    public boolean isCausedByValues(RuntimeException failure) {
        return database.isCausedByValues(failure);
    }

    /** Returns the rows in which a variable is not NULL. */
    public static Table notNull(Table table, int variable, Budget budget) {
        int[] codes = table.column(variable);
        for (int first = 0; first < table.size(); first++) {
            if (codes[first] == 0) {
                return table.filter(row -> codes[row] != 0, budget);
            }
        }
        return table;
    }

    /** Returns a column with each code replaced by its position among the values of its domain. */
    int[] ranked(Table table, int variable, int[] domains, Budget budget) {
        return Table.gather(ranks(domains[variable]), table.column(variable), table.size(), budget);
    }

    boolean holds(Goal.Call test, int[] arguments) {
        return database.apply(test.function(), arguments) != 0;
    }

    /** Returns, for each code of a domain, the position of its value in ascending order, NULL first. */
    public int[] ranks(int domain) {
        Ranking ranking = rankings.get(domain);
        if (ranking == null || ranking.domainSize != database.domainSize(domain)) {
            ranking = new Ranking(database.domainSize(domain), database.ranks(domain));
            rankings.put(domain, ranking);
        }
        return ranking.ranks;
    }

    private Table compare(Goal.Comparison comparison, Table table, int[] domains, Budget budget) {
        int[] left = table.column(comparison.left());
        int[] right = table.column(comparison.right());
        if (comparison.operator() == Goal.Operator.DIFFERENT) {
            return table.filter(row -> left[row] != right[row], budget);
        }
        int[] ranks = ranks(domains[comparison.left()]);
        int gap = gap(comparison);
        return table.filter(row -> ranks[left[row]] + gap <= ranks[right[row]], budget);
    }

    /** Returns the least difference in rank between the right and the left side of an order comparison that holds. */
    static int gap(Goal.Comparison comparison) {
        return comparison.operator() == Goal.Operator.LESS ? 1 : 0;
    }

    private Table call(Goal.Call call, Table table, Budget budget) {
        int[] results = results(call, table, budget);
        if (call.result() == Goal.NONE) {
            return table.filter(row -> results[row] > 0, budget);
        }
        if (table.has(call.result())) {
            int[] expected = table.column(call.result());
            return table.filter(row -> results[row] == expected[row], budget);
        }
        return table.withColumn(call.result(), results).filter(row -> results[row] != FAILED, budget);
    }

    /** Returns the function's value on each row, and asks the database once for each tuple of arguments. */
    private int[] results(Goal.Call call, Table table, Budget budget) {
        int[] results = budget.ints(table.size());
        try (Budget scratch = budget.scope()) {
            Keys keys = Keys.of(table, call.arguments(), scratch);
            int[][] columns = table.columnsOf(call.arguments());
            int[] arguments = new int[columns.length];
            int[] knownPlusOne = scratch.ints(keys.bound());
            FailedRows failures = failures(scratch);
            RuntimeException failure = null;
            for (int row = 0; row < results.length; row++) {
                budget.tick(row);
                int key = keys.left()[row];
                if (knownPlusOne[key] == 0) {
                    for (int i = 0; i < arguments.length; i++) {
                        arguments[i] = columns[i][row];
                    }
                    try {
                        knownPlusOne[key] = database.apply(call.function(), arguments) + 1;
                    } catch (RuntimeException e) {
                        failure = causedByValues(e);
                        knownPlusOne[key] = FAILED + 1;
                    }
                }
                results[row] = knownPlusOne[key] - 1;
                if (failure != null && results[row] == FAILED) {
                    failures.add(table.labels()[row], failure);
                }
            }
            failures.throwIfPossible();
        }
        return results;
    }

    FailedRows failures(Budget budget) {
        return new FailedRows(isAnyPossible, budget);
    }

    /** Returns what a function has thrown if its arguments were the cause, and otherwise throws it on. */
    RuntimeException causedByValues(RuntimeException thrown) {
        if (!database.isCausedByValues(thrown)) {
            throw thrown;
        }
        return thrown;
    }
}
