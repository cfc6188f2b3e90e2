package org.h2prob.lineage.internal.relation;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.query.Goal;
import org.jspecify.annotations.Nullable;

/**
 * Joins several tables a variable at a time, and tests conditions as soon as their variables are bound.
 *
 * <p>This is Veldhuizen's leapfrog triejoin on sorted arrays. It never holds a partial result, and up to a logarithm it
 * takes no longer than the largest result that tables of these sizes can have: m^1.5 for the triangles of m edges, where
 * two tables alone may join to m². An order comparison narrows the range of its later variable. Each match gets one
 * gate over all its rows, so the same rows matched in another way give the same gate.
 */
public final class GenericJoin {
    private final RowLabels gates;
    private final Conditions conditions;
    private final Budget budget;
    private final int[] order;
    private final Level[] levels;
    private final int[][] sortedLabels;

    /** At each depth, the rows of each table that agree with the variables bound so far. */
    private final int[][] from;

    private final int[][] to;

    /** The binding of each variable as a code, and as what its columns are sorted by. */
    private final int[] codes;

    private final int[] keys;
    /** At each depth, what a test has thrown on the variables bound so far, or null. */
    private final @Nullable RuntimeException[] thrown;

    private final FailedRows failures;
    private final int[] inputs;
    private final int[][] columns;
    private int[] labels = new int[0];
    private int size;
    private long steps;

    /** A table's sorted column for one variable. */
    private record Column(int table, int[] keys, int[] codes) {}

    /** A variable's columns, and the conditions whose last variable it is. */
    private record Level(List<Column> columns, List<Goal.Comparison> bounds, List<Goal> tests) {}

    private GenericJoin(
            int tables, int[] order, int variableCount, RowLabels gates, Conditions conditions, Budget budget) {
        this.gates = gates;
        this.conditions = conditions;
        this.budget = budget;
        this.order = order;
        levels = new Level[order.length];
        Arrays.setAll(levels, depth -> new Level(new ArrayList<>(), new ArrayList<>(), new ArrayList<>()));
        sortedLabels = new int[tables][];
        from = new int[order.length + 1][tables];
        to = new int[order.length + 1][tables];
        codes = new int[variableCount];
        keys = new int[variableCount];
        thrown = new RuntimeException[order.length + 1];
        failures = conditions.failures(budget);
        inputs = new int[tables];
        columns = new int[order.length][0];
    }

    /**
     * Returns the matches that pass the conditions.
     *
     * @param tables distinct and not empty; the first two have all the variables between them
     * @param tests comparisons of two different variables that are never NULL, and calls without a result
     * @param domains the domain of each variable
     */
    public static Table join(
            List<Table> tables,
            List<Goal> tests,
            int[] domains,
            RowLabels gates,
            Conditions conditions,
            Budget budget) {
        int[] order = variableOrder(tables, tests);
        GenericJoin join = new GenericJoin(tables.size(), order, domains.length, gates, conditions, budget);
        BitSet ranked = new BitSet();
        for (Goal test : tests) {
            int last = Arrays.stream(test.needs())
                    .map(variable -> Table.indexOf(order, variable))
                    .max()
                    .orElse(0);
            if (test instanceof Goal.Comparison bound && bound.operator() != Goal.Operator.DIFFERENT) {
                join.levels[last].bounds.add(bound);
                ranked.set(bound.left());
                ranked.set(bound.right());
            } else {
                join.levels[last].tests.add(test);
            }
        }
        try (Budget scratch = budget.scope()) {
            for (int i = 0; i < tables.size(); i++) {
                join.sort(i, tables.get(i), ranked, domains, scratch);
            }
            join.extend(0);
        }
        join.failures.throwIfPossible();
        return new Table(join.size, order, join.columns, join.labels, true);
    }

