package org.h2prob.compiler.internal.theory.structured;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.jspecify.annotations.Nullable;

/**
 * Makes a complete structured circuit deterministic, and quantifies variables existentially on the way (Capelli and
 * Mengel's theorem, as Amarilli, Capelli, Monet and Senellart state it in section 4.2).
 *
 * <p>The state of an assignment is the set of gates that it satisfies with some values of the quantified variables. So
 * width w gives at most 2^w states a node, and only those that occur are made.
 */
public final class SubsetConstruction {
    private final CompleteNnf circuit;
    private final Vtree vtree;
    private final Budget budget;

    /** The sets of gates, each after its vtree node so that those of a node are numbered consecutively. */
    private final SequenceTable sets;

    private final int[] firstSets;
    private final int[] stateCounts;
    private final int[] offsets;
    private final IntVector transitions;
    private final IntVector set;
    private final int[] owners;

    /** The elements of the current node, in a linked list for each left gate. Links count from 1. */
    private final int[] byLeft;

    private final int[] nextByLeft;

    /** Those of them that the current left state satisfies, in a linked list for each right gate. */
    private final int[] byRight;

    private final int[] nextByRight;

    private SubsetConstruction(CompleteNnf circuit, Budget budget, Budget scratch) {
        this.circuit = circuit;
        this.vtree = circuit.vtree();
        this.budget = budget;
        stateCounts = budget.ints(vtree.size());
        offsets = budget.ints(vtree.size());
        transitions = new IntVector(budget);
        sets = new SequenceTable(scratch);
        firstSets = scratch.ints(vtree.size());
        set = new IntVector(scratch);
        owners = scratch.ints(circuit.elements().size());
        byLeft = scratch.ints(circuit.gateCount());
        byRight = scratch.ints(circuit.gateCount());
        nextByLeft = scratch.ints(owners.length);
        nextByRight = scratch.ints(owners.length);
    }

    /** Returns the automaton of the circuit with some variables quantified existentially. */
    public static Automaton of(CompleteNnf circuit, IntPredicate isQuantified, Budget budget) {
        return Objects.requireNonNull(atMost(Long.MAX_VALUE, circuit, isQuantified, budget));
    }

    /** As {@link #of}, but returns null as soon as it is clear that there are more transitions than allowed. */
    public static @Nullable Automaton atMost(
            long maxTransitions, CompleteNnf circuit, IntPredicate isQuantified, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return new SubsetConstruction(circuit, budget, scratch).run(maxTransitions, isQuantified);
        }
    }

    private @Nullable Automaton run(long maxTransitions, IntPredicate isQuantified) {
        for (int node = 0; node < vtree.size(); node++) {
            firstSets[node] = sets.size();
            offsets[node] = transitions.size();
            if (vtree.isLeaf(node)) {
                boolean isFree = isQuantified.test(vtree.variable(node));
                addLeafState(node, false, isFree);
                addLeafState(node, true, isFree);
            } else {
                long cells = (long) stateCounts[vtree.left(node)] * stateCounts[vtree.right(node)];
                if (cells > maxTransitions - transitions.size()) {
                    return null;
                }
                transitions.reserve(cells);
                addInnerStates(node);
            }
            stateCounts[node] = sets.size() - firstSets[node];
        }
        BitSet accepting = new BitSet();
        if (vtree.size() == 0) {
            accepting.set(0, circuit.isSatisfiable());
        } else {
            for (int state = 0; state < stateCounts[vtree.root()]; state++) {
                accepting.set(state, sets.length(firstSets[vtree.root()] + state) > 1);
            }
        }
        return new Automaton(vtree, stateCounts, offsets, transitions, accepting);
    }

    private void addLeafState(int node, boolean value, boolean isFree) {
        set.clear();
        set.add(node);
        for (int gate = circuit.firstGate(node); gate < circuit.endGate(node); gate++) {
            if (isFree || circuit.allows(gate, value)) {
                set.add(gate);
            }
        }
        sets.intern(set);
    }

    private void addInnerStates(int node) {
        for (int gate = circuit.firstGate(node); gate < circuit.endGate(node); gate++) {
            for (int element = circuit.start(gate); element < circuit.end(gate); element++) {
                owners[element] = gate;
                nextByLeft[element] = byLeft[circuit.left(element)];
                byLeft[circuit.left(element)] = element + 1;
            }
        }
        int left = vtree.left(node);
        int right = vtree.right(node);
        for (int a = firstSets[left]; a < firstSets[left] + stateCounts[left]; a++) {
            Arrays.fill(byRight, circuit.firstGate(right), circuit.endGate(right), 0);
            for (int i = 1; i < sets.length(a); i++) {
                for (int link = byLeft[sets.get(a, i)]; link != 0; link = nextByLeft[link - 1]) {
                    budget.tick(link);
                    nextByRight[link - 1] = byRight[circuit.right(link - 1)];
                    byRight[circuit.right(link - 1)] = link;
                }
            }
            for (int b = firstSets[right]; b < firstSets[right] + stateCounts[right]; b++) {
                set.clear();
                set.add(node);
                for (int i = 1; i < sets.length(b); i++) {
                    for (int link = byRight[sets.get(b, i)]; link != 0; link = nextByRight[link - 1]) {
                        budget.tick(link);
                        set.add(owners[link - 1]);
                    }
                }
                set.sortDistinct(1);
                transitions.add(sets.intern(set) - firstSets[node]);
            }
        }
    }
}
