package org.h2prob.compiler.internal.theory.bounds;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * Finds a large dncpi-set that a vtree shatters (Amarilli, Monet and Senellart, Lemmas 5.9 and 6.5).
 *
 * <p>The paper takes a greedy independent set of the exclusion graph among the clauses that one node splits. This tests
 * the definition itself. A clause that fails it is excluded by one that was taken, so the paper's guarantee holds, and
 * the set is mostly much larger.
 */
public final class DncpiSearch {
    /** How many of the nodes that split most are tried. The first gives the guarantee. */
    private static final int NODES_TRIED = 16;

    private final Cnf cnf;
    private final VtreeIndex index;
    private final Budget budget;

    private final Occurrences occurrences;

    /** The clauses that contain no other, nor repeat an earlier one. */
    private final BitSet minimal = new BitSet();

    private final int[] splitCounts;

    public DncpiSearch(Cnf cnf, Vtree vtree, Budget budget) {
        this.cnf = cnf;
        this.budget = budget;
        index = new VtreeIndex(vtree, budget);
        checkClauses();
        occurrences = new Occurrences(cnf, budget);
        splitCounts = budget.ints(vtree.size());
        minimise();
        countSplits();
    }

    private void checkClauses() {
        for (int clause = 0; clause < cnf.clauseCount(); clause++) {
            if (cnf.length(clause) == 0) {
                throw new IllegalArgumentException("Clause " + clause + " is empty, so the formula is constant");
            }
            for (int literal : cnf.clause(clause)) {
                if (Cnf.isNegated(literal)) {
                    throw new IllegalArgumentException("The formula is not monotone: clause " + clause
                            + " negates variable " + Cnf.variable(literal));
                }
                index.requireLeaf(Cnf.variable(literal));
            }
        }
    }

    private void minimise() {
        minimal.set(0, cnf.clauseCount());
        for (int clause = 0; clause >= 0 && clause < cnf.clauseCount(); clause = minimal.nextSetBit(clause + 1)) {
            int[] variables = variables(clause);
            int rarest = Arrays.stream(variables)
                    .reduce((a, b) -> occurrences.count(a) <= occurrences.count(b) ? a : b)
                    .orElseThrow();
            for (int i = occurrences.start(rarest); i < occurrences.end(rarest); i++) {
                budget.tick(i);
                int other = occurrences.clause(i);
                if (other != clause && Arrays.stream(variables).allMatch(v -> cnf.contains(other, Cnf.positive(v)))) {
                    minimal.clear(other);
                }
            }
        }
    }

    /** A clause is split on the paths from its leaves up to where they all meet, which sums over subtrees count. */
    private void countSplits() {
        minimal.stream().forEach(clause -> {
            budget.tick(clause);
            int[] leaves = Arrays.stream(variables(clause)).map(index::leaf).toArray();
            IntArrays.unstableSort(leaves, (a, b) -> Integer.compare(index.first(a), index.first(b)));
            for (int i = 0; i < leaves.length; i++) {
                splitCounts[leaves[i]]++;
                splitCounts[index.commonAncestor(leaves[i], leaves[(i + 1) % leaves.length])]--;
            }
        });
        for (int node = 0; node < index.vtree().root(); node++) {
            splitCounts[index.vtree().parent(node)] += splitCounts[node];
        }
    }

    /** Returns the most clauses that a node splits; with {@code prefixesOnly}, a node that holds the first leaf. */
    public int splitWidth(boolean prefixesOnly) {
        return nodes(prefixesOnly).map(node -> splitCounts[node]).max().orElse(0);
    }

    /** Returns the largest dncpi-set that it finds among the clauses that such a node splits. */
    public List<Integer> largestSet(boolean prefixesOnly) {
        PairVector widestFirst = new PairVector(budget);
        nodes(prefixesOnly).forEach(node -> widestFirst.add(cnf.clauseCount() - splitCounts[node], node));
        widestFirst.sortDistinct(0);
        BitSet best = new BitSet();
        for (int i = 0; i < Math.min(NODES_TRIED, widestFirst.size()); i++) {
            BitSet set = greedySet(widestFirst.second(i));
            best = set.cardinality() > best.cardinality() ? set : best;
        }
        return best.stream().boxed().toList();
    }

    private IntStream nodes(boolean prefixesOnly) {
        return IntStream.range(0, splitCounts.length).filter(node -> !prefixesOnly || index.first(node) == 0);
    }

    private BitSet greedySet(int node) {
        try (Budget scratch = budget.scope()) {
            PairVector loneliestFirst = new PairVector(scratch);
            minimal.stream().forEach(clause -> {
                int[] variables = variables(clause);
                long inside = Arrays.stream(variables)
                        .filter(variable -> index.contains(node, index.leaf(variable)))
                        .count();
                if (inside > 0 && inside < variables.length) {
                    loneliestFirst.add(
                            Arrays.stream(variables).map(occurrences::count).sum(), clause);
                }
            });
            loneliestFirst.sortDistinct(0);
            BitSet set = new BitSet();
            int[] covered = scratch.ints(cnf.clauseCount());
            for (int i = 0; i < loneliestFirst.size(); i++) {
                int clause = loneliestFirst.second(i);
                if (covered[clause] > 0) {
                    continue;
                }
                if (cover(clause, 1, covered)) {
                    cover(clause, -1, covered);
                } else {
                    set.set(clause);
                }
            }
            return set;
        }
    }

    /** Adds to the number of covered variables of each clause. Returns whether another clause is then covered whole. */
    private boolean cover(int clause, int change, int[] covered) {
        boolean coversAnother = false;
        for (int variable : variables(clause)) {
            for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                budget.tick(i);
                int other = occurrences.clause(i);
                covered[other] += change;
                coversAnother |= other != clause && minimal.get(other) && covered[other] == cnf.length(other);
            }
        }
        return coversAnother;
    }

    private int[] variables(int clause) {
        return Arrays.stream(cnf.clause(clause)).map(Cnf::variable).toArray();
    }
}
