package org.h2prob.compiler;

import java.math.BigInteger;
import java.util.List;
import org.h2prob.compiler.internal.theory.bounds.DncpiSearch;

/**
 * A proof that a monotone formula has no small OBDD for an order, or no small d-SDNNF for a vtree (Amarilli, Monet and
 * Senellart, "Connecting Width and Structure in Knowledge Compilation", sections 5 and 6). It holds for the CNF, and
 * for the DNF that has the same clauses as its terms. Clauses that contain another are ignored.
 *
 * <p>The proof is a <em>dncpi-set</em>: disjoint clauses whose variables together contain no other clause, and which
 * are all split by one cut of the order or one node of the vtree. For arity a and degree d, it has at least {@code
 * splitWidth / (a·d)²} clauses, rounded down.
 *
 * @param clauses the numbers of the n clauses of the dncpi-set, ascending
 * @param splitWidth the most clauses that any cut or node splits: the pathsplitwidth or treesplitwidth
 * @param bound the least width of a complete OBDD, 2ⁿ, or the least size and width of a complete d-SDNNF, 2ⁿ − 1
 */
public record LowerBound(List<Integer> clauses, int splitWidth, BigInteger bound) {
    /** Creates the bound with a copy of the list. */
    public LowerBound {
        clauses = List.copyOf(clauses);
    }

    /**
     * Returns a bound on the width of every OBDD with this order.
     *
     * @throws IllegalArgumentException if a clause is empty, or has a negated variable or one that the order lacks
     */
    public static LowerBound obddWidth(Cnf monotone, int[] order, Budget budget) {
        try (Budget scratch = budget.scope()) {
            Vtree prefixes = Vtree.leftLinear(order, scratch);
            DncpiSearch search = new DncpiSearch(monotone, prefixes, scratch);
            List<Integer> clauses = search.largestSet(true);
            return new LowerBound(clauses, search.splitWidth(true), BigInteger.ONE.shiftLeft(clauses.size()));
        }
    }

    /** As {@link #obddWidth}, for the size of every d-SDNNF with this vtree. */
    public static LowerBound dsdnnfSize(Cnf monotone, Vtree vtree, Budget budget) {
        try (Budget scratch = budget.scope()) {
            DncpiSearch search = new DncpiSearch(monotone, vtree, scratch);
            List<Integer> clauses = search.largestSet(false);
            BigInteger bound = BigInteger.ONE.shiftLeft(clauses.size()).subtract(BigInteger.ONE);
            return new LowerBound(clauses, search.splitWidth(false), bound);
        }
    }
}
