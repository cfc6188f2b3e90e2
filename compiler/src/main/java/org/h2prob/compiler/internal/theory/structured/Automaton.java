package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * A deterministic bottom-up automaton on a vtree: each assignment to the variables below a node leads to exactly one of
 * the node's states, and each state has such an assignment.
 *
 * <p>A leaf has two states, 0 for false and 1 for true, or one if its variable makes no difference. The root's states
 * accept or not; an empty vtree counts as a root with one state.
 *
 * @param offsets for each inner node, where its transitions start, row by row of the left child's states
 */
public record Automaton(Vtree vtree, int[] stateCounts, int[] offsets, IntVector transitions, BitSet accepting) {
    public int stateCount(int node) {
        return stateCounts[node];
    }

    /** Returns the state of an inner node whose children are in these states. */
    public int next(int node, int left, int right) {
        return transitions.get(offsets[node] + left * stateCounts[vtree.right(node)] + right);
    }

    /** Returns the most states that any node has. */
    public int width() {
        return Arrays.stream(stateCounts).max().orElse(1);
    }

    /** Returns the automaton of the opposite function. */
    public Automaton negated() {
        BitSet rejecting = (BitSet) accepting.clone();
        rejecting.flip(0, vtree.size() == 0 ? 1 : stateCounts[vtree.root()]);
        return new Automaton(vtree, stateCounts, offsets, transitions, rejecting);
    }

    /** Returns where each node's states start if all are numbered in one row, and last, their total. */
    int[] firstStates(Budget budget) {
        int[] firsts = budget.ints(vtree.size() + 1L);
        for (int node = 0; node < vtree.size(); node++) {
            firsts[node + 1] = Math.addExact(firsts[node], stateCounts[node]);
        }
        return firsts;
    }
}
