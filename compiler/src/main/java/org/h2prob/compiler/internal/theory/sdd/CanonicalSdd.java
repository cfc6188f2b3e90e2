package org.h2prob.compiler.internal.theory.sdd;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.IntVector;
import org.h2prob.compiler.internal.base.PairVector;
import org.h2prob.compiler.internal.nnf.Nnf;
import org.h2prob.compiler.internal.nnf.NnfBuilder;
import org.h2prob.compiler.internal.theory.structured.VtreeIndex;
import org.h2prob.compiler.internal.theory.structured.Vtrees;

/**
 * One compressed and trimmed SDD, with its nodes in an order that depends on the function and the vtree alone.
 *
 * <p>Constants and literals are numbered as in {@link Nnf}. Decisions follow, by their vtree node in post-order and
 * then by their elements.
 */
public final class CanonicalSdd {
    private final VtreeIndex index;
    private final int firstDecision;
    private final IntVector levels;
    private final IntVector starts;
    private final PairVector elements;
    private final int root;
    private int width;

    /** Copies what a node reads out of a store whose vtree is normalised. */
    CanonicalSdd(SddStore store, int node, Budget budget) {
        index = store.index();
        firstDecision = store.firstDecision();
        levels = new IntVector(budget);
        starts = new IntVector(budget);
        elements = new PairVector(budget);
        starts.add(0);
        try (Budget scratch = budget.scope()) {
            int[] ranks = scratch.ints(store.size());
            Arrays.setAll(ranks, i -> i);
            PairVector decisions = decisionsByLevel(store, node, scratch);
            for (int i = 0; i < decisions.size(); i = decisions.endOfRun(i)) {
                addLevel(store, decisions, i, ranks, scratch);
            }
            root = ranks[node];
        }
    }

    private static PairVector decisionsByLevel(SddStore store, int root, Budget budget) {
        PairVector decisions = new PairVector(budget);
        BitSet reached = new BitSet();
        reached.set(root);
        for (int node = root; node >= store.firstDecision(); node = reached.previousSetBit(node - 1)) {
            decisions.add(store.level(node), node);
            for (int i = 0; i < store.elementCount(node); i++) {
                reached.set(store.prime(node, i));
                reached.set(store.sub(node, i));
            }
        }
        decisions.sortDistinct(0);
        return decisions;
    }

    private void addLevel(SddStore store, PairVector decisions, int from, int[] ranks, Budget budget) {
        try (Budget scratch = budget.scope()) {
            int[] order = scratch.ints(decisions.endOfRun(from) - from);
            int[] bounds = scratch.ints(order.length + 1L);
            PairVector pairs = new PairVector(scratch);
            for (int i = 0; i < order.length; i++) {
                int node = decisions.second(from + i);
                for (int j = 0; j < store.elementCount(node); j++) {
                    pairs.add(ranks[store.prime(node, j)], ranks[store.sub(node, j)]);
                }
                pairs.sortDistinct(bounds[i]);
                bounds[i + 1] = pairs.size();
                order[i] = i;
            }
            IntArrays.unstableSort(order, (a, b) -> pairs.compare(bounds[a], bounds[a + 1], bounds[b], bounds[b + 1]));
            for (int i : order) {
                ranks[decisions.second(from + i)] = size();
                levels.add(decisions.first(from));
                for (int j = bounds[i]; j < bounds[i + 1]; j++) {
                    elements.add(pairs.first(j), pairs.second(j));
                }
                starts.add(elements.size());
            }
            pairs.sortDistinct(0);
            width = Math.max(width, pairs.size());
        }
    }

    public VtreeIndex index() {
        return index;
    }

    public int firstDecision() {
        return firstDecision;
    }

    /** Returns the node after the last decision. */
    public int size() {
        return firstDecision + levels.size();
    }

    public int root() {
        return root;
    }

    /** Returns the vtree node of a decision. */
    public int level(int decision) {
        return levels.get(decision - firstDecision);
    }

    public int start(int decision) {
        return starts.get(decision - firstDecision);
    }

    public int end(int decision) {
        return starts.get(decision - firstDecision + 1);
    }

    public int prime(int element) {
        return elements.first(element);
    }

    public int sub(int element) {
        return elements.second(element);
    }

    public int elementCount() {
        return elements.size();
    }

    /** Returns the most different elements at one vtree node (Bova and Szeider, Definition 5). */
    public int width() {
        return width;
    }

    /** Returns whether the other SDD is the same function on the same vtree. */
    public boolean isSame(CanonicalSdd other) {
        return Vtrees.same(index.vtree(), other.index.vtree())
                && root == other.root
                && elementCount() == other.elementCount()
                && IntStream.range(firstDecision, size()).allMatch(node -> end(node) == other.end(node))
                && IntStream.range(0, elementCount())
                        .allMatch(e -> prime(e) == other.prime(e) && sub(e) == other.sub(e));
    }

    /** Returns the SDD as a d-SDNNF over at least the variables of the vtree. */
    public Nnf toNnf(int variableCount, Budget budget) {
        try (Budget scratch = budget.scope()) {
            NnfBuilder out = new NnfBuilder(Math.max(variableCount, index.variableBound()), budget);
            int[] copies = scratch.ints(size());
            Arrays.setAll(copies, node -> node);
            for (int node = firstDecision; node < size(); node++) {
                for (int element = start(node); element < end(node); element++) {
                    out.element(copies[prime(element)], copies[sub(element)]);
                }
                copies[node] = out.gate();
            }
            return out.build(copies[root]);
        }
    }
}
