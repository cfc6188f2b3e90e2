package org.h2prob.compiler.internal.theory.sdd;

import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.LimitExceededException;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.base.SequenceTable;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * The compressed and trimmed SDDs of one vtree, each stored once, so that two nodes are equal exactly when their
 * functions are.
 *
 * <p>Constants and literals are numbered as in {@link Nnf}. Decisions come in pairs too, since a decision is negated by
 * negating its subs: {@code node ^ 1} is always the negation.
 */
final class SddStore {
    private final VtreeIndex index;
    private final int firstDecision;

    /** A vtree node, then primes and subs by ascending prime. Of a pair of decisions, the one whose first sub is even. */
    private final SequenceTable decisions;

    private final IntVector key;

    SddStore(VtreeIndex index, Budget budget) {
        if (index.variableBound() > Cnf.MAX_VARIABLES) {
            throw new LimitExceededException("An SDD cannot have " + index.variableBound() + " variables");
        }
        this.index = index;
        firstDecision = Nnf.literal(index.variableBound(), true);
        decisions = new SequenceTable(budget);
        key = new IntVector(budget);
    }

    VtreeIndex index() {
        return index;
    }

    int firstDecision() {
        return firstDecision;
    }

    int size() {
        return firstDecision + 2 * decisions.size();
    }

    /** Returns the vtree node of a literal or a decision, or {@link Vtree#NONE} for a constant. */
    int level(int node) {
        if (node >= firstDecision) {
            return decisions.get(sequence(node), 0);
        }
        return node <= Nnf.TRUE ? Vtree.NONE : index.leaf(Nnf.variable(node));
    }

    int elementCount(int decision) {
        return decisions.length(sequence(decision)) / 2;
    }

    int prime(int decision, int element) {
        return decisions.get(sequence(decision), 1 + 2 * element);
    }

    int sub(int decision, int element) {
        return decisions.get(sequence(decision), 2 + 2 * element) ^ (decision & 1);
    }

    /** Returns the node for pairs of a prime and a sub. The primes must be a partition, and the subs must differ. */
    int decision(int level, PairVector elements) {
        if (elements.size() == 1) {
            return elements.second(0);
        }
        if (elements.size() == 2 && elements.second(0) + elements.second(1) == Nnf.TRUE) {
            return elements.first(elements.second(0) == Nnf.TRUE ? 0 : 1);
        }
        elements.sortDistinct(0);
        int negated = elements.second(0) & 1;
        key.clear();
        key.add(level);
        for (int i = 0; i < elements.size(); i++) {
            key.add(elements.first(i));
            key.add(elements.second(i) ^ negated);
        }
        return firstDecision + 2 * decisions.intern(key) + negated;
    }

    private int sequence(int decision) {
        return (decision - firstDecision) >> 1;
    }
}
