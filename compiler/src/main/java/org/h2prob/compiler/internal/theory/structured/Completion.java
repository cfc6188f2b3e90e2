package org.h2prob.compiler.internal.theory.structured;

import java.util.function.IntUnaryOperator;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;

/**
 * Makes a structured circuit complete (Amarilli, Capelli, Monet and Senellart, section 3.4).
 *
 * <p>It goes down the vtree with the <em>items</em> that are needed at each node: nodes and elements of the circuit. An
 * item that sits lower is handed to one child, with true to the other, which costs at most a factor of the number of
 * variables. A disjunction that reads disjunctions of its own vtree node takes over their elements. On a vtree reduced
 * to the variables that are read, that is the paper's compression: width w leaves at most w² conjunctions a node.
 *
 * <pre>
 * a ∨ c on the vtree ((a b) c) becomes ((a ∧ B) ∧ C) ∨ ((A ∧ B) ∧ c), where A is a ∨ ¬a, and so on
 * </pre>
 */
public final class Completion {
    /** The item "true" for a right child. Other items go to one child only, but true is needed at both at once. */
    private static final int RIGHT_TRUE = Nnf.FALSE;

    private final Nnf nnf;
    private final VtreeIndex index;
    private final Vtree vtree;
    private final int[] levels;
    private final Budget budget;

    /** The item of each gate: a node, or {@code nnf.size()} plus an element; at a leaf, a mask of values. */
    private final IntVector items;

    private final int[] firstGates;
    private final int[] gateCounts;
    private final IntVector starts;
    private final PairVector elements;

    /** For each item, the gate that was last made for it. It is current if it is among the gates being added. */
    private final int[] gates;

    /** For each node, the last expansion that met it. */
    private final int[] visits;

    /** The elements of the current vtree node, as pairs of items. */
    private final PairVector pairs;

    private final IntVector pairEnds;
    private final IntVector pending;
    private final IntVector leaves;
    private int visit;
    private boolean mergedOverlap;

    private Completion(Structure structure, Budget budget, Budget scratch) {
        this.nnf = structure.nnf();
        this.index = structure.index();
        this.vtree = index.vtree();
        this.levels = structure.levels();
        this.budget = budget;
        firstGates = budget.ints(vtree.size());
        gateCounts = budget.ints(vtree.size());
        starts = new IntVector(budget);
        elements = new PairVector(budget);
        items = new IntVector(scratch);
        gates = scratch.ints((long) nnf.size() + nnf.elementCount());
        visits = scratch.ints(nnf.size());
        pairs = new PairVector(scratch);
        pairEnds = new IntVector(scratch);
        pending = new IntVector(scratch);
        leaves = new IntVector(scratch);
    }

    public static CompleteNnf of(Structure structure, Budget budget) {
        try (Budget scratch = budget.scope()) {
            return new Completion(structure, budget, scratch).run(new IntVector(scratch));
        }
    }

    private CompleteNnf run(IntVector queue) {
        // A gate with no variables is true, and so are all of its disjuncts.
        mergedOverlap = nnf.reachable().stream().anyMatch(node -> nnf.isGate(node) && levels[node] == Vtree.NONE);
        starts.add(0);
        if (nnf.root() != Nnf.FALSE && vtree.size() > 0) {
            items.add(vtree.isLeaf(vtree.root()) ? mask(nnf.root()) : nnf.root());
            gateCounts[vtree.root()] = 1;
            queue.add(vtree.root());
        }
        // Breadth first, so that gates get their elements in the order of their numbers.
        for (int i = 0; i < queue.size(); i++) {
            int node = queue.get(i);
            if (vtree.isLeaf(node)) {
                for (int gate = firstGates[node]; gate < firstGates[node] + gateCounts[node]; gate++) {
                    elements.add(items.get(gate), 0);
                    starts.add(elements.size());
                }
            } else {
                completeInner(node, queue);
            }
        }
        return new CompleteNnf(index, nnf.root() != Nnf.FALSE, firstGates, gateCounts, starts, elements, mergedOverlap);
    }

