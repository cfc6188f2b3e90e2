package org.h2prob.compiler.internal.theory.cvwidth;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * The clauses of a CNF distributed over a vtree (section 5), and their parts. Equal parts have equal numbers, so a CNF is
 * a set of numbers. A part is a linked list of literals in the order of their leaves, and shares its tail.
 */
final class Subclauses {
    static final int EMPTY = -1;

    private final VtreeIndex index;

    /** Each part as its first literal, which is twice its leaf plus one if it is negated, and the rest. */
    private final SequenceTable lists;

    private final IntVector lastLeaves;
    private final IntVector literals;

    /** Pairs of a vtree node and a clause for which it is the lowest with all the variables. */
    private final PairVector assigned;

    private final int[] firstAssigned;
    private boolean hasEmptyClause;

    Subclauses(Cnf cnf, Vtree vtree, Budget budget) {
        index = new VtreeIndex(vtree, budget);
        lists = new SequenceTable(budget);
        lastLeaves = new IntVector(budget);
        literals = new IntVector(budget);
        assigned = new PairVector(budget);
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            if (cnf.length(clause) == 0) {
                hasEmptyClause = true;
            } else if (!cnf.isTautology(clause)) {
                int list = add(cnf.clause(clause));
                assigned.add(index.commonAncestor(firstLeaf(list), lastLeaves.get(list)), list);
            }
        }
        assigned.sortDistinct(0);
        firstAssigned = budget.ints(vtree.size());
        for (int i = assigned.size() - 1; i >= 0; i--) {
            firstAssigned[assigned.first(i)] = i;
        }
    }

    private int add(int[] clause) {
        Arrays.setAll(clause, i -> 2 * index.requireLeaf(Cnf.variable(clause[i])) + (clause[i] & 1));
        IntArrays.unstableSort(clause, (a, b) -> Integer.compare(index.first(b >> 1), index.first(a >> 1)));
        int list = EMPTY;
        for (int literal : clause) {
            list = prepend(literal, list);
        }
        return list;
    }

    private int prepend(int literal, int rest) {
        int list = lists.intern(literal, rest);
        if (list == lastLeaves.size()) {
            lastLeaves.add(rest == EMPTY ? literal >> 1 : lastLeaves.get(rest));
        }
        return list;
    }

    VtreeIndex index() {
        return index;
    }

    boolean hasEmptyClause() {
        return hasEmptyClause;
    }

    /** Returns whether a node's left child is a leaf. */
    boolean isShannon(int node) {
        return index.vtree().isLeaf(index.vtree().left(node));
    }

    void forEachAssigned(int node, IntConsumer action) {
        for (int i = firstAssigned[node]; i < assigned.size() && assigned.first(i) == node; i++) {
            action.accept(assigned.second(i));
        }
    }

    int unit(int leaf, boolean value) {
        return prepend(2 * leaf + (value ? 0 : 1), EMPTY);
    }

    int firstLeaf(int list) {
        return lists.get(list, 0) >> 1;
    }

    /** Returns the value of its first variable that satisfies a part. */
    boolean firstValue(int list) {
        return (lists.get(list, 0) & 1) == 0;
    }

    int rest(int list) {
        return lists.get(list, 1);
    }

    /** Returns whether a part that lies below a node has a variable below its left child. */
    boolean reachesLeft(int list, int node) {
        return index.contains(index.vtree().left(node), firstLeaf(list));
    }

    boolean reachesRight(int list, int node) {
        return index.contains(index.vtree().right(node), lastLeaves.get(list));
    }

    int leftPart(int list, int node) {
        for (int rest = list; rest != EMPTY && reachesLeft(rest, node); rest = rest(rest)) {
            literals.add(lists.get(rest, 0));
        }
        int part = EMPTY;
        while (!literals.isEmpty()) {
            part = prepend(literals.pop(), part);
        }
        return part;
    }

    int rightPart(int list, int node) {
        int part = list;
        while (part != EMPTY && reachesLeft(part, node)) {
            part = rest(part);
        }
        return part;
    }
}
