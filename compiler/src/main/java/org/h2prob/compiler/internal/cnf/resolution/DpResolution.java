package org.h2prob.compiler.internal.cnf.resolution;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.internal.base.Allowance;
import org.jspecify.annotations.Nullable;

/**
 * Decides satisfiability by resolving away one variable after another (Capelli, section 5.1 and Algorithm 6).
 *
 * <p>In a β-elimination order no step adds a clause (Lemma 5.7). In an order of primal width k a step adds at most 3^k
 * (Lemma 5.5), and a 2-CNF stays a 2-CNF in any order (Theorem 5.2).
 */
public final class DpResolution {
    private final int[] order;
    private final Allowance effort;
    private final Budget budget;

    /** For each rank, the clauses, over ranks, in which it is the least. */
    private final List<Set<IntArrayList>> buckets = new ArrayList<>();

    private boolean refuted;
    private long resolvents;

    /** Runs the resolution, in an order of all variables. */
    public DpResolution(Cnf cnf, int[] order, Budget budget) {
        this.order = order;
        this.budget = budget;
        effort = Allowance.unlimited(budget);
        budget.reserve(160L * order.length);
        int[] ranks = budget.ints(order.length);
        for (int rank = 0; rank < order.length; rank++) {
            ranks[order[rank]] = rank;
            buckets.add(new LinkedHashSet<>());
        }
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            add(IntArrayList.wrap(Arrays.stream(cnf.clause(clause))
                    .map(literal -> 2 * ranks[Cnf.variable(literal)] + (literal & 1))
                    .sorted()
                    .toArray()));
        }
        for (int rank = 0; rank < order.length && !refuted; rank++) {
            eliminate(buckets.get(rank));
        }
    }

    /** Returns the true variables of a model, which is built back from the last variable to the first (Lemma 5.1). */
    public Optional<BitSet> model() {
        if (refuted) {
            return Optional.empty();
        }
        BitSet model = new BitSet();
        for (int rank = order.length - 1; rank >= 0; rank--) {
            for (IntArrayList clause : buckets.get(rank)) {
                if (clause.intStream().noneMatch(l -> model.get(order[Cnf.variable(l)]) != Cnf.isNegated(l))) {
                    model.set(order[rank]);
                }
            }
        }
        return Optional.of(model);
    }

    /** Returns how many new clauses were derived. */
    long resolvents() {
        return resolvents;
    }

    private void eliminate(Set<IntArrayList> bucket) {
        List<IntArrayList> positive = new ArrayList<>();
        List<IntArrayList> negative = new ArrayList<>();
        bucket.forEach(clause -> (Cnf.isNegated(clause.getInt(0)) ? negative : positive).add(clause));
        for (IntArrayList a : positive) {
            for (IntArrayList b : negative) {
                effort.spend(a.size() + (long) b.size());
                IntArrayList resolvent = resolve(a, b);
                if (resolvent != null && add(resolvent)) {
                    resolvents++;
                }
            }
        }
    }

    /** Merges all but the first literals, or returns null for a tautology. */
    private static @Nullable IntArrayList resolve(IntArrayList a, IntArrayList b) {
        IntArrayList merged = new IntArrayList(a.size() + b.size() - 2);
        int i = 1;
        int j = 1;
        while (i < a.size() || j < b.size()) {
            int fromA = i < a.size() ? a.getInt(i) : Integer.MAX_VALUE;
            int fromB = j < b.size() ? b.getInt(j) : Integer.MAX_VALUE;
            if (fromA == Cnf.not(fromB)) {
                return null;
            }
            merged.add(Math.min(fromA, fromB));
            i += fromA <= fromB ? 1 : 0;
            j += fromB <= fromA ? 1 : 0;
        }
        return merged;
    }

    private boolean add(IntArrayList clause) {
        if (clause.isEmpty()) {
            refuted = true;
            return false;
        }
        Set<IntArrayList> bucket = buckets.get(Cnf.variable(clause.getInt(0)));
        if (bucket.contains(clause)) {
            return false;
        }
        budget.reserve(112 + 2L * Integer.BYTES * clause.size());
        return bucket.add(clause);
    }
}
