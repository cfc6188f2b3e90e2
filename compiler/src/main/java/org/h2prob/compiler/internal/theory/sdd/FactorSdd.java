package org.h2prob.compiler.internal.theory.sdd;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.structured.Automaton;

/**
 * Builds the canonical SDD from the factors of a function (Bova and Szeider, section 3.2.2), in time linear in the
 * vtree for a bounded factor width.
 *
 * <p>Each node is a union of factors at a vtree node. Its subs are the sets of right factors that lead into the union
 * beside one left factor, and its primes gather the left factors with the same sub. Unlike the paper's, the result is
 * trimmed, as the SDD package expects.
 */
final class FactorSdd {
    private final Automaton factors;
    private final Vtree vtree;

    /** A vtree node, then factors. Unions are found breadth first, so each comes before those that it reads. */
    private final SequenceTable unions;

    private final IntVector starts;
    private final PairVector elements;
    private final PairVector subs;
    private final IntVector union;
    private final BitSet members = new BitSet();

    private FactorSdd(Automaton factors, Budget budget) {
        this.factors = factors;
        vtree = factors.vtree();
        unions = new SequenceTable(budget);
        starts = new IntVector(budget);
        elements = new PairVector(budget);
        subs = new PairVector(budget);
        union = new IntVector(budget);
    }

    /** Adds the SDD of a function to a store of the same vtree, and returns it. */
    static int build(Automaton factors, SddStore store, Budget budget) {
        if (factors.vtree().size() == 0) {
            return factors.accepting().isEmpty() ? Nnf.FALSE : Nnf.TRUE;
        }
        try (Budget scratch = budget.scope()) {
            FactorSdd sdd = new FactorSdd(factors, scratch);
            sdd.findUnions();
            return sdd.addNodes(store, scratch);
        }
    }

    private void findUnions() {
        union.add(vtree.root());
        factors.accepting().stream().forEach(union::add);
        unions.intern(union);
        starts.add(0);
        for (int next = 0; next < unions.size(); next++) {
            if (!isConstant(next) && !vtree.isLeaf(unions.get(next, 0))) {
                split(next);
            }
            starts.add(elements.size());
        }
    }

    private boolean isConstant(int set) {
        return unions.length(set) == 1 || unions.length(set) == 1 + factors.stateCount(unions.get(set, 0));
    }

    private void split(int set) {
        int node = unions.get(set, 0);
        members.clear();
        for (int i = 1; i < unions.length(set); i++) {
            members.set(unions.get(set, i));
        }
        subs.clear();
        for (int a = 0; a < factors.stateCount(vtree.left(node)); a++) {
            union.clear();
            union.add(vtree.right(node));
            for (int b = 0; b < factors.stateCount(vtree.right(node)); b++) {
                if (members.get(factors.next(node, a, b))) {
                    union.add(b);
                }
            }
            subs.add(unions.intern(union), a);
        }
        subs.sortDistinct(0);
        for (int i = 0; i < subs.size(); ) {
            int sub = subs.first(i);
            union.clear();
            union.add(vtree.left(node));
            for (int end = subs.endOfRun(i); i < end; i++) {
                union.add(subs.second(i));
            }
            elements.add(unions.intern(union), sub);
        }
    }

    private int addNodes(SddStore store, Budget scratch) {
        int[] nodes = scratch.ints(unions.size());
        PairVector decision = new PairVector(scratch);
        for (int set = unions.size() - 1; set >= 0; set--) {
            int node = unions.get(set, 0);
            if (isConstant(set)) {
                nodes[set] = unions.length(set) == 1 ? Nnf.FALSE : Nnf.TRUE;
            } else if (vtree.isLeaf(node)) {
                nodes[set] = Nnf.literal(vtree.variable(node), unions.get(set, 1) == 1);
            } else {
                decision.clear();
                for (int i = starts.get(set); i < starts.get(set + 1); i++) {
                    decision.add(nodes[elements.first(i)], nodes[elements.second(i)]);
                }
                nodes[set] = store.decision(node, decision);
            }
        }
        return nodes[0];
    }
}
