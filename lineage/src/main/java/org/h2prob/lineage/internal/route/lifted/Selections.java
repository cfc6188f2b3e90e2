package org.h2prob.lineage.internal.route.lifted;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.query.Scan;
import org.h2prob.lineage.internal.relation.Keys;
import org.h2prob.lineage.internal.relation.Table;

/**
 * Narrows the rows of atoms. The same steps on the same scan give the very same table, so that the many copies of an atom
 * in a union are one relation, and cost nothing.
 */
final class Selections {
    /** The value of a variable that is no constant. */
    static final int FREE = -1;

    private final QuerySource source;
    private final Allowance allowance;
    private final Budget budget;

    /** The result of each step, by what it was applied to and what it did. Tables are equal if they share their arrays. */
    private final Map<List<Object>, Table> steps = new HashMap<>();

    /**
     * The rows of an atom.
     *
     * @param table has columns named 0, 1, and so on
     * @param variables that of each column, or {@link Goal#NONE}
     * @param domains that of each column
     */
    record Selection(Scan scan, Table table, int[] variables, int[] domains) {
        int column(int variable) {
            return IntStream.range(0, variables.length)
                    .filter(column -> variables[column] == variable)
                    .findFirst()
                    .orElse(Goal.NONE);
        }

        boolean has(int variable) {
            return column(variable) != Goal.NONE;
        }

        private Selection with(Table rows) {
            return new Selection(scan, rows, variables, domains);
        }

        /** Names one more column, which the table has yet to get. */
        private Selection naming(int variable, int domain) {
            return new Selection(scan, table, append(variables, variable), append(domains, domain));
        }
    }

    Selections(QuerySource source, Allowance allowance) {
        this.source = source;
        this.allowance = allowance;
        budget = allowance.budget();
    }

    /** Returns the rows that agree with the constants, and in which a variable that stands twice has one value. */
    Selection read(Scan scan, int[] variables, int[] values) {
        Table whole = source.read(scan, allowance);
        Selection atom = new Selection(scan, whole, variables, scan.domains());
        for (int column = 0; column < variables.length; column++) {
            int variable = variables[column];
            if (variable != Goal.NONE && values[variable] != FREE) {
                atom = withValue(atom, column, values[variable], atom.table.equals(whole));
            } else if (variable != Goal.NONE && atom.column(variable) < column) {
                int[] first = atom.table.columns()[atom.column(variable)];
                int[] second = atom.table.columns()[column];
                atom = step(
                        atom, List.of(first, second), rows -> rows.filter(row -> first[row] == second[row], budget));
            }
        }
        return atom;
    }

    /** Applies a goal that reads only the atom's variables and constants. A call may add a column. */
    Selection apply(Goal goal, Selection atom, int[] values, int[] domains) {
        Selection wide = atom;
        for (int variable : goal.needs()) {
            if (!wide.has(variable)) {
                wide = withConstant(wide, variable, values[variable], domains[variable]);
            }
        }
        int added = goal instanceof Goal.Call call && call.result() != Goal.NONE && !wide.has(call.result())
                ? call.result()
                : Goal.NONE;
        Selection named = added == Goal.NONE ? wide : wide.naming(added, domains[added]);
        Goal onColumns = goal.rename(named::column);
        Object what =
                onColumns instanceof Goal.Call call ? call.function() + Arrays.toString(call.variables()) : onColumns;
        Selection result = step(named, what, rows -> source.conditions.apply(onColumns, rows, named.domains, budget));
        return added == Goal.NONE || values[added] == FREE
                ? result
                : withValue(result, result.column(added), values[added], false);
    }

    /** Returns the rows of an atom that agree with some row of another on these variables. */
    Selection semiJoin(Selection atom, Selection other, int[] variables) {
        Table own = atom.table.asHead(Arrays.stream(variables).map(atom::column).toArray());
        Table wanted =
                other.table.asHead(Arrays.stream(variables).map(other::column).toArray());
        return step(atom, List.of(List.of(own.columns()), List.of(wanted.columns()), wanted.labels()), rows -> {
            try (Budget scratch = budget.scope()) {
                Keys keys = Keys.of(own, wanted, own.variables(), scratch);
                byte[] present = scratch.bytes(keys.bound());
                IntStream.range(0, wanted.size()).forEach(row -> present[keys.right()[row]] = 1);
                return rows.filter(row -> present[keys.left()[row]] == 1, budget);
            }
        });
    }

    private Selection withValue(Selection atom, int column, int value, boolean isWholeScan) {
        if (isWholeScan) {
            return atom.with(steps.computeIfAbsent(
                    List.of(atom.table, column, value), key -> source.select(atom.table, column, value, budget)));
        }
        int[] codes = atom.table.columns()[column];
        return step(atom, List.of(column, value), rows -> rows.filter(row -> codes[row] == value, budget));
    }

    private Selection withConstant(Selection atom, int variable, int value, int domain) {
        return step(atom.naming(variable, domain), value, rows -> {
            int[] codes = budget.ints(rows.size());
            Arrays.fill(codes, value);
            return rows.withColumn(rows.arity(), codes);
        });
    }

    private Selection step(Selection atom, Object what, UnaryOperator<Table> operation) {
        return atom.with(steps.computeIfAbsent(List.of(atom.table, what), key -> {
            allowance.spend(Tuning.LIFTED_WORK_PER_CELL * atom.table.size());
            return operation.apply(atom.table);
        }));
    }

    private static int[] append(int[] values, int last) {
        int[] longer = Arrays.copyOf(values, values.length + 1);
        longer[values.length] = last;
        return longer;
    }
}
