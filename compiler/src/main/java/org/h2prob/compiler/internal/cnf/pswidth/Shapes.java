package org.h2prob.compiler.internal.cnf.pswidth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.base.Allowance;
import org.h2prob.compiler.internal.cnf.structure.Occurrences;

/**
 * The shapes of a formula along a branch decomposition, and which of them generate which (Capelli, section 3.1.1).
 *
 * <p>A shape of a node is a pair of sets of clauses. Its <em>supply</em> is the clauses outside the node that an
 * assignment to the variables inside satisfies. Its <em>credit</em> is the clauses inside that an assignment to the
 * variables outside satisfies. Supplies are found from the leaves up, and credits from the root down. Only their
 * numbers are kept.
 *
 * <pre>
 * C = a ∨ b, D = ¬a ∨ c, and a node that holds a and C
 * supplies: {} if a is true, and {D} if it is false
 * credits:  {C} if b is true, and {} if it is false
 * So the node has four shapes. In ({D}, {}) nothing satisfies C, and its gate is false.
 * </pre>
 */
public final class Shapes {
    /** Entries: a budget does not count a shorter array by itself. */
    private static final int SMALL_TABLE = 128;

    /** A wide node is taken to be one of this many, which ends a hopeless attempt long before its steps run out. */
    private static final long WIDE_NODES = 256;

    final Cnf cnf;
    final Vtree tree;
    private final int[] supplyCounts;
    private final int[] creditCounts;

    /** For an inner node, its supply for each pair of its children's; for a variable, that of each literal. */
    private final int[][] supplies;

    /** For each supply of a node, the number of its part that lies in the sibling. */
    private final int[][] gifts;

    private final int[] giftCounts;

    /** A node's credit for each credit of its parent and gift of its sibling. */
    private final int[][] credits;

    /** For the leaf of a clause, the credit that holds the clause, or -1. */
    private final int[] paidCredits;

    private final Allowance effort;
    private final Budget budget;
    private long triples;

    private Shapes(Cnf cnf, Vtree tree, Allowance effort, Budget budget) {
        this.cnf = cnf;
        this.tree = tree;
        this.effort = effort;
        this.budget = budget;
        supplyCounts = budget.ints(tree.size());
        creditCounts = budget.ints(tree.size());
        giftCounts = budget.ints(tree.size());
        paidCredits = budget.ints(tree.size());
        budget.reserve(80L * tree.size());
        supplies = new int[tree.size()][];
        gifts = new int[tree.size()][];
        credits = new int[tree.size()][];
    }

    /** Finds the shapes, and charges the effort for compiling them too. See {@link BranchDecompositions}. */
    public static Shapes find(Cnf cnf, Vtree tree, Allowance effort, Budget budget) {
        Shapes shapes = new Shapes(cnf, tree, effort, budget);
        try (Budget scope = budget.scope()) {
            ClauseBits bits = new ClauseBits(cnf, tree, scope);
            // Every node makes a few sets, however narrow it is.
            effort.spend((long) tree.size() * bits.words());
            scope.reserve(200L * tree.size());
            SetFamily[] giftSets = new SetFamily[tree.size()];
            shapes.findSupplies(bits, giftSets, scope);
            shapes.findCredits(bits, giftSets, scope);
        }
        return shapes;
    }

    /** Returns the PS-width of the decomposition: the most supplies or credits at a node. */
    int width() {
        return IntStream.concat(Arrays.stream(supplyCounts), Arrays.stream(creditCounts))
                .max()
                .orElse(1);
    }

    /** Returns the number of generating triples, which bounds the conjunctions of the compiled circuit. */
    long triples() {
        return triples;
    }

    int supplyCount(int node) {
        return supplyCounts[node];
    }

    int creditCount(int node) {
        return creditCounts[node];
    }

    /** Returns an inner node's supply for a pair of its children's, or a variable's for a sign. */
    int supply(int node, int pair) {
        return supplies[node][pair];
    }

    int credit(int node, int parentCredit, int sibling, int siblingSupply) {
        return credits[node][parentCredit * giftCounts[sibling] + gifts[sibling][siblingSupply]];
    }

    boolean isPaid(int clauseLeaf, int credit) {
        return paidCredits[clauseLeaf] == credit;
    }

