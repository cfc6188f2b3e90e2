package org.h2prob.compiler.internal.theory.classes;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.nnf.Nnf;

/** Finds the variable on which a gate decides: it has two elements, and one holds the variable and the other its negation. */
public final class DecisionGates {
    /** Stands for no variable. */
    public static final int NONE = -1;

    private final Nnf nnf;
    private final Budget budget;
    private final IntVector pending;

    /** For each node, the last search that met it. */
    private final int[] visits;

    private int visit;

    public DecisionGates(Nnf nnf, Budget budget) {
        this.nnf = nnf;
        this.budget = budget;
        pending = new IntVector(budget);
        visits = budget.ints(nnf.size());
    }

    /** Returns the element that another only wraps, with true beside it, or else that element itself. */
    static int unwrapped(Nnf nnf, int element) {
        int other = Math.max(nnf.left(element), nnf.right(element));
        boolean wraps = Math.min(nnf.left(element), nnf.right(element)) == Nnf.TRUE && isConjunction(nnf, other);
        return wraps ? nnf.start(other) : element;
    }

    static boolean isConjunction(Nnf nnf, int node) {
        return nnf.isGate(node) && nnf.end(node) - nnf.start(node) == 1;
    }

    /** Returns whether both elements of a gate of two have this side of the first as a side, with opposite signs. */
    static boolean testsFirst(Nnf nnf, int gate, int side) {
        int second = unwrapped(nnf, nnf.start(gate) + 1);
        return nnf.isLiteral(side) && (nnf.left(second) == (side ^ 1) || nnf.right(second) == (side ^ 1));
    }

    /** Returns the variable on which a gate decides, or {@link #NONE}. Its literals may be in nested conjunctions. */
    public int variable(int gate) {
        if (nnf.end(gate) - nnf.start(gate) != 2) {
            return NONE;
        }
        int first = unwrapped(nnf, nnf.start(gate));
        if (testsFirst(nnf, gate, nnf.left(first))) {
            return Nnf.variable(nnf.left(first));
        }
        if (testsFirst(nnf, gate, nnf.right(first))) {
            return Nnf.variable(nnf.right(first));
        }
        search(first);
        return search(nnf.start(gate) + 1);
    }

    /** Marks the conjuncts of an element, and stops at a literal whose negation the search before has marked. */
    private int search(int element) {
        boolean isSecond = ++visit % 2 == 0;
        pending.clear();
        pending.add(nnf.left(element));
        pending.add(nnf.right(element));
        while (!pending.isEmpty()) {
            int node = pending.pop();
            budget.tick(node);
            if (isSecond && nnf.isLiteral(node) && visits[node ^ 1] == visit - 1) {
                return Nnf.variable(node);
            }
            // What both elements share cannot tell them apart.
            if (visits[node] < (isSecond ? visit - 1 : visit)) {
                visits[node] = visit;
                if (isConjunction(nnf, node)) {
                    pending.add(nnf.left(nnf.start(node)));
                    pending.add(nnf.right(nnf.start(node)));
                }
            }
        }
        return NONE;
    }
}
