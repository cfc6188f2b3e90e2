package org.h2prob.compiler.internal.sums;

import java.util.BitSet;
import org.h2prob.compiler.Budget;
import org.h2prob.compiler.internal.base.Bounds;
import org.h2prob.compiler.internal.base.Extended;
import org.h2prob.compiler.internal.base.IntVector;

/**
 * The distribution of the set of terms that are present, as a circuit of two kinds of node. A <em>product</em> unites
 * independent sets: its children, and <em>leaves</em> that are one term each. A <em>mixture</em> is one of its children,
 * picked by their weights. No term is under two parts of one product.
 *
 * <p>Children are numbered before their parents, and the last node is the root.
 */
public final class SumCircuit {
    /** The product of nothing, in which no term is present. */
    static final int EMPTY = 0;

    /** A product of doubles goes into an {@link Extended} before it is smaller than this. */
    private static final double LEAST_PRODUCT = 1e-200;

    private final Budget budget;
    private final BitSet mixtures = new BitSet();
    private final IntVector childEnds;
    private final IntVector leafEnds;
    private final IntVector children;
    private final IntVector terms;

    // By the position of a child, and of a leaf.
    double[] weights = {};
    double[] present = {};
    double[] absent = {};

    SumCircuit(Budget budget) {
        this.budget = budget;
        childEnds = new IntVector(budget);
        leafEnds = new IntVector(budget);
        children = new IntVector(budget);
        terms = new IntVector(budget);
    }

    void clear() {
        mixtures.clear();
        childEnds.clear();
        leafEnds.clear();
        children.clear();
        terms.clear();
        endProduct();
    }

    /** Adds a child to the node that is being made. The weight matters only in a mixture. */
    void addChild(int child, double weight) {
        if (weight > 0) {
            weights = budget.grow(weights, children.size() + 1L);
            weights[children.size()] = weight;
            children.add(child);
        }
    }

    /** Adds a leaf to the product that is being made. */
    void addLeaf(int term, double ifPresent, double ifAbsent) {
        if (ifPresent > 0) {
            present = budget.grow(present, terms.size() + 1L);
            absent = budget.grow(absent, terms.size() + 1L);
            present[terms.size()] = ifPresent;
            absent[terms.size()] = ifAbsent;
            terms.add(term);
        }
    }

    int endProduct() {
        childEnds.add(children.size());
        leafEnds.add(terms.size());
        return size() - 1;
    }

    int endMixture() {
        mixtures.set(size());
        return endProduct();
    }

    int size() {
        return childEnds.size();
    }

    int root() {
        return size() - 1;
    }

    boolean isMixture(int node) {
        return mixtures.get(node);
    }

    int childStart(int node) {
        return node == 0 ? 0 : childEnds.get(node - 1);
    }

    int childEnd(int node) {
        return childEnds.get(node);
    }

    int child(int position) {
        return children.get(position);
    }

    int leafStart(int node) {
        return node == 0 ? 0 : leafEnds.get(node - 1);
    }

    int leafEnd(int node) {
        return leafEnds.get(node);
    }

    int term(int leaf) {
        return terms.get(leaf);
    }

    int leafCount() {
        return terms.size();
    }

    /** Returns the probability that some term is present, with that of none. */
    public Bounds any() {
        Extended[] some = new Extended[size()];
        Extended[] none = new Extended[size()];
        for (int node = 0; node < size(); node++) {
            some[node] = Extended.ZERO;
            none[node] = isMixture(node) ? Extended.ZERO : Extended.ONE;
            for (int leaf = leafStart(node); leaf < leafEnd(node); ) {
                // As many leaves as doubles can take together.
                double someHere = 0;
                double noneHere = 1;
                do {
                    someHere += noneHere * present[leaf];
                    noneHere *= absent[leaf++];
                } while (leaf < leafEnd(node) && noneHere * absent[leaf] > LEAST_PRODUCT);
                some[node] = some[node].plus(none[node].times(Extended.of(someHere)));
                none[node] = none[node].times(Extended.of(noneHere));
            }
            for (int at = childStart(node); at < childEnd(node); at++) {
                int child = child(at);
                if (isMixture(node)) {
                    some[node] = some[node].plus(some[child].times(Extended.of(weights[at])));
                    none[node] = none[node].plus(none[child].times(Extended.of(weights[at])));
                } else {
                    Extended all = some[child].plus(none[child]);
                    some[node] = some[node].times(all).plus(none[node].times(some[child]));
                    none[node] = none[node].times(none[child]);
                }
            }
        }
        return new Bounds(some[root()], none[root()], Extended.ZERO);
    }
}
