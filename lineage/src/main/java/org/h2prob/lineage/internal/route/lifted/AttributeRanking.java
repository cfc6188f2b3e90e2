package org.h2prob.lineage.internal.route.lifted;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.lineage.internal.route.lifted.logic.Sentence;
import org.h2prob.lineage.internal.route.lifted.logic.Sentences;
import org.h2prob.lineage.internal.route.lifted.logic.Subgoal;

/**
 * Makes the columns of each row ascend. E(x, y), E(y, x) has no separator, since x stands in both columns. But E splits
 * into the rows with x &lt; y, those with x = y, and those with x &gt; y written backwards. The query is then E₁(x, y),
 * E₃(x, y) ∨ E₂(x), which has one.
 *
 * <p>A query is <em>ranked</em> if the variables of each component have an order that ascends in each atom. Only columns of
 * one sort are compared, and only in the sorts where there is no such order yet.
 */
final class AttributeRanking {
    private final RelationalQuery query;
    private final int[][] sorts;
    private final BitSet unranked = new BitSet();

    AttributeRanking(RelationalQuery query) {
        this.query = query;
        sorts = query.sorts();
        for (Sentence component : query.sentence().components()) {
            List<int[]> columnSorts = component.subgoals().stream()
                    .map(subgoal -> sorts[subgoal.relation()])
                    .toList();
            unranked.or(sortsWithCycles(component.subgoals(), columnSorts));
        }
    }

    boolean isNeeded() {
        return !unranked.isEmpty();
    }

    RelationalQuery apply(Sentences sentences, Allowance allowance) {
        return query.split(this::classifier, this::canAscend, sentences, allowance);
    }

    /** Puts the columns of each unranked sort in the order of their values, and merges those that are equal. */
    private RelationalQuery.Classifier classifier(int relation) {
        int[][] columns = query.relations().get(relation).columns();
        int[] own = sorts[relation];
        long[] keys = new long[own.length];
        int[] targets = new int[own.length];
        int[] order = IntStream.range(0, own.length).toArray();
        return row -> {
            for (int column = 0; column < keys.length; column++) {
                keys[column] = (long) own[column] << Integer.SIZE
                        | (unranked.get(own[column]) ? columns[column][row] : column);
            }
            IntArrays.quickSort(order, (a, b) -> Long.compare(keys[a], keys[b]));
            int target = -1;
            for (int i = 0; i < order.length; i++) {
                targets[order[i]] = i > 0 && keys[order[i]] == keys[order[i - 1]] ? target : ++target;
            }
            return targets;
        };
    }

    private boolean canAscend(List<Subgoal> subgoals, List<Piece> chosen) {
        List<int[]> columnSorts = new ArrayList<>();
        for (int i = 0; i < chosen.size(); i++) {
            int[] old = sorts[subgoals.get(i).relation()];
            int[] moved = new int[chosen.get(i).arity()];
            for (int column = 0; column < old.length; column++) {
                moved[chosen.get(i).targets()[column]] = old[column];
            }
            columnSorts.add(moved);
        }
        return !sortsWithCycles(RelationalQuery.inPieces(subgoals, chosen), columnSorts)
                .intersects(unranked);
    }

    /** Returns the sorts in which a variable comes before itself, if each comes before those to its right in an atom. */
    private static BitSet sortsWithCycles(List<Subgoal> subgoals, List<int[]> columnSorts) {
        BitSet[] later = new BitSet[Subgoal.variableBound(subgoals)];
        Arrays.setAll(later, variable -> new BitSet());
        int[] sortOfVariable = new int[later.length];
        for (int i = 0; i < subgoals.size(); i++) {
            Subgoal subgoal = subgoals.get(i);
            int[] own = columnSorts.get(i);
            for (int left = 0; left < own.length; left++) {
                sortOfVariable[subgoal.variable(left)] = own[left];
                for (int right = left + 1; right < own.length; right++) {
                    if (own[left] == own[right]) {
                        later[subgoal.variable(left)].set(subgoal.variable(right));
                    }
                }
            }
        }
        BitSet cyclic = new BitSet();
        for (int via = 0; via < later.length; via++) {
            for (BitSet reached : later) {
                if (reached.get(via)) {
                    reached.or(later[via]);
                }
            }
            if (later[via].get(via)) {
                cyclic.set(sortOfVariable[via]);
            }
        }
        return cyclic;
    }
}
