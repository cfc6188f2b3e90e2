package org.h2prob.lineage.internal.route.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.lineage.internal.query.Goal;
import org.h2prob.lineage.internal.relation.Conditions;
import org.h2prob.lineage.internal.relation.Projection;
import org.h2prob.lineage.internal.relation.RowLabels;
import org.h2prob.lineage.internal.relation.Table;

/** What is left of a body during variable elimination: a hypergraph of tables, and the goals that still wait. */
final class Hypergraph {
    private final RowLabels gates;
    private final Budget budget;
    private final int variableCount;
    private final BitSet head = new BitSet();
    private final List<Table> tables;
    private final List<Goal> pending;

    Hypergraph(Body body, RowLabels gates, Budget budget) {
        this.gates = gates;
        this.budget = budget;
        variableCount = body.rule().domains().length;
        tables = new ArrayList<>(body.tables());
        pending = new ArrayList<>(body.pending());
        for (int variable : body.rule().head()) {
            head.set(variable);
        }
        if (tables.isEmpty()) {
            tables.add(Table.scalar(Circuit.TRUE));
        }
    }

    static BitSet pair(int i, int j) {
        BitSet pair = new BitSet();
        pair.set(i);
        pair.set(j);
        return pair;
    }

    static boolean contains(BitSet outer, BitSet inner) {
        BitSet rest = (BitSet) inner.clone();
        rest.andNot(outer);
        return rest.isEmpty();
    }

    /** Returns whether a goal only keeps or drops rows, the same in every world. */
    static boolean isTest(Goal goal) {
        return goal instanceof Goal.Comparison
                || goal instanceof Goal.NotNull
                || (goal instanceof Goal.Call call && call.result() == Goal.NONE);
    }

    int count() {
        return tables.size();
    }

    Table table(int index) {
        return tables.get(index);
    }

    /** Returns a table, after merging its duplicates. */
    Table distinct(int index) {
        tables.set(index, Projection.distinct(tables.get(index), gates, budget));
        return tables.get(index);
    }

    List<Goal> pending() {
        return pending;
    }

    /** Changes a table. A new column loses its NULLs if it is still to be compared, as those of a body have. */
    void set(int index, Table table) {
        Table rest = table;
        for (int variable : table.variablesWhere(candidate -> !tables.get(index).has(candidate))) {
            if (pending.stream().anyMatch(goal -> goal instanceof Goal.Comparison && mentions(goal, variable))) {
                rest = Conditions.notNull(rest, variable, budget);
            }
        }
        tables.set(index, rest);
    }

    /** Replaces some tables by their join. */
    void replace(BitSet joined, Table result) {
        for (int i = joined.length() - 1; i >= 0; i = joined.previousSetBit(i - 1)) {
            tables.remove(i);
        }
        tables.add(result);
    }

    boolean hasEmptyTable() {
        for (Table table : tables) {
            if (table.isEmpty()) {
                return true;
            }
        }
        return false;
    }

    void dropUnreadVariables() {
        for (int i = 0; i < tables.size(); i++) {
            Table table = tables.get(i);
            int[] read = table.variablesWhere(
                    variable -> !isEliminable(variable) || tablesWith(variable).cardinality() > 1);
            tables.set(i, read.length == table.arity() ? table : table.keep(read));
        }
    }

    /** Returns whether only tables have a variable, so that it can go once they are joined. */
    boolean isEliminable(int variable) {
        for (Goal goal : pending) {
            if (mentions(goal, variable)) {
                return false;
            }
        }
        return !head.get(variable);
    }

    boolean hasOnlyHeadVariables(int index) {
        return tables.get(index).variablesWhere(head::get).length
                == tables.get(index).arity();
    }

    /** Returns the comparisons of a variable if nothing else but tables has it, and otherwise none. */
    List<Goal.Comparison> comparisonsOf(int variable) {
        List<Goal.Comparison> comparisons = new ArrayList<>();
        for (Goal goal : pending) {
            if (mentions(goal, variable)) {
                if (head.get(variable) || !(goal instanceof Goal.Comparison comparison)) {
                    return List.of();
                }
                comparisons.add(comparison);
            }
        }
        return comparisons;
    }

    BitSet tablesWith(int variable) {
        BitSet bucket = new BitSet();
        for (int i = 0; i < tables.size(); i++) {
            bucket.set(i, tables.get(i).has(variable));
        }
        return bucket;
    }

    /** Returns whether no eliminable variable is in only some of these tables and no others. */
    boolean isLowest(BitSet bucket) {
        for (int variable = 0; variable < variableCount; variable++) {
            BitSet other = tablesWith(variable);
            if (!other.isEmpty() && !other.equals(bucket) && contains(bucket, other) && isEliminable(variable)) {
                return false;
            }
        }
        return true;
    }

    /** Returns the table with fewest columns, and then rows, that has the variables, or -1. */
    int narrowestWith(int[] variables) {
        int best = -1;
        for (int i = 0; i < tables.size(); i++) {
            if (tables.get(i).hasAll(variables) && (best < 0 || breadth(i) < breadth(best))) {
                best = i;
            }
        }
        return best;
    }

    /** Returns one of the tables that has the variables of them all, or -1. */
    int coverOf(BitSet bucket) {
        for (int i = bucket.nextSetBit(0); i >= 0; i = bucket.nextSetBit(i + 1)) {
            if (covers(i, bucket)) {
                return i;
            }
        }
        return -1;
    }

    boolean covers(int guard, BitSet bucket) {
        for (int i = bucket.nextSetBit(0); i >= 0; i = bucket.nextSetBit(i + 1)) {
            if (!tables.get(guard).hasAll(tables.get(i).variables())) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether two tables share a variable, or a goal needs a variable of each. */
    boolean areConnected(int i, int j) {
        Table left = tables.get(i);
        Table right = tables.get(j);
        for (Goal goal : pending) {
            if (Arrays.stream(goal.needs()).anyMatch(left::has)
                    && Arrays.stream(goal.needs()).anyMatch(right::has)) {
                return true;
            }
        }
        return left.variablesWhere(right::has).length > 0;
    }

    private long breadth(int index) {
        return (long) tables.get(index).arity() << Integer.SIZE
                | tables.get(index).size();
    }

    private static boolean mentions(Goal goal, int variable) {
        for (int other : goal.variables()) {
            if (other == variable) {
                return true;
            }
        }
        return false;
    }
}
