package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;

/**
 * Finds the factors of a function along a vtree (Bova and Szeider, "Circuit Treewidth, Sentential Decision, and Query
 * Compilation", section 3.1), in time linear in an automaton for it.
 *
 * <p>A factor at a node is a class of the assignments below it that leave the same function of the other variables. So
 * the factors are the states of the smallest automaton. The paper defines them by truth tables. Here two states are one
 * factor if, beside every state of the sibling, they lead to the same factor of the parent, which one pass down decides.
 *
 * <pre>
 * (a ∧ b) ∨ c has two factors at a node that holds a and b:
 * both are true       leaves true
 * either is false     leaves c
 * </pre>
 */
public final class Factors {
    private final Automaton automaton;
    private final Vtree vtree;
    private final int[] firstStates;

    /** For each state, a number that it shares with the states of its node that are the same factor. */
    private final int[] classes;

    /** For each class, one more than the number of its factor. */
    private final int[] numbers;

    /** For each factor, one of its states. */
    private final int[] representatives;

    private final int[] factorCounts;
    private final SequenceTable rows;
    private final IntVector row;

    private Factors(Automaton automaton, Budget budget, Budget scratch) {
        this.automaton = automaton;
        vtree = automaton.vtree();
        firstStates = automaton.firstStates(scratch);
        classes = scratch.ints(firstStates[vtree.size()]);
        numbers = scratch.ints(classes.length);
        representatives = scratch.ints(classes.length);
        factorCounts = budget.ints(vtree.size());
        rows = new SequenceTable(scratch);
        row = new IntVector(scratch);
    }

    /**
     * Returns the smallest automaton. Its states are numbered as they first occur in its transitions, so it depends on
     * the function and the vtree alone.
     */
    public static Automaton of(Automaton automaton, Budget budget) {
        if (automaton.vtree().size() == 0) {
            return automaton;
        }
        try (Budget scratch = budget.scope()) {
            Factors factors = new Factors(automaton, budget, scratch);
            factors.classify();
            return factors.quotient(budget);
        }
    }

    /** Returns whether two results of {@link #of} on normalised vtrees are the same function on the same vtree. */
    public static boolean same(Automaton a, Automaton b) {
        IntVector ours = a.transitions();
        IntVector theirs = b.transitions();
        return Vtrees.same(a.vtree(), b.vtree())
                && Arrays.equals(a.stateCounts(), b.stateCounts())
                && Arrays.equals(ours.array(), 0, ours.size(), theirs.array(), 0, theirs.size())
                && a.accepting().equals(b.accepting());
    }

    private void classify() {
        for (int state = 0; state < automaton.stateCount(vtree.root()); state++) {
            classes[firstStates[vtree.root()] + state] =
                    automaton.accepting().get(state) == automaton.accepting().get(0) ? 0 : 1;
        }
        for (int node = vtree.root(); node >= 0; node--) {
            if (!vtree.isLeaf(node)) {
                classifyChild(node, vtree.left(node), vtree.right(node));
                classifyChild(node, vtree.right(node), vtree.left(node));
            }
        }
    }

    private void classifyChild(int node, int child, int sibling) {
        boolean isLeft = child == vtree.left(node);
        rows.clear();
        for (int state = 0; state < automaton.stateCount(child); state++) {
            row.clear();
            for (int other = 0; other < automaton.stateCount(sibling); other++) {
                int next = isLeft ? automaton.next(node, state, other) : automaton.next(node, other, state);
                row.add(classes[firstStates[node] + next]);
            }
            classes[firstStates[child] + state] = rows.intern(row);
        }
    }

    private Automaton quotient(Budget budget) {
        int[] offsets = budget.ints(vtree.size());
        IntVector transitions = new IntVector(budget);
        for (int node = 0; node < vtree.size(); node++) {
            offsets[node] = transitions.size();
            if (vtree.isLeaf(node)) {
                factor(node, 0);
                factor(node, automaton.stateCount(node) - 1);
                continue;
            }
            int left = vtree.left(node);
            int right = vtree.right(node);
            for (int a = 0; a < factorCounts[left]; a++) {
                for (int b = 0; b < factorCounts[right]; b++) {
                    budget.tick(transitions.size());
                    int next = automaton.next(node, representative(left, a), representative(right, b));
                    transitions.add(factor(node, next));
                }
            }
        }
        BitSet accepting = new BitSet();
        for (int factor = 0; factor < factorCounts[vtree.root()]; factor++) {
            accepting.set(factor, automaton.accepting().get(representative(vtree.root(), factor)));
        }
        return new Automaton(vtree, factorCounts, offsets, transitions, accepting);
    }

    private int representative(int node, int factor) {
        return representatives[firstStates[node] + factor];
    }

    /** Returns the number of a state's factor, and gives it the next one if it has none. */
    private int factor(int node, int state) {
        int slot = firstStates[node] + classes[firstStates[node] + state];
        if (numbers[slot] == 0) {
            representatives[firstStates[node] + factorCounts[node]] = state;
            numbers[slot] = ++factorCounts[node];
        }
        return numbers[slot] - 1;
    }
}
