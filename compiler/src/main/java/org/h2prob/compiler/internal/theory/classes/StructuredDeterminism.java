package org.h2prob.compiler.internal.theory.classes;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.theory.structured.CompleteNnf;
import org.h2prob.compiler.internal.theory.structured.Completion;
import org.h2prob.compiler.internal.theory.structured.Structure;

/**
 * Decides whether a structured circuit is deterministic. That is coNP-complete in general, but here quadratic: two
 * elements of a vtree node have a common model exactly when their left gates have one and their right gates have one.
 */
final class StructuredDeterminism {
    private final CompleteNnf circuit;
    private final Budget budget;

    /** For each gate, the gates of its vtree node with which it has a model in common, itself included. */
    private final IntVector partners;

    private final int[] starts;
    private final int[] ends;
    private final int[] owners;

    /** The elements in a linked list for each gate of the child that has more gates. Links count from 1. */
    private final int[] heads;

    private final int[] links;

    /** For each gate, one more than the last element or gate that it was found to be a partner of. */
    private final int[] besideElement;

    private final int[] besideGate;
    private int steps;

    private StructuredDeterminism(CompleteNnf circuit, Budget budget) {
        this.circuit = circuit;
        this.budget = budget;
        partners = new IntVector(budget);
        starts = budget.ints(circuit.gateCount());
        ends = budget.ints(circuit.gateCount());
        heads = budget.ints(circuit.gateCount());
        besideElement = budget.ints(circuit.gateCount());
        besideGate = budget.ints(circuit.gateCount());
        owners = budget.ints(circuit.elements().size());
        links = budget.ints(owners.length);
    }

    static boolean holds(Structure structure, Budget budget) {
        try (Budget scratch = budget.scope()) {
            CompleteNnf circuit = Completion.of(structure, scratch);
            return !circuit.mergedOverlap() && new StructuredDeterminism(circuit, scratch).holds();
        }
    }

    private boolean holds() {
        Vtree vtree = circuit.vtree();
        for (int node = 0; node < vtree.size(); node++) {
            if (vtree.isLeaf(node)) {
                addLeaf(node);
            } else if (!addInner(
                    node, circuit.gateCounts()[vtree.left(node)] >= circuit.gateCounts()[vtree.right(node)])) {
                return false;
            }
        }
        return true;
    }

    private void addLeaf(int node) {
        for (int gate = circuit.firstGate(node); gate < circuit.endGate(node); gate++) {
            starts[gate] = partners.size();
            for (int other = circuit.firstGate(node); other < circuit.endGate(node); other++) {
                if ((circuit.allows(gate, true) && circuit.allows(other, true))
                        || (circuit.allows(gate, false) && circuit.allows(other, false))) {
                    partners.add(other);
                }
            }
            ends[gate] = partners.size();
        }
    }

    private boolean addInner(int node, boolean byLeft) {
        for (int gate = circuit.firstGate(node); gate < circuit.endGate(node); gate++) {
            for (int element = circuit.start(gate); element < circuit.end(gate); element++) {
                owners[element] = gate;
                links[element] = heads[side(element, byLeft)];
                heads[side(element, byLeft)] = element + 1;
            }
        }
        for (int gate = circuit.firstGate(node); gate < circuit.endGate(node); gate++) {
            starts[gate] = partners.size();
            for (int element = circuit.start(gate); element < circuit.end(gate); element++) {
                if (!addPartners(gate, element, byLeft)) {
                    return false;
                }
            }
            ends[gate] = partners.size();
        }
        return true;
    }

    /** Adds the gates that have a model in common with an element. Returns false if its own does by another element. */
    private boolean addPartners(int gate, int element, boolean byLeft) {
        int near = side(element, byLeft);
        int far = side(element, !byLeft);
        for (int i = starts[far]; i < ends[far]; i++) {
            besideElement[partners.get(i)] = element + 1;
        }
        for (int i = starts[near]; i < ends[near]; i++) {
            for (int other = heads[partners.get(i)] - 1; other >= 0; other = links[other] - 1) {
                budget.tick(steps++);
                if (besideElement[side(other, !byLeft)] != element + 1) {
                    continue;
                }
                if (owners[other] == gate && other != element) {
                    return false;
                }
                if (besideGate[owners[other]] != gate + 1) {
                    besideGate[owners[other]] = gate + 1;
                    partners.add(owners[other]);
                }
            }
        }
        return true;
    }

    private int side(int element, boolean isLeft) {
        return isLeft ? circuit.left(element) : circuit.right(element);
    }
}
