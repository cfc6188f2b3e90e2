package org.h2prob.compiler.internal.theory.structured;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;

/**
 * The canonical d-SDNNF of a function (Bova and Szeider, section 3.2.1): each factor that the output needs is the
 * disjunction of its factorized implicants, the pairs of factors of the two children that imply it.
 */
public final class Implicants {
    private final Automaton factors;
    private final Vtree vtree;
    private final int[] firstStates;
    private final BitSet needed = new BitSet();
    private int width;

    /** Takes the result of {@link Factors#of}. */
    public Implicants(Automaton factors, Budget budget) {
        this.factors = factors;
        vtree = factors.vtree();
        firstStates = factors.firstStates(budget);
        if (vtree.size() > 0 && !factors.accepting().isEmpty()) {
            needed.set(firstStates[vtree.root()] + factors.accepting().nextSetBit(0));
        }
        for (int node = vtree.root(); node >= 0; node--) {
            if (!vtree.isLeaf(node)) {
                width = Math.max(width, markChildren(node, budget));
            }
        }
    }

    private int markChildren(int node, Budget budget) {
        int left = vtree.left(node);
        int right = vtree.right(node);
        int implicants = 0;
        for (int a = 0; a < factors.stateCount(left); a++) {
            budget.tick(firstStates[left] + a);
            for (int b = 0; b < factors.stateCount(right); b++) {
                if (needed.get(firstStates[node] + factors.next(node, a, b))) {
                    needed.set(firstStates[left] + a);
                    needed.set(firstStates[right] + b);
                    implicants++;
                }
            }
        }
        return implicants;
    }

    /** Returns the factorized implicant width: the most conjunctions at one vtree node (Definition 4). */
    public int width() {
        return width;
    }

    /** Returns the circuit. It reads only the variables on which the function depends. */
    public Nnf toNnf(int variableCount, Budget budget) {
        NnfBuilder out = new NnfBuilder(variableCount, budget);
        if (needed.isEmpty()) {
            return out.build(factors.accepting().isEmpty() ? Nnf.FALSE : Nnf.TRUE);
        }
        try (Budget scratch = budget.scope()) {
            int[] nodes = scratch.ints(firstStates[vtree.size()]);
            PairVector cells = new PairVector(scratch);
            for (int node = 0; node < vtree.size(); node++) {
                int first = firstStates[node];
                if (factors.stateCount(node) == 1) {
                    nodes[first] = Nnf.TRUE;
                } else if (vtree.isLeaf(node)) {
                    nodes[first] = Nnf.literal(vtree.variable(node), false);
                    nodes[first + 1] = Nnf.literal(vtree.variable(node), true);
                } else {
                    addGates(node, cells, nodes, out);
                }
            }
            return out.build(
                    nodes[firstStates[vtree.root()] + factors.accepting().nextSetBit(0)]);
        }
    }

    private void addGates(int node, PairVector cells, int[] nodes, NnfBuilder out) {
        int left = vtree.left(node);
        int right = vtree.right(node);
        int columns = factors.stateCount(right);
        cells.clear();
        for (int cell = 0; cell < factors.stateCount(left) * columns; cell++) {
            int state = firstStates[node] + factors.next(node, cell / columns, cell % columns);
            if (needed.get(state)) {
                cells.add(state, cell);
            }
        }
        cells.sortDistinct(0);
        for (int i = 0; i < cells.size(); ) {
            int state = cells.first(i);
            for (int end = cells.endOfRun(i); i < end; i++) {
                int cell = cells.second(i);
                out.element(nodes[firstStates[left] + cell / columns], nodes[firstStates[right] + cell % columns]);
            }
            nodes[state] = out.gate();
        }
    }
}