    private void findSupplies(ClauseBits bits, SetFamily[] giftSets, Budget scope) {
        Occurrences occurrences = new Occurrences(cnf, scope);
        SetFamily[] sets = new SetFamily[tree.size()];
        long[] set = new long[bits.words()];
        for (int node = 0; node < tree.size(); node++) {
            sets[node] = new SetFamily(set.length, scope);
            if (tree.isLeaf(node)) {
                supplyLeaf(node, sets[node], bits, occurrences);
            } else {
                int left = tree.left(node);
                int right = tree.right(node);
                long pairs = (long) supplyCounts[left] * supplyCounts[right];
                effort.foresee(WIDE_NODES / 16.0 * pairs);
                effort.spend(pairs * stepsPerSet(set));
                supplies[node] = table(pairs);
                for (int pair = 0; pair < pairs; pair++) {
                    budget.tick(pair);
                    for (int word = 0; word < set.length; word++) {
                        long union = sets[left].word(pair / supplyCounts[right], word)
                                | sets[right].word(pair % supplyCounts[right], word);
                        set[word] = union & ~(bits.open(left, word) | bits.open(right, word));
                    }
                    supplies[node][pair] = sets[node].add(set);
                }
                giftSets[left] = findGifts(left, right, sets[left], bits, scope);
                giftSets[right] = findGifts(right, left, sets[right], bits, scope);
            }
            supplyCounts[node] = sets[node].size();
            effort.foresee((double) WIDE_NODES * supplyCounts[node]);
        }
    }

    private void supplyLeaf(int leaf, SetFamily sets, ClauseBits bits, Occurrences occurrences) {
        int variable = tree.variable(leaf);
        supplies[leaf] = new int[2];
        for (int sign = 0; sign < 2; sign++) {
            long[] set = new long[bits.words()];
            if (variable < cnf.variableCount()) {
                for (int i = occurrences.start(variable); i < occurrences.end(variable); i++) {
                    if (cnf.contains(occurrences.clause(i), 2 * variable + sign)) {
                        bits.add(set, occurrences.clause(i));
                    }
                }
            }
            supplies[leaf][sign] = sets.add(set);
        }
    }

    /** Keeps of a node's supplies only what its sibling needs, and frees the rest. */
    private SetFamily findGifts(int node, int sibling, SetFamily sets, ClauseBits bits, Budget scope) {
        long[] set = new long[bits.words()];
        SetFamily found = new SetFamily(set.length, scope);
        gifts[node] = table(sets.size());
        for (int supply = 0; supply < sets.size(); supply++) {
            for (int word = 0; word < set.length; word++) {
                set[word] = sets.word(supply, word) & bits.open(sibling, word);
            }
            gifts[node][supply] = found.add(set);
        }
        giftCounts[node] = found.size();
        sets.discard();
        return found;
    }

    private void findCredits(ClauseBits bits, SetFamily[] giftSets, Budget scope) {
        SetFamily[] sets = new SetFamily[tree.size()];
        long[] nothing = new long[bits.words()];
        for (int node = tree.root(); node >= 0; node--) {
            if (node == tree.root()) {
                sets[node] = new SetFamily(nothing.length, scope);
                sets[node].add(nothing);
            }
            creditCounts[node] = sets[node].size();
            effort.foresee((double) WIDE_NODES * creditCounts[node]);
            if (tree.isLeaf(node)) {
                int unpaid = sets[node].add(nothing);
                paidCredits[node] = sets[node].size() == 2 ? 1 - unpaid : -1;
            } else {
                int left = tree.left(node);
                int right = tree.right(node);
                long count = (long) supplies[node].length * creditCounts[node];
                triples += count;
                effort.spend(count);
                sets[left] = creditChild(left, sets[node], giftSets[right], bits, scope);
                sets[right] = creditChild(right, sets[node], giftSets[left], bits, scope);
            }
            sets[node].discard();
        }
    }

    private SetFamily creditChild(int child, SetFamily inherited, SetFamily given, ClauseBits bits, Budget scope) {
        long[] set = new long[bits.words()];
        SetFamily found = new SetFamily(set.length, scope);
        long pairs = (long) inherited.size() * given.size();
        effort.spend(pairs * stepsPerSet(set));
        credits[child] = table(pairs);
        for (int pair = 0; pair < pairs; pair++) {
            budget.tick(pair);
            for (int word = 0; word < set.length; word++) {
                set[word] = (inherited.word(pair / given.size(), word) & bits.open(child, word))
                        | given.word(pair % given.size(), word);
            }
            credits[child][pair] = found.add(set);
        }
        given.discard();
        return found;
    }

    private static int stepsPerSet(long[] set) {
        return 1 + set.length / 8;
    }

    /** There are several tables to a node, so even the small ones are reserved. */
    private int[] table(long length) {
        budget.reserve(Integer.BYTES * Math.min(length, SMALL_TABLE));
        return budget.ints(length);
    }
}