    /** Puts the shared variables first, then those that something restricts; one inside a band after its limits. */
    private static int[] variableOrder(List<Table> tables, List<Goal> tests) {
        Table left = tables.get(0);
        Table right = tables.get(1);
        Int2IntOpenHashMap restrictions = new Int2IntOpenHashMap();
        tables.stream()
                .skip(2)
                .flatMapToInt(table -> Arrays.stream(table.variables()))
                .forEach(variable -> restrictions.put(variable, 1));
        tests.stream()
                .flatMapToInt(test -> Arrays.stream(test.needs()))
                .forEach(variable -> restrictions.addTo(variable, 2));
        return IntStream.concat(Arrays.stream(left.variables()), Arrays.stream(right.variables()))
                .distinct()
                .boxed()
                .sorted(Comparator.comparingInt(variable -> left.has(variable) && right.has(variable)
                        ? 0
                        : restrictions.getOrDefault(variable.intValue(), Integer.MAX_VALUE)))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private void sort(int index, Table table, BitSet ranked, int[] domains, Budget scratch) {
        int[] variables = Arrays.stream(order).filter(table::has).toArray();
        int[][] sortKeys = new int[variables.length][];
        Arrays.setAll(
                sortKeys,
                i -> ranked.get(variables[i])
                        ? conditions.ranked(table, variables[i], domains, scratch)
                        : table.column(variables[i]));
        int[] rows = RadixSort.order(table.size(), scratch, sortKeys);
        Table sorted = table.select(rows, rows.length, scratch);
        for (int i = 0; i < variables.length; i++) {
            int[] sortedCodes = sorted.column(variables[i]);
            int[] sortedKeys =
                    ranked.get(variables[i]) ? Table.gather(sortKeys[i], rows, rows.length, scratch) : sortedCodes;
            levels[Table.indexOf(order, variables[i])].columns.add(new Column(index, sortedKeys, sortedCodes));
        }
        sortedLabels[index] = sorted.labels();
        to[0][index] = rows.length;
    }

    private void extend(int depth) {
        if (depth == order.length) {
            emit();
            return;
        }
        int variable = order[depth];
        Level level = levels[depth];
        int least = 0;
        int greatest = Integer.MAX_VALUE;
        for (Goal.Comparison bound : level.bounds) {
            if (bound.right() == variable) {
                least = Math.max(least, keys[bound.left()] + Conditions.gap(bound));
            } else {
                greatest = Math.min(greatest, keys[bound.right()] - Conditions.gap(bound));
            }
        }
        int[] starts = from[depth + 1];
        System.arraycopy(from[depth], 0, starts, 0, starts.length);
        System.arraycopy(to[depth], 0, to[depth + 1], 0, starts.length);
        Column first = level.columns.get(0);
        for (int key = leapfrog(depth, least); key >= 0 && key <= greatest; key = leapfrog(depth, key + 1)) {
            keys[variable] = key;
            codes[variable] = first.codes[starts[first.table]];
            thrown[depth + 1] = thrown[depth];
            if (passes(level.tests, depth)) {
                for (Column column : level.columns) {
                    to[depth + 1][column.table] =
                            RadixSort.seek(column.keys, starts[column.table] + 1, to[depth][column.table], key + 1);
                }
                extend(depth + 1);
            }
        }
    }

    /** Moves all columns of a level to the first key from {@code least} on that they share, and returns it or -1. */
    private int leapfrog(int depth, int least) {
        List<Column> members = levels[depth].columns;
        int[] starts = from[depth + 1];
        int key = least;
        int agreeing = 0;
        for (int i = 0; agreeing < members.size(); i = i + 1 == members.size() ? 0 : i + 1) {
            budget.tick(steps++);
            Column column = members.get(i);
            int end = to[depth][column.table];
            int position = RadixSort.seek(column.keys, starts[column.table], end, key);
            if (position == end) {
                return -1;
            }
            starts[column.table] = position;
            agreeing = column.keys[position] == key ? agreeing + 1 : 1;
            key = column.keys[position];
        }
        return key;
    }

    private boolean passes(List<Goal> tests, int depth) {
        for (Goal test : tests) {
            if (test instanceof Goal.Comparison difference && codes[difference.left()] == codes[difference.right()]) {
                return false;
            }
            if (test instanceof Goal.Call call) {
                int[] arguments = new int[call.arguments().length];
                Arrays.setAll(arguments, i -> codes[call.arguments()[i]]);
                try {
                    if (!conditions.holds(call, arguments)) {
                        return false;
                    }
                } catch (RuntimeException e) {
                    thrown[depth + 1] = conditions.causedByValues(e);
                }
            }
        }
        return true;
    }

    private void emit() {
        for (int table = 0; table < inputs.length; table++) {
            inputs[table] = sortedLabels[table][from[order.length][table]];
        }
        int label = gates.and(inputs, 0, inputs.length);
        RuntimeException failure = thrown[order.length];
        if (label != Circuit.FALSE && failure != null) {
            failures.add(label, failure);
        } else if (label != Circuit.FALSE) {
            for (int depth = 0; depth < order.length; depth++) {
                columns[depth] = budget.grow(columns[depth], size + 1L);
                columns[depth][size] = codes[order[depth]];
            }
            labels = budget.grow(labels, size + 1L);
            labels[size++] = label;
        }
    }
}
