package org.h2prob.compiler.internal.cnf.resolution;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.beta.BetaElimination;

/**
 * The cover-width of an elimination order (Capelli, Definitions 5.29 and 5.30).
 *
 * <p>At each variable, take the clauses that it reaches through itself and earlier variables, cut down to the later
 * variables. Their cover-value is the size of the largest subfamily in which each has a variable that the others lack.
 * The definition also keeps the variable itself, which can add one; without it the width of a graph's order is its
 * treewidth, as Proposition 5.32 says. The search takes time exponential in the result.
 */
public final class CoverWidth {
    private final Allowance effort;
    private int width;

    private CoverWidth(Budget budget) {
        effort = Allowance.unlimited(budget);
    }

    /**
     * Returns 1 for a β-acyclic formula (Proposition 5.34), and otherwise the width of the {@link ResolutionOrder}.
     *
     * <p>Read to the letter, the definition can give more to a β-elimination order: it also counts subfamilies that are
     * not connected, whose unions resolution never makes.
     */
    public static int of(Cnf cnf, Budget budget) {
        try (Budget scope = budget.scope()) {
            boolean acyclic = new BetaElimination(cnf, Allowance.unlimited(scope), scope).isAcyclic();
            return acyclic ? 1 : ofOrder(cnf, ResolutionOrder.of(cnf, scope), scope);
        }
    }

    /** Takes an order of all variables. */
    static int ofOrder(Cnf cnf, int[] order, Budget budget) {
        try (Budget scope = budget.scope()) {
            scope.reserve(160L * (order.length + (long) cnf.clauseCount()) + 8L * cnf.size());
            int[] ranks = new int[order.length];
            List<Set<IntList>> buckets = new ArrayList<>();
            for (int rank = 0; rank < order.length; rank++) {
                ranks[order[rank]] = rank;
                buckets.add(new LinkedHashSet<>());
            }
            for (int clause = 0; clause < cnf.clauseCount(); clause++) {
                int[] edge = Arrays.stream(cnf.clause(clause))
                        .map(l -> ranks[Cnf.variable(l)])
                        .sorted()
                        .toArray();
                if (edge.length > 0) {
                    buckets.get(edge[0]).add(IntArrayList.wrap(edge));
                }
            }
            CoverWidth search = new CoverWidth(scope);
            for (int rank = 0; rank < order.length; rank++) {
                List<IntList> reached = without(rank, buckets.get(rank));
                buckets.get(rank).clear();
                search.searchFamilies(reached);
                // The clauses reached are now connected, so the next variable of any of them reaches them all.
                reached.stream()
                        .mapToInt(edge -> edge.getInt(0))
                        .min()
                        .ifPresent(next -> buckets.get(next).addAll(reached));
            }
            return search.width;
        }
    }

    private static List<IntList> without(int rank, Set<IntList> edges) {
        return edges.stream()
                .<IntList>map(edge -> edge.getInt(0) == rank ? new IntArrayList(edge.subList(1, edge.size())) : edge)
                .filter(edge -> !edge.isEmpty())
                .distinct()
                .toList();
    }

    /** Backtracks over the families in which each edge has a vertex of its own. Any part of one is one too. */
    private void searchFamilies(List<IntList> edges) {
        Int2IntOpenHashMap holders = new Int2IntOpenHashMap();
        IntArrayList family = new IntArrayList();
        int next = 0;
        while (true) {
            if (next < edges.size() && family.size() + edges.size() - next > width) {
                effort.spend((long) edges.get(next).size() * (family.size() + 1));
                edges.get(next).forEach((int vertex) -> holders.addTo(vertex, 1));
                family.push(next++);
                if (family.intStream().allMatch(i -> edges.get(i).intStream().anyMatch(v -> holders.get(v) == 1))) {
                    width = Math.max(width, family.size());
                    continue;
                }
            } else if (family.isEmpty()) {
                return;
            }
            int last = family.popInt();
            edges.get(last).forEach((int vertex) -> holders.addTo(vertex, -1));
            next = last + 1;
        }
    }
}
