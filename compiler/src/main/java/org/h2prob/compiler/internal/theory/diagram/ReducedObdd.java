package org.h2prob.compiler.internal.theory.diagram;

import it.unimi.dsi.fastutil.ints.IntArrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Circuit;
import org.h2prob.compiler.DecisionDiagram;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfCircuits;
import org.h2prob.compiler.internal.theory.sdd.CanonicalSdd;
import org.h2prob.compiler.internal.theory.sdd.Canonicalisation;
import org.h2prob.compiler.internal.theory.structured.Automaton;
import org.jspecify.annotations.Nullable;

/**
 * Builds the reduced OBDD for an order in one of two ways (Bova and Szeider, section 3.2.2). Its nodes are the factors of
 * the order's prefixes, which are the subtrees of a left-linear vtree. It is also the SDD of a right-linear vtree.
 */
public final class ReducedObdd {
    /** Conjunctions for each node of the circuit that apply gets in its first turn: enough where it is linear. */
    private static final long FIRST_STEPS_A_NODE = 16;

    private ReducedObdd() {}

    public static DecisionDiagram of(Nnf nnf, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            DecisionDiagram diagram = byFactors(nnf, order, budget);
            return diagram == null ? of(NnfCircuits.toCircuit(nnf, scratch), order, budget) : diagram;
        }
    }

    /**
     * Apply is linear where each gate adds variables at the start of the order, and quadratic where it adds them at the
     * end. So it takes turns, with growing effort, at the order and at its reverse, whose OBDD gives the factors.
     */
    public static DecisionDiagram of(Circuit circuit, int[] order, Budget budget) {
        for (long steps = FIRST_STEPS_A_NODE * circuit.size(); ; steps *= 4) {
            try (Budget scratch = budget.scope()) {
                CanonicalSdd sdd =
                        Canonicalisation.sddWithin(steps, circuit, Vtree.rightLinear(order, scratch), scratch);
                if (sdd != null) {
                    return bySdd(sdd, circuit.variableCount(), order, budget);
                }
                Vtree reverse = Vtree.rightLinear(IntArrays.reverse(order.clone()), scratch);
                sdd = Canonicalisation.sddWithin(steps, circuit, reverse, scratch);
                DecisionDiagram diagram =
                        sdd == null ? null : byFactors(sdd.toNnf(circuit.variableCount(), scratch), order, budget);
                if (diagram != null) {
                    return diagram;
                }
            }
        }
    }

    private static @Nullable DecisionDiagram byFactors(Nnf nnf, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Automaton factors = Canonicalisation.cheapFactors(nnf, Vtree.leftLinear(order, scratch), scratch);
            if (factors == null || order.length == 0) {
                return null;
            }
            DecisionDiagram.Builder out = Levelling.builder(nnf.variableCount(), order, budget);
            return out.build(addFactors(factors, out, scratch), order);
        }
    }

    private static DecisionDiagram bySdd(CanonicalSdd sdd, int variableCount, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            DecisionDiagram.Builder out = Levelling.builder(variableCount, order, budget);
            int[] nodes = scratch.ints(sdd.size());
            for (int decision = sdd.firstDecision(); decision < sdd.size(); decision++) {
                // The primes are the two literals of the left leaf, the positive one first.
                int element = sdd.start(decision);
                int high = node(sdd.sub(element), sdd, nodes, out);
                int low = node(sdd.sub(element + 1), sdd, nodes, out);
                nodes[decision] = out.test(Nnf.variable(sdd.prime(element)), low, high);
            }
            return out.build(node(sdd.root(), sdd, nodes, out), order);
        }
    }

    /** Returns the diagram of a node of the SDD. That of a literal is added when it is first needed. */
    private static int node(int node, CanonicalSdd sdd, int[] nodes, DecisionDiagram.Builder out) {
        if (node <= Nnf.TRUE) {
            return node;
        }
        if (node < sdd.firstDecision() && nodes[node] == 0) {
            int high = Nnf.isPositive(node) ? DecisionDiagram.TRUE : DecisionDiagram.FALSE;
            nodes[node] = out.test(Nnf.variable(node), high ^ 1, high);
        }
        return nodes[node];
    }

    private static int addFactors(Automaton factors, DecisionDiagram.Builder out, Budget budget) {
        Vtree vtree = factors.vtree();
        int[] after = budget.ints(factors.width());
        int[] before = budget.ints(factors.width());
        factors.accepting().stream().forEach(factor -> after[factor] = DecisionDiagram.TRUE);
        int prefix = vtree.root();
        for (; !vtree.isLeaf(prefix); prefix = vtree.left(prefix)) {
            int leaf = vtree.right(prefix);
            int count = factors.stateCount(vtree.left(prefix));
            for (int factor = 0; factor < count; factor++) {
                int low = after[factors.next(prefix, factor, 0)];
                int high = after[factors.next(prefix, factor, factors.stateCount(leaf) - 1)];
                before[factor] = low == high ? low : out.test(vtree.variable(leaf), low, high);
            }
            System.arraycopy(before, 0, after, 0, count);
        }
        return factors.stateCount(prefix) == 1 ? after[0] : out.test(vtree.variable(prefix), after[0], after[1]);
    }
}
