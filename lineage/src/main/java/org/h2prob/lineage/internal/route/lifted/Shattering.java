package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.lineage.internal.relation.Table;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;

/**
 * Takes the constants out of a query. R(x), S(x, y) ∨ S(5, y), T(y) has no separator. But the rows of R and S with x = 5
 * can be relations of their own, without that column, and then it has.
 *
 * <p>The database applies a condition such as {@code x = 5} or {@code x IN (5, 6)} as it reads, so the constants are
 * found in the data: they are the values of the columns that have few.
 */
final class Shattering {
    private final RelationalQuery query;
    private final int[][] sorts;
    private final Map<Integer, IntSet> constantsOfSort = new HashMap<>();

    /** Takes as constants the values of each column that has at most so many. */
    Shattering(RelationalQuery query, int mostValues, Budget budget) {
        this.query = query;
        sorts = query.sorts();
        for (int relation = 0; relation < sorts.length; relation++) {
            Table table = query.relations().get(relation);
            for (int column = 0; query.sentence().reads(relation) && column < table.arity(); column++) {
                IntSet values = new IntArraySet();
                for (int row = 0; row < table.size() && values.size() <= mostValues; row++) {
                    budget.tick(row);
                    values.add(table.columns()[column][row]);
                }
                if (values.size() <= mostValues) {
                    constantsOfSort
                            .computeIfAbsent(sorts[relation][column], sort -> new IntOpenHashSet())
                            .addAll(values);
                }
            }
        }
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
