package org.h2prob.compiler.internal.cnf.pswidth;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.Cnf;
import org.h2prob.compiler.Vtree;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;

/**
 * Gives each clause a bit, which it shares only with clauses that no node of a branch decomposition has to tell from
 * it. Sets of clauses then take space for the widest cut, and not for the whole formula.
 *
 * <p>A clause matters from the first of its own and its variables' leaves up to their lowest common ancestor. Those
 * spans of node numbers are coloured like an interval graph.
 */
final class ClauseBits {
    private final int[] bits;
    private final int words;

    /** For each node, the clauses below it that have a variable elsewhere. */
    private final long[] open;

    ClauseBits(Cnf cnf, Vtree tree, Budget budget) {
        int variables = cnf.variableCount();
        int clauses = cnf.clauseCount();
        VtreeIndex index = new VtreeIndex(tree, budget);
        long[] births = budget.longs(clauses);
        long[] deaths = budget.longs(clauses);
        for (int clause = 0; clause < clauses; clause++) {
            budget.tick(clause);
            int first = index.leaf(variables + clause);
            int leftmost = first;
            int rightmost = first;
            for (int i = 0; i < cnf.length(clause); i++) {
                int leaf = index.leaf(Cnf.variable(cnf.literal(clause, i)));
                first = Math.min(first, leaf);
                leftmost = index.first(leaf) < index.first(leftmost) ? leaf : leftmost;
                rightmost = index.first(leaf) > index.first(rightmost) ? leaf : rightmost;
            }
            births[clause] = (long) first << Integer.SIZE | clause;
            deaths[clause] = (long) index.commonAncestor(leftmost, rightmost) << Integer.SIZE | clause;
        }
        Arrays.sort(births);
        Arrays.sort(deaths);
        bits = budget.ints(clauses);
        words = colour(births, deaths) / Long.SIZE + 1;
        open = budget.longs((long) tree.size() * words);
        findOpen(tree, variables, deaths, budget);
    }

    int words() {
        return words;
    }

    void add(long[] set, int clause) {
        set[bits[clause] / Long.SIZE] |= 1L << bits[clause];
    }

    /** Returns a word of the set of clauses that are below a node and have a variable that is not. */
    long open(int node, int word) {
        return open[node * words + word];
    }

    private int colour(long[] births, long[] deaths) {
        IntArrayList free = new IntArrayList();
        int used = 0;
        int dead = 0;
        for (long birth : births) {
            while (deaths[dead] >> Integer.SIZE < birth >> Integer.SIZE) {
                free.push(bits[(int) deaths[dead++]]);
            }
            bits[(int) birth] = free.isEmpty() ? used++ : free.popInt();
        }
        return used;
    }

    private void findOpen(Vtree tree, int variables, long[] deaths, Budget budget) {
        int dead = 0;
        for (int node = 0; node < tree.size(); node++) {
            budget.tick(node);
            if (!tree.isLeaf(node)) {
                for (int word = 0; word < words; word++) {
                    open[node * words + word] = open(tree.left(node), word) | open(tree.right(node), word);
                }
            } else if (tree.variable(node) >= variables) {
                int bit = bits[tree.variable(node) - variables];
                open[node * words + bit / Long.SIZE] = 1L << bit;
            }
            for (; dead < deaths.length && deaths[dead] >> Integer.SIZE == node; dead++) {
                int bit = bits[(int) deaths[dead]];
                open[node * words + bit / Long.SIZE] &= ~(1L << bit);
            }
        }
    }
}
