package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.base.Tuning;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;

/**
 * Takes the constants out of a query. R(x), S(x, y) ∨ S(5, y), T(y) has no separator. But the rows of R and S with x = 5
 * can be relations of their own, without that column, and then it has.
 *
 * <p>The database applies a condition such as {@code x = 5} or {@code x IN (5, 6)} as it reads, so the constants are
 * found in the data: they are the values of the columns that have few. After {@code x = 5 OR y = 6} no column has few, but a few
 * values between them cover all rows.
 */
final class Shattering {
    private final RelationalQuery query;
    private final int[][] sorts;
    private final Map<Integer, IntSet> constantsOfSort = new HashMap<>();

    private record Cell(int column, int value) {}

    /** Takes as constants the values of each column that has at most so many, or else half as many that cover a relation. */
    Shattering(RelationalQuery query, int mostValues, Allowance allowance) {
        this.query = query;
        sorts = query.sorts();
        for (int relation = 0; relation < sorts.length; relation++) {
            Table table = query.relations().get(relation);
            if (query.sentence().reads(relation) && !addShortColumns(table, sorts[relation], mostValues, allowance)) {
                // Each value of a cover multiplies the search for it by the number of columns.
                addCover(table, sorts[relation], mostValues / 2, allowance);
            }
        }
    }

    private boolean addShortColumns(Table table, int[] columnSorts, int mostValues, Allowance allowance) {
        boolean hasAny = false;
        for (int column = 0; column < table.arity(); column++) {
            IntSet values = new IntArraySet();
            for (int row = 0; row < table.size() && values.size() <= mostValues; row++) {
                allowance.budget().tick(row);
                values.add(table.columns()[column][row]);
            }
            if (values.size() <= mostValues) {
                constantsOf(columnSorts[column]).addAll(values);
                hasAny = true;
            }
        }
        return hasAny;
    }

    private void addCover(Table table, int[] columnSorts, int mostValues, Allowance allowance) {
        List<Cell> cover = new ArrayList<>();
        if (extend(cover, table, 0, mostValues, allowance)) {
            cover.forEach(cell -> constantsOf(columnSorts[cell.column]).add(cell.value));
        }
    }

    /** Tries each value of the first row that is not covered yet, and returns whether one leads to a cover. */
    private static boolean extend(List<Cell> cover, Table table, int from, int mostValues, Allowance allowance) {
        int row = from;
        while (row < table.size() && isCovered(table, row, cover)) {
            row++;
        }
        allowance.spend(Tuning.LIFTED_WORK_PER_PRODUCT * (row - from + 1));
        for (int column = 0; row < table.size() && cover.size() < mostValues && column < table.arity(); column++) {
            cover.add(new Cell(column, table.columns()[column][row]));
            if (extend(cover, table, row + 1, mostValues, allowance)) {
                return true;
            }
            cover.remove(cover.size() - 1);
        }
        return row == table.size();
    }

    private static boolean isCovered(Table table, int row, List<Cell> cover) {
        for (Cell cell : cover) {
            if (table.columns()[cell.column][row] == cell.value) {
                return true;
            }
        }
        return false;
    }

    private IntSet constantsOf(int sort) {
        return constantsOfSort.computeIfAbsent(sort, key -> new IntOpenHashSet());
    }

    int constantCount() {
        return constantsOfSort.values().stream().mapToInt(IntSet::size).sum();
    }

    RelationalQuery apply(Sentences sentences, Allowance allowance) {
        return query.split(this::classifier, Shattering::agree, sentences, allowance);
    }

    /** The target of a column that holds the constant c is ~c. */
    private RelationalQuery.Classifier classifier(int relation) {
        int[][] columns = query.relations().get(relation).columns();
        List<IntSet> constants = Arrays.stream(sorts[relation])
                .mapToObj(sort -> constantsOfSort.getOrDefault(sort, IntSet.of()))
                .toList();
        int[] targets = new int[columns.length];
        return row -> {
            int kept = 0;
            for (int column = 0; column < targets.length; column++) {
                int value = columns[column][row];
                targets[column] = constants.get(column).contains(value) ? ~value : kept++;
            }
            return targets;
        };
    }

    /** Returns whether each variable is the same constant in all its places, or a constant in none. */
    private static boolean agree(List<Subgoal> subgoals, List<Piece> chosen) {
        Map<Integer, Integer> constants = new HashMap<>();
        for (int i = 0; i < chosen.size(); i++) {
            int[] targets = chosen.get(i).targets();
            for (int column = 0; column < targets.length; column++) {
                int constant = Math.min(0, targets[column]);
                if (constants.computeIfAbsent(subgoals.get(i).variable(column), variable -> constant) != constant) {
                    return false;
                }
            }
        }
        return true;
    }
}