    private void completeInner(int node, IntVector queue) {
        pairs.clear();
        pairEnds.clear();
        for (int gate = firstGates[node]; gate < firstGates[node] + gateCounts[node]; gate++) {
            expand(items.get(gate), node);
            pairEnds.add(pairs.size());
        }
        addGates(vtree.left(node), pairs::first);
        addGates(vtree.right(node), pairs::second);
        queue.add(vtree.left(node));
        queue.add(vtree.right(node));
        int pair = 0;
        for (int i = 0; i < pairEnds.size(); i++) {
            int start = elements.size();
            for (; pair < pairEnds.get(i); pair++) {
                elements.add(gates[pairs.first(pair)], gates[pairs.second(pair)]);
            }
            mergedOverlap |= elements.sortDistinct(start);
            starts.add(elements.size());
        }
    }

    /** Adds the pairs of items whose disjunction is an item of an inner vtree node. */
    private void expand(int item, int node) {
        visit++;
        pending.add(item);
        while (!pending.isEmpty()) {
            int next = pending.pop();
            int level = level(next);
            if (level == Vtree.NONE) {
                pairs.add(Nnf.TRUE, RIGHT_TRUE);
            } else if (level != node) {
                boolean isLeft = index.contains(vtree.left(node), level);
                pairs.add(isLeft ? next : Nnf.TRUE, isLeft ? RIGHT_TRUE : next);
            } else if (next >= nnf.size()) {
                int a = nnf.left(next - nnf.size());
                int b = nnf.right(next - nnf.size());
                boolean isInOrder = index.contains(vtree.left(node), levels[a]);
                pairs.add(isInOrder ? a : b, isInOrder ? b : a);
            } else {
                addDisjuncts(next, pending);
            }
        }
    }

    private void addDisjuncts(int gate, IntVector to) {
        if (visits[gate] == visit) {
            mergedOverlap = true;
            return;
        }
        visits[gate] = visit;
        for (int element = nnf.start(gate); element < nnf.end(gate); element++) {
            budget.tick(element);
            int a = nnf.left(element);
            int b = nnf.right(element);
            to.add(levels[a] == Vtree.NONE ? b : levels[b] == Vtree.NONE ? a : nnf.size() + element);
        }
    }

    private int level(int item) {
        return item < nnf.size()
                ? levels[item]
                : index.commonAncestor(levels[nnf.left(item - nnf.size())], levels[nnf.right(item - nnf.size())]);
    }

    /** Gives a child a gate for each different item on its side of the pairs; at a leaf, for each different mask. */
    private void addGates(int child, IntUnaryOperator side) {
        int first = items.size();
        for (int pair = 0; pair < pairs.size(); pair++) {
            int item = side.applyAsInt(pair);
            if (gates[item] >= first) {
                continue;
            }
            int value = vtree.isLeaf(child) ? mask(item) : item;
            int gate = vtree.isLeaf(child) ? first : items.size();
            while (gate < items.size() && items.get(gate) != value) {
                gate++;
            }
            if (gate == items.size()) {
                items.add(value);
            }
            gates[item] = gate;
        }
        firstGates[child] = first;
        gateCounts[child] = items.size() - first;
    }

    /** Returns the values that satisfy a node of at most one variable. */
    private int mask(int item) {
        int mask = 0;
        visit++;
        leaves.add(item);
        while (!leaves.isEmpty()) {
            int node = leaves.pop();
            if (levels[node] != Vtree.NONE && nnf.isGate(node)) {
                addDisjuncts(node, leaves);
            } else {
                int values = levels[node] == Vtree.NONE ? CompleteNnf.BOTH : CompleteNnf.mask(Nnf.isPositive(node));
                mergedOverlap |= (mask & values) != 0;
                mask |= values;
            }
        }
        return mask;
    }
}
